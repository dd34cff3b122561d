#!/usr/bin/env bash
# Fine-tunes the teacher, and has it label the text that the default models learn from.
#
# Usage: scripts/train/teacher.sh DATA OUT [STAGE]...
#
# The stages are export, finetune, label and measure; the default is all. The labels
# go to OUT/labels. Run again with the same OUT, it goes on where it stopped.
# Set PYTHON to an interpreter that has scripts/teacher/requirements.txt.
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
# shellcheck source=languages.sh
source "$root/scripts/train/languages.sh"

[[ $# -ge 2 && -d $1/text ]] || fail "usage: scripts/train/teacher.sh DATA OUT [STAGE]..., where DATA holds text/"
mkdir -p "$2"
data=$(realpath "$1")
cd "$2"
shift 2

# FILE:WORDS takes a sample of that size. Chinese and Japanese count characters.
lessons=(
  ljspeech-train.jsonl libritts-dev-train.jsonl helsinki-dev-train.jsonl earnings-train.jsonl:50000
  es-css10-train.jsonl:100000 ru-mailabs-train.jsonl fi-css10-train.jsonl:25000 ja-jsut-train.jsonl:80000
  fr-rhapsodie-train.jsonl pl-parlaspeech-train.jsonl:12000
  ewt.jsonl:25000 gum.jsonl:30000 gsd.jsonl pud.jsonl:12000 {zh,ja}-trees.jsonl:40000
  {es,fr,pt,it,nl,pl,ru,uk,cs,sv,tr,id,hi,ar,ko}-trees.jsonl:7000
)
english_texts=(
  ljspeech-train.jsonl en-news.jsonl en-assistant.jsonl:120000 en-articles.jsonl earnings-train.jsonl:100000
  en-wikipedia.jsonl en-speeches.jsonl:200000 helsinki-start.jsonl
)
german_texts=(de-news.jsonl de-wikipedia.jsonl de-prompts.jsonl:120000 de-encyclopedia.jsonl:300000)
english_speakers=libritts-dev-train,earnings-train
# Those who read books aloud stand in for the reader of a language that has none.
readers=ljspeech-train,libritts-dev-train,es-css10-train,ru-mailabs-train,fi-css10-train
declare -A own_reader=([es]=es-css10-train [ru]=ru-mailabs-train [ja]=ja-jsut-train)

teacher() {
  # Without these, a fifth of the time goes on spinning threads and page faults.
  GOMP_SPINCOUNT=2000 MALLOC_MMAP_THRESHOLD_=2000000000 MALLOC_TRIM_THRESHOLD_=4000000000 \
    "${PYTHON:-python3}" "$root/scripts/teacher/$1.py" --checkpoint teacher.pt "${@:2}"
}

# to_json LANGUAGE FILE [NAME]
to_json() {
  local name=${3:-$(basename "${2%.*}")}
  "$work/export" "$1" "$2" >"$name.jsonl"
}

export_all() {
  local file language
  go build -C "$root" -o "$work/export" ./engine/internal/labels/export
  "$root/scripts/train/split-libritts.sh" "$data" "$work"
  for file in "$work"/*.tsv "$data"/breaks/{ljspeech,earnings}-*.tsv "$data"/accents/helsinki-train.tsv \
    "$data"/evaluation-only/natural-stories.tsv "$data"/text/en-*.txt; do
    to_json en "$file"
  done
  for file in "$data"/evaluation-only/pavoque-de.tsv "$data"/text/de-*.txt; do
    to_json de "$file"
  done
  head -n 20171 helsinki-train.jsonl >helsinki-start.jsonl
  to_json en "$data/syntax/ud-english-ewt/train.conllu" ewt
  to_json en "$data/syntax/gum/train.conllu" gum
  to_json de "$data/syntax/ud-german/de_gsd-ud-dev.conllu" gsd
  to_json de "$data/syntax/ud-german/de_pud-ud-test.conllu" pud
  for file in "$data"/languages/{breaks,evaluation-only}/*.tsv; do
    # A few of the aligners' durations are negative.
    sed -E 's/\t-[0-9]+/\t_/g' "$file" >"$work/${file##*/}"
    to_json "$(basename "$file" | cut -c1-2)" "$work/${file##*/}"
  done
  for language in "${declared_languages[@]}"; do
    to_json "$language" "$(unpacked "syntax/$language-train.conllu")" "$language-trees"
    mv "$(unpacked "text/$language.txt")" "$work/$language-text.lines"
    to_json "$language" "$work/$language-text.lines"
  done
  for file in "$work"/ja-{text.lines,jsut-train.tsv,jsut-dev.tsv}; do
    to_json ja "$(without_commas "$file")"
  done
}

label_all() {
  local language own sample jobs=()
  for language in "${declared_languages[@]}"; do
    own=${own_reader[$language]:-}
    # Chinese and Japanese count characters, and their cutters need all the text.
    [[ $language == @(zh|ja) ]] && sample= || sample=:220000
    jobs+=("${own:-$readers}/$readers/$language-text.jsonl$sample")
    [[ -z $own ]] || jobs+=("$own/$readers/$own.jsonl")
  done
  jobs+=(ja-jsut-train/"$readers"/ja-{text-no-commas.jsonl:150000,jsut-train-no-commas.jsonl})
  jobs+=("${german_texts[@]/#/ljspeech-train/$english_speakers/}" "${english_texts[@]/#/ljspeech-train/$english_speakers/}")
  # Two processes of one thread are faster than one of two.
  OMP_NUM_THREADS=1 teacher label --out labels "${jobs[@]}" &
  OMP_NUM_THREADS=1 teacher label --out labels "${jobs[@]}"
  wait $!
}

measure_all() {
  teacher measure ljspeech-train/{ljspeech-dev,natural-stories,earnings-dev,libritts-aside,helsinki-aside,pavoque-de}.jsonl \
    es-css10-train/es-css10-dev.jsonl ru-mailabs-train/ru-mailabs-dev.jsonl ja-jsut-train/ja-jsut-dev-no-commas.jsonl \
    "$readers"/{fr-rhapsodie,pl-parlaspeech,zh-baker}-dev.jsonl
}

stages=("$@")
[[ $# -gt 0 ]] || stages=(export finetune label measure)
for stage in "${stages[@]}"; do
  case $stage in
  export) export_all ;;
  finetune) teacher finetune "${lessons[@]}" ;;
  label) label_all ;;
  measure) measure_all ;;
  *) fail "there is no stage $stage: use export, finetune, label or measure" ;;
  esac
done
