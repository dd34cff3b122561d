#!/usr/bin/env bash
# Fails if a program or a model file of the last release would break: buf
# compares proto/, and apidiff every exported Go name outside `internal`.
#
# Usage: scripts/check/breaking.sh [COMMIT]
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
cd "$root"
need buf apidiff

released=c25c44ede1019ccc84682783bf6cd9c1b2fab6cc
against=${1:-$released}
git cat-file -e "$against^{commit}" 2>/dev/null ||
  fail "this clone has no commit $against; if it is shallow, run git fetch --unshallow"
mkdir "$work/old"
git archive "$against" | tar -x -C "$work/old"

buf breaking --against "$work/old"
echo "proto/ is compatible with $against"

module=$(go list -m)
(cd "$work/old" && apidiff -m -w "$work/old.api" "$module")
apidiff -m -incompatible "$work/old.api" "$module" >"$work/changes" 2>"$work/log" || fail "$(cat "$work/log")"

{
  # A new RPC adds a method to the generated interfaces, which apidiff counts as
  # a break for whoever implements them. gRPC makes no such promise.
  echo '^- \./gen/\S+: added$'
  # No program can import a command.
  go list -C "$work/old" -f '{{if eq .Name "main"}}^- package {{.ImportPath}}: removed{{end}}' ./...
} >"$work/allowed"
if grep -vE -f "$work/allowed" "$work/changes" >&2; then
  fail "these changes would break a Go program written against $against"
fi
echo "The Go API is compatible with $against"
