#!/usr/bin/env bash
# Installs the tools that generate and check Caesura, on Debian 12 with Go and
# Node. It skips what is there. Debian packages need root; the rest goes to
# scripts/node_modules and .tools.
set -euo pipefail
source "$(dirname "$0")/lib.sh"
cd "$root"

golangci_version=v2.15.0
apidiff_version=v0.0.0-20261211212107-2c960c75c82f
packages=(
  protobuf-compiler protobuf-compiler-grpc mypy-protobuf
  python3-grpcio python3-protobuf python3-pip python3-venv python3-wheel
  mypy black flake8 shellcheck
  chromium haproxy espeak-ng ffmpeg sox curl openssl time
  qemu-user     # for the tests on ARM
  gcc libc6-dev # for the race detector
)

install_node_tools() {
  npm ls --prefix scripts &>/dev/null || npm ci --prefix scripts --prefer-offline --ignore-scripts
}

# install_go_tool PACKAGE VERSION keeps the tool's requirements out of go.mod.
install_go_tool() {
  [[ $(go version -m ".tools/${1##*/}" 2>/dev/null | awk '$1 == "mod" { print $3 }') == "$2" ]] ||
    GOBIN=$root/.tools go install "$1@$2"
}

install_go_tools() {
  install_go_tool github.com/golangci/golangci-lint/v2/cmd/golangci-lint "$golangci_version"
  install_go_tool golang.org/x/exp/cmd/apidiff "$apidiff_version"
}

# The long compilation overlaps the downloads.
install_go_tools &
compiling=$!
install_packages "${packages[@]}"
install_node_tools
wait "$compiling"
