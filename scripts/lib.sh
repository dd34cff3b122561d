# shellcheck shell=bash
# What the scripts share. Source it; it leaves the working directory alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
PATH=$root/scripts/node_modules/.bin:$root/.tools:$PATH:/usr/sbin

# A scratch folder, removed on exit along with the script's background jobs.
work=$(mktemp -d)
clean_up() {
  local pid
  for pid in $(jobs -p); do
    kill "$pid" 2>/dev/null || true
  done
  wait 2>/dev/null
  rm -rf "$work"
}
trap clean_up EXIT

fail() {
  echo "${0##*/}: $*" >&2
  exit 1
}

need() {
  local tool
  for tool in "$@"; do
    command -v "$tool" >/dev/null || fail "$tool is missing; see docs/internals/development.md"
  done
}

# install_packages NAME... installs those of the Debian packages that are missing.
install_packages() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# use_binary [PATH] sets $caesura to the given binary, or to a fresh build.
use_binary() {
  if [[ -n ${1:-} ]]; then
    caesura=$(realpath "$1")
  else
    caesura=$work/caesura
    go build -C "$root" -o "$caesura" ./cmd/caesura
  fi
}

# await PID LOG COMMAND... waits until the command succeeds, and shows the log
# if the process ends first or a minute passes.
await() {
  local pid=$1 log=$2 deadline=$((SECONDS + 60))
  shift 2
  while ((SECONDS < deadline)); do
    "$@" 2>/dev/null && return
    kill -0 "$pid" 2>/dev/null || break
    sleep 0.05
  done
  fail "gave up waiting for \"$*\": $(tail "$log")"
}

# start_server [FLAG]... starts `caesura serve` on free loopback ports and sets
# $server_pid, $grpc_address and $http_address.
# shellcheck disable=SC2034,SC2120 # Callers read the variables; flags are optional.
start_server() {
  local log
  log=$(mktemp -p "$work")
  "$caesura" serve --listen 127.0.0.1:0 --http 127.0.0.1:0 "$@" >>"$log" 2>&1 &
  server_pid=$!
  await "$server_pid" "$log" grep -q '^http listening on' "$log"
  grpc_address=$(sed -n 's/^grpc listening on //p' "$log")
  http_address=$(sed -n 's/^http listening on //p' "$log")
}
