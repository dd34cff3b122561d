#!/usr/bin/env bash
# Packs the JavaScript package as from a fresh clone and installs the tarball in
# a new project outside the checkout. Then compiles its example and tests there,
# and runs them: with real servers, as WebAssembly, in LiveKit and in Chromium.
#
# Usage: scripts/check/typescript.sh [BINARY]
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
need npm tsc openssl espeak-ng "${CHROMIUM:-chromium}"
use_binary "$@"
export npm_config_prefer_offline=true npm_config_loglevel=error npm_config_audit=false npm_config_fund=false

# LiveKit, Vite and Playwright are installed once, and found in the folder above the project.
tools=$root/client/typescript/test
npm ls --prefix "$tools" &>/dev/null || npm ci --prefix "$tools" --ignore-scripts
mkdir -p "$work/clone" "$work/user/project"
ln -s "$tools/node_modules" "$work/user/node_modules"

tar -c -C "$root" --exclude={node_modules,dist,src/gen} client/typescript engine gen server go.{mod,sum} |
  tar -x -C "$work/clone"
cd "$work/clone/client/typescript"
npm pack --pack-destination "$work"
cp -r test/{*.ts,page,tsconfig.json} src/example.ts "$work/user/project"

cd "$work/user/project"
rm -r "$work/clone"
echo '{"type": "module"}' >package.json
npm install "$work"/*.tgz
tsc

openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost \
  -addext subjectAltName=DNS:localhost -keyout key.pem -out cert.pem 2>/dev/null
export CAESURA_TEST_CA=$PWD/cert.pem CAESURA_TEST_TOKEN=$RANDOM$RANDOM
CAESURA_TOKENS=$CAESURA_TEST_TOKEN start_server --tls-cert cert.pem --tls-key key.pem
export CAESURA_TEST_TLS_ADDRESS=$grpc_address
start_server --synthesizer 'command:espeak-ng --stdout'
export CAESURA_TEST_ADDRESS=$grpc_address CAESURA_TEST_BINARY=$caesura CAESURA_TEST_FIXTURES=$root/client/testdata

node dist/example.js "$grpc_address"
node --test --test-reporter=spec --test-concurrency=2 --test-timeout=240000 dist/*.test.js
