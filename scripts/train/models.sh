#!/usr/bin/env bash
# Rebuilds the shipped models from the data folder that docs/guides/training.md describes.
#
# Usage: scripts/train/models.sh DATA [MODEL]...
#
# A MODEL is a file's name without .model, such as tagger-en. The default is all.
# The default phrasers need the labels that teacher.sh writes, in DATA/teacher/labels
# or $TEACHER_LABELS. With no MODEL and no labels, it runs that script first.
# Set CAESURA_BINARY to train models that do not need each other
# with no build between them.
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
# shellcheck source=languages.sh
source "$root/scripts/train/languages.sh"

# In dependency order: each may use those before it.
models=(
  identifier-en segmenter-en segmenter-de "${declared_languages[@]/#/segmenter-}"
  pronunciation-en tagger-en tagger-de parser-en default-en default-de
  cutter-zh cutter-ja "${declared_languages[@]/#/default-}"
  ostendorf-veilleux-en ostendorf-veilleux-de wang-hirschberg-en yoon-en
  default-scorer-en default-scorer-de ostendorf-veilleux-scorer-en ostendorf-veilleux-scorer-de
  veilleux-ostendorf-en veilleux-ostendorf-de
  commas-en commas-de "${declared_languages[@]/#/commas-}"
)

[[ $# -ge 1 && -d $1/breaks ]] || fail "usage: scripts/train/models.sh DATA [MODEL]..., where DATA holds breaks/ and syntax/"
data=$(realpath "$1")
shift
for model in "$@"; do
  [[ " ${models[*]} " == *" $model "* ]] || fail "there is no model $model: use any of ${models[*]}"
done
wanted=${*:-${models[*]}}

"$root/scripts/train/split-libritts.sh" "$data" "$work"
ljspeech=$data/breaks/ljspeech-train.tsv
libritts=$data/breaks/libritts-train.tsv
libritts_graded=$work/libritts-dev-train.tsv
ewt=$data/syntax/ud-english-ewt
gum=$data/syntax/gum
masc=$data/syntax/masc
entities=$data/syntax/entities
german=$data/syntax/ud-german
labels=$(realpath -m "${TEACHER_LABELS:-$data/teacher/labels}")
[[ $# -gt 0 || -n ${TEACHER_LABELS:-} || -d $labels ]] || "$root/scripts/train/teacher.sh" "$data" "$data/teacher"
english_held_out=(--held-out "$data/breaks/ljspeech-dev.tsv" --held-out "$data/breaks/alice-dev.tsv")

# recipe MODEL trains one model. The method and language come from its name.
recipe() {
  local language=${1##*-}
  case $1 in
  segmenter-en)
    train "$1" --treebank={"$ewt","$gum"}/train.conllu --treebank "$data/text/en-news.txt" \
      --lexicon "$data/text/en-articles.txt" --lexicon "$data/text/en-assistant.txt" \
      --lexicon "$data/text/en-speeches.txt" --lexicon "$data/text/en-wikipedia.txt" \
      --held-out-treebank "$ewt/dev.conllu"
    ;;
  segmenter-de)
    train "$1" --treebank "$german/de_pud-ud-test.conllu" --treebank "$data/text/de-news.txt" \
      --lexicon "$data/text/de-encyclopedia.txt" --lexicon "$data/text/de-wikipedia.txt" \
      --held-out-treebank "$german/de_gsd-ud-dev.conllu"
    ;;
  segmenter-??)
    train "$1" --treebank "$(unpacked "syntax/$language-train.conllu")" --treebank "$(unpacked "text/$language.txt")"
    ;;
  pronunciation-en)
    train "$1" --lexicon "$data/lexicon/cmudict.dict" "$ljspeech" "$libritts"
    ;;
  tagger-en)
    train "$1" --treebank "$ewt/train.conllu" --treebank "$gum/train.conllu" --treebank "$masc/train.mrg" \
      --held-out-treebank "$ewt/test.conllu"
    ;;
  tagger-de)
    # The first treebank fixes the tag set.
    train "$1" --treebank "$german/de_gsd-ud-test.conllu" --treebank "$german/de_gsd-ud-dev.conllu" \
      --treebank "$german/de_pud-ud-test.conllu" --set hold-out=10 --set epochs=20
    ;;
  parser-en)
    train "$1" --treebank "$ewt/train.conllu" --treebank "$gum/train.mrg" --treebank "$masc/train.mrg" \
      --held-out-treebank "$masc/dev.mrg" --held-out-treebank "$data/evaluation-only/natural-stories.mrg"
    ;;
  default-en)
    # The first corpus gives the reader to imitate, and the first with accents their standard.
    train "$1" "${english_held_out[@]}" --set epochs=14 --set others=15 \
      --treebank="$ewt"/{train,dev}.conllu --treebank="$gum"/{train,dev}.conllu \
      "$ljspeech" "$libritts" "$libritts_graded" "$data/breaks/earnings-train.tsv" "$data/breaks/children-votes.tsv" \
      "$work/helsinki-dev-train.tsv" "$data/accents/helsinki-train.tsv" \
      "$labels"/{ljspeech-train,earnings-train,helsinki-start}.teacher.tsv "$labels"/en-*.teacher.tsv
    ;;
  default-de)
    # No one English reader is a model for German. GSD's test split is kept for measuring.
    train "$1" --set epochs=12 --set others=100 --set punctuation=1 \
      --treebank="$german"/de_{gsd-ud-dev,pud-ud-test}.conllu "$labels"/de-*.teacher.tsv
    ;;
  cutter-??)
    train "$1" --treebank "$(unpacked "syntax/$language-train.conllu")" \
      --held-out-treebank "$(unpacked "syntax/$language-dev.conllu")" "$labels/$language"-*.teacher.tsv
    ;;
  default-??)
    local speech
    case $language in
    es) speech=("$data/languages/breaks/es-css10-train.tsv") ;;
    ru) speech=("$data/languages/breaks/ru-mailabs-train.tsv") ;;
    ja) speech=("$(without_commas "$data/languages/breaks/ja-jsut-train.tsv")") ;;
    *) speech=(--set punctuation=1) ;;
    esac
    train "$1" --set epochs=14 --set features=12000 --treebank "$(unpacked "syntax/$language-train.conllu")" \
      "${speech[@]}" "$labels/$language"-*.teacher.tsv
    ;;
  ostendorf-veilleux-en | wang-hirschberg-en)
    train "$1" "${english_held_out[@]}" "$ljspeech" "$libritts_graded"
    ;;
  ostendorf-veilleux-de)
    train "$1" --set corpus-lang=en --set questions=1-3,5-8 "$ljspeech" "$libritts_graded"
    ;;
  yoon-en)
    train "$1" --treebank "$gum/train.conllu" --treebank "$ewt/train.conllu" --treebank "$entities/en_ewt-ud-dev.iob2" \
      --held-out-treebank "$entities/en_ewt-ud-test.iob2" --held-out-treebank "$ewt/test.conllu" "$ljspeech"
    ;;
  default-scorer-en | default-scorer-de)
    train "$1" --set corpus-lang=en --set phrased-treebanks=1 --treebank "$masc/train.mrg" "$ljspeech" "$data/breaks/earnings-train.tsv"
    ;;
  ostendorf-veilleux-scorer-en) train "$1" --set junctures=weights "$ljspeech" ;;
  ostendorf-veilleux-scorer-de) train "$1" --set junctures=weights --set corpus-lang=en --set questions=1-3,5-13 "$ljspeech" ;;
  identifier-en)
    # The other languages are told by their scripts.
    local code texts=()
    for code in de es fr pt it nl pl cs sv tr id ru uk; do
      texts+=(--lexicon "$(unpacked "text/$code.txt")")
    done
    train "$1" --lexicon="$data"/text/en-{articles,assistant,wikipedia}.txt "${texts[@]}"
    ;;
  commas-en)
    train "$1" --set size-bits=19 --treebank="$data"/text/en-{articles,assistant,news,speeches,wikipedia}.txt \
      "$ljspeech" "$data/accents/helsinki-train.tsv" "$data/breaks/earnings-train.tsv"
    ;;
  commas-de) train "$1" --treebank="$data"/text/de-{encyclopedia,prompts,wikipedia}.txt --treebank "$(unpacked text/de.txt)" ;;
  commas-*) train "$1" --treebank "$(unpacked "text/$language.txt")" ;;
  veilleux-ostendorf-en) train "$1" "$ljspeech" ;;
  veilleux-ostendorf-de) train "$1" --set corpus-lang=en "$ljspeech" ;;
  esac
}

