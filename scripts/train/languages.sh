# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # The scripts that source this read it, and set $data and $work.
# The languages that share one recipe, and whose data is in DATA/languages.
declared_languages=(es fr zh ja ru pt it hi ko ar nl pl uk cs sv tr id)

# without_commas FILE copies Japanese with no commas, and prints the copy's path.
# JSUT's stand where its reader paused, so they would give the answer away.
without_commas() {
  local name=${1##*/}
  name=$work/${name%.*}-no-commas.${name##*.}
  sed 's/、//g' "$1" >"$name"
  echo "$name"
}

# unpacked FILE prints the path of a copy of DATA/languages/FILE.gz that is not compressed.
unpacked() {
  gunzip <"$data/languages/$1.gz" >"$work/${1##*/}"
  echo "$work/${1##*/}"
}

# listed_credits FILE prints what DATA/languages/credits.tsv says of a file's sources.
listed_credits() {
  awk -F'\t' -v file="$1" '$1 == file { printf "%s%s (%s).", gap, $3, $2; gap = " " } END { print ""; exit !gap }' \
    "$data/languages/credits.tsv" || fail "$1 has no credit in languages/credits.tsv"
}
