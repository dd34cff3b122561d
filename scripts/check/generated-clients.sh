#!/usr/bin/env bash
# Generates the Java, Rust and C++ examples from the contract, builds them, and
# checks that each gets from a real server what the command line answers. It
# installs the Debian packages that are missing, which needs root.
#
# Usage: scripts/check/generated-clients.sh [BINARY [java|rust|cpp]...]
set -euo pipefail
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
use_binary "${1:-}"
cd "$root"
export LC_ALL=C.UTF-8

build_java() {
  command -v javac >/dev/null || install_packages default-jdk-headless
  command -v mvn >/dev/null || install_packages maven
  mvn -B -q -f client/java compile
}

run_java() { mvn -B -q -f client/java exec:java -Dexec.args="$1" | sed 's/\x1b\[0m//g'; }

build_rust() {
  install_packages protobuf-compiler gcc libc6-dev
  # Debian 12's own cargo is too old for tonic, but cargo-web is not.
  command -v cargo >/dev/null || install_packages cargo-web
  cargo build --quiet --locked --manifest-path client/rust/Cargo.toml
}

run_rust() { cargo run --quiet --locked --manifest-path client/rust/Cargo.toml -- "$1"; }

build_cpp() {
  install_packages g++ make cmake pkgconf libgrpc++-dev libprotobuf-dev protobuf-compiler protobuf-compiler-grpc
  cmake -S client/cpp -B client/cpp/build >/dev/null
  cmake --build client/cpp/build >/dev/null
}

run_cpp() { client/cpp/build/example "$1"; }

# phrases ID TEXT writes a sentence's phrases as the examples do.
phrases() {
  "$caesura" phrase --format timed-chunks --text "$2" | sed -E "s/^([0-9]+)\t(.*)/$1: \2 (\1 ms)/"
}

{
  phrases 0 "When it rains, Zoë stays in."
  echo "1: bad text"
  phrases 2 "If the ferry is late, we walk."
  echo "best: 1" # The pause after "man" gives the telescope to the one who saw.
} >"$work/expected"

CAESURA_TOKENS=example start_server
languages=("${@:2}")
((${#languages[@]} > 0)) || languages=(java rust cpp)
for language in "${languages[@]}"; do
  [[ $(type -t "build_$language") == function ]] || fail "no example in \"$language\"; there are java, rust and cpp"
  "build_$language"
  CAESURA_TOKEN=example "run_$language" "$grpc_address" >"$work/got" || fail "$language: $(cat "$work/got")"
  diff -u "$work/expected" "$work/got" || fail "$language: the answers differ from the command line's"
  if CAESURA_TOKEN=wrong "run_$language" "$grpc_address" &>"$work/got" || ! grep -q "unknown token" "$work/got"; then
    fail "$language: a refusal did not show: $(cat "$work/got")"
  fi
  echo "$language streams sentences, scores parses and reports a refusal"
done
