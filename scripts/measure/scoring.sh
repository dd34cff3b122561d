#!/usr/bin/env bash
# Prints the figures for scoring.
#
# Usage: scripts/measure/scoring.sh DATA [SPEECH]
#
# SPEECH is a folder that the example in client/python/examples/sound_to_meaning
# has filled with word times. It needs the Python package's dependencies in
# $PYTHON, or in python3. Set $CAESURA_BINARY to skip the build.
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"

[[ $# -ge 1 && -d $1/breaks ]] || fail "usage: scripts/measure/scoring.sh DATA [SPEECH], where DATA holds breaks/"
use_binary "${CAESURA_BINARY:-}"
stories=$1/evaluation-only/natural-stories

go test -C "$root" -vet=off ./engine -run AmbiguousPairs -v | grep -o 'spoken readings.*'
echo
"$caesura" evaluate attachment --treebank "$stories.mrg" "$stories.tsv"
for corpus in "$1"/breaks/{ljspeech,earnings}-dev.tsv "$stories.tsv"; do
  echo
  "$caesura" evaluate attachment --commas "$corpus"
  echo "With no comma prior:"
  "$caesura" evaluate attachment --commas --no-comma-prior "$corpus" | grep ^default
done
echo
"$caesura" evaluate attachment --commas --lang de "$1/evaluation-only/pavoque-de.tsv"

if [[ -n ${2:-} ]]; then
  echo
  CAESURA_BINARY=$caesura PYTHONPATH=$root/client/python/src:$root/gen/python \
    "${PYTHON:-python3}" -B "$root/client/python/examples/sound_to_meaning/choose.py" "$2"
fi
