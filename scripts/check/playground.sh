#!/usr/bin/env bash
# Tests the playground in headless Chromium against two real servers: a plain one,
# and one with a token and a synthesizer.
#
# Usage: scripts/check/playground.sh [BINARY]
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
need node curl espeak-ng "${CHROMIUM:-chromium}"
use_binary "$@"

start_server
open_address=$http_address
token=$(node -p 'crypto.randomUUID()')
CAESURA_TOKENS=$token start_server --synthesizer 'command:espeak-ng --stdout'
node --test-reporter=spec "$root/scripts/playground/page.test.js" "http://$open_address" "http://$http_address" "$token"
