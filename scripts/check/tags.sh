#!/usr/bin/env bash
# Tests the builds that a tag selects: purego, which has no assembly, and
# caesura_nomodels, which embeds no model.
#
# Usage: scripts/check/tags.sh
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
cd "$root"

go test -tags purego ./engine/internal/learn/nn ./engine/internal/phrase/{lattice,neural}
go test -tags purego -run 'OnWorkedExamples|StoredModels' ./engine ./engine/evaluate
go test -tags caesura_nomodels -run Supplied ./engine
