#!/usr/bin/env bash
# Retakes docs/playground.png.
#
# Usage: scripts/playground/screenshot.sh [BINARY]
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
need node espeak-ng "${CHROMIUM:-chromium}"
use_binary "$@"

start_server --synthesizer 'command:espeak-ng --stdout'
node "$root/scripts/playground/screenshot.js" "http://$http_address" "$root/docs/playground.png"
