#!/usr/bin/env bash
# Runs every linter that needs no server. The clients are type-checked as
# installed, by python.sh and typescript.sh beside this script.
#
# Usage: scripts/check/lint.sh [go|shell|python|web]...
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
cd "$root"

failed=()
check() {
  need "$1"
  echo "+ $*"
  "$@" || failed+=("$1")
}

# find_scripts PATTERN [ACTION]... searches scripts/ at any depth, less links.
find_scripts() {
  find scripts -name node_modules -prune -o -type f -name "$@" | sort -u
}

lint_go() {
  check buf lint
  check go mod tidy -diff
  check go vet ./...
  check golangci-lint run
  GOOS=js GOARCH=wasm check golangci-lint run ./server/internal/wasm
}

lint_shell() {
  local files
  mapfile -t files < <(find_scripts '*.sh' -print)
  check shellcheck .ci/run "${files[@]}"
}

lint_python() {
  local folders folder
  mapfile -t folders < <(find_scripts '*.py' -printf '%h\n')
  folders+=(client/python/examples/*/)
  check black --check --diff --quiet client/python scripts --extend-exclude node_modules
  check flake8 client/python scripts --extend-exclude node_modules
  # Two folders may each have a module of the same name. Libraries such as torch
  # take minutes to install, so they may be missing.
  for folder in "${folders[@]}"; do
    check mypy --disallow-untyped-defs --ignore-missing-imports "$folder"/*.py
  done
}

lint_web() {
  check biome ci --error-on-warnings
  check tsc --project scripts
}

groups=(go shell python web)
for group in "${@:-${groups[@]}}"; do
  [[ " ${groups[*]} " == *" $group "* ]] || fail "no group \"$group\"; the groups are ${groups[*]}"
  "lint_$group"
done
((${#failed[@]} == 0)) || fail "failed: ${failed[*]}"
