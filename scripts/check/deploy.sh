#!/usr/bin/env bash
# Checks the Dockerfile and the Kubernetes manifests as far as is possible with
# no container engine and no cluster.
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
need dockerfile-utils node tsc
dockerfile=$root/scripts/deploy/Dockerfile

dockerfile-utils lint "$dockerfile"

# Replay the build stage in a folder that holds only what it copies.
mkdir "$work/src"
cd "$root"
sed -nE 's/^COPY ([^-].*) \S+$/\1/p' "$dockerfile" | xargs tar -c --exclude=node_modules | tar -x -C "$work/src"
cd "$work/src"
CGO_ENABLED=0 bash -c "$(sed -n 's/^RUN \(go build\)/\1/p' "$dockerfile")"
if ldd caesura &>/dev/null; then
  fail "the binary needs shared libraries, which the image may lack"
fi

node --test-reporter=spec "$root/scripts/deploy/manifests.test.js" "$work/src/caesura" "$work"
