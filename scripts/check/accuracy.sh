#!/usr/bin/env bash
# Fails if a shipped phraser scores below its floor on real speech. The floors are
# in engine/evaluate/shipped_test.go.
#
# Usage: scripts/check/accuracy.sh [DATA]
#
# DATA is the data folder. The default is $DATA, or else the first of ../data and
# ../shared/data, beside the checkout, that exists. With none, the check is skipped.
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"

data=${1:-${DATA:-}}
for beside in "$root/../data" "$root/../shared/data"; do
  if [[ -z $data && -d $beside/breaks ]]; then
    data=$beside
  fi
done
if [[ -z $data ]]; then
  echo "SKIPPED: accuracy on real speech was not checked, since there is no data folder. Set DATA to check it."
  exit
fi
[[ -d $data/breaks ]] || fail "$data has no folder breaks/, so it is not the data folder"
go test -C "$root" ./engine/evaluate -count 1 -v -run OnRealSpeech -data "$(realpath "$data")" | grep -v '^=== '