# labelled_text LABELS names the file whose text the teacher labelled.
labelled_text() {
  local name
  name=$(basename "$1" .teacher.tsv)
  case ${name%-no-commas} in
  ??-text) echo "$work/${name%%-*}.txt" ;;
  ??-*-train) echo "$data/languages/breaks/$name.tsv" ;;
  *-train) echo "$data/breaks/$name.tsv" ;;
  helsinki-start) echo "$data/accents/helsinki-train.tsv" ;;
  *) echo "$data/text/$name.txt" ;;
  esac
}

credit() {
  local text
  case $1 in
  "$ljspeech") echo "Public domain. Keith Ito and Linda Johnson, The LJ Speech Dataset. Alignments: SitholeDavid/masters-final (MIT)." ;;
  "$libritts") echo "CC BY 4.0. Zen et al. 2019, LibriTTS. Alignments: BaiX000/VAE-TTS, ming024/FastSpeech2," \
    "keonlee9420/StyleSpeech, SungFeng-Huang/FastSpeech2 (all MIT)." ;;
  "$libritts_graded") echo "$(credit "$libritts") Boundary strengths: CC BY 4.0. Talman et al. 2019, Helsinki Prosody Corpus." ;;
  */earnings-train.tsv) echo "CC BY-SA 4.0. Del Rio et al. 2022, Earnings-22." ;;
  */helsinki-train.tsv | */helsinki-dev-train.tsv) echo "CC BY 4.0. Talman et al. 2019, Helsinki Prosody Corpus." ;;
  "$labels"/*.teacher.tsv)
    [[ -f $1 ]] || fail "$1 is missing: run scripts/train/teacher.sh"
    text=$(credit "$(labelled_text "$1")") || exit
    echo "A teacher's labels, from xlm-roberta-base (MIT. Conneau et al. 2020) tuned on LJSpeech, LibriTTS, Earnings-22," \
      "CSS10, M-AILABS, JSUT, Rhapsodie, ParlaSpeech and Universal Dependencies. Text: $text"
    ;;
  "$work"/??.txt) listed_credits "text/${1##*/}.gz" ;;
  "$work"/??-train.conllu) listed_credits "syntax/$(basename "$1" train.conllu)*" ;;
  */es-css10-train.tsv) echo "Public-domain LibriVox. Park and Mulc 2019, CSS10. Alignments: weiyilan9/master_thesis (MIT)." ;;
  */ru-mailabs-train.tsv) echo "BSD-style. Solak, M-AILABS. Alignments: phat-do/FastSpeech2 (MIT)." ;;
  */ja-jsut-train*.tsv) echo "CC BY-SA 4.0. Koriyama and Takamichi, jsut-label; Sonobe et al. 2017, JSUT." ;;
  */children-votes.tsv) echo "CC BY 4.0. Dhamne, Raman and Rao 2025." ;;
  */cmudict.dict) echo "BSD-style. Carnegie Mellon University, CMUdict." ;;
  "$ewt"/*) echo "CC BY-SA 4.0. Silveira et al. 2014, the Universal Dependencies English Web Treebank." ;;
  "$gum"/*) echo "Annotations CC BY 4.0, texts CC BY or CC BY-SA. Zeldes 2017, GUM." ;;
  "$masc"/*) echo "Free for any use, by its authors' statement. Ide et al., MASC." ;;
  "$entities"/*) echo "CC BY-SA 4.0. Universal NER." ;;
  "$german"/de_gsd-*) echo "CC BY-SA 4.0. Universal Dependencies, German GSD." ;;
  "$german"/de_pud-*) echo "CC BY-SA 3.0. Universal Dependencies, German PUD." ;;
  "$data"/text/??-news.txt) echo "CC BY-SA 4.0. Federmann et al. 2022, NTREX-128." ;;
  "$data"/text/en-articles.txt) echo "CC BY-SA 4.0. Vajjala and Lučić 2018, OneStopEnglish." ;;
  "$data"/text/en-assistant.txt) echo "CC BY-SA 4.0. Rastogi et al. 2020, Schema-Guided Dialogue." ;;
  "$data"/text/en-speeches.txt) echo "Public domain. State of the Union addresses, through stdlib-js/datasets-sotu." ;;
  "$data"/text/en-wikipedia.txt) echo "CC BY-SA 4.0. Wikipedia, through WikiSplit (Botha et al. 2018) and XQuAD (Artetxe et al. 2020)." ;;
  "$data"/text/de-wikipedia.txt) echo "CC BY-SA 4.0. Wikipedia, through XQuAD (Artetxe et al. 2020)." ;;
  "$data"/text/de-encyclopedia.txt) echo "CC BY-SA. Klexikon, through Aumiller and Gertz 2022." ;;
  "$data"/text/de-prompts.txt) echo "CC0. Thorsten Müller, Thorsten-Voice." ;;
  *) fail "no shipped model may learn from $1, which has no credit here" ;;
  esac
}

# train MODEL ARGUMENT... credits every file that is not held out. It builds the
# binary afresh, so that the models before this one are embedded.
train() {
  local model=$1 method=${1%-*} previous='' argument text credits=()
  shift
  for argument in "$@"; do
    argument=${argument#--treebank=} argument=${argument#--lexicon=}
    if [[ $argument == /* && $previous != --held-out* ]]; then
      text=$(credit "$argument")
      credits+=(--credit "$argument=$text")
    fi
    previous=$argument
  done
  # A segmenter uses no other model, so one binary trains them all.
  [[ $method == segmenter && -n ${caesura:-} ]] || use_binary "${CAESURA_BINARY:-}"
  "$caesura" train --method "$method" --name "${method%-scorer}" --lang "${model##*-}" \
    --out "$root/engine/internal/model/shipped/models/$model.model" "${credits[@]}" "$@"
  go generate -C "$root" ./engine/internal/model/shipped
}

for model in "${models[@]}"; do
  if [[ " $wanted " == *" $model "* ]]; then
    echo "== $model" >&2
    recipe "$model"
  fi
done
