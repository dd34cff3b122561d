#!/usr/bin/env bash
# Measures Caesura's speed and size beside Festival's in one run, on Linux.
#
# Usage: scripts/measure/speed.sh [--avx2] DATA [BINARY]
#
# With --avx2, Caesura does not use AVX-512 even if the processor has it.
#
# DATA is the data folder, which holds breaks/ljspeech-dev.tsv. Festival comes
# from the Debian packages festival, festlex-poslex, festlex-cmu and
# festvox-kallpc16k.
set -euo pipefail
export LC_ALL=C.UTF-8
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"

limit=
if [[ ${1:-} == --avx2 ]]; then
  export GODEBUG=${GODEBUG:+$GODEBUG,}cpu.avx512f=off
  limit=', kept to AVX2'
  shift
fi
corpus=${1:-}/breaks/ljspeech-dev.tsv
[[ -f $corpus ]] || fail "no file $corpus; usage: scripts/measure/speed.sh [--avx2] DATA [BINARY]"
need festival taskset /usr/bin/time
use_binary "${2:-}"

# The corpus as raw text, a sentence a line, and its first long sentence.
awk -F'\t' 'NR > 1 && NF > 1 { line = line gap $1; gap = " " }
  NF == 0 && line != "" { print line; line = gap = "" }
  END { if (line != "") print line }' "$corpus" >"$work/all.txt"
awk 'NF >= 20 { print; exit }' "$work/all.txt" >"$work/first.txt"
words=$(($(wc -w <"$work/all.txt") - $(wc -w <"$work/first.txt")))
core=$(awk '/^Cpus_allowed_list/ { print $2 + 0 }' /proc/self/status)

# Festival's steps from Text to Phrasify, and none of those that make sound.
for input in all first; do
  {
    echo "(define (phrase text)
      (Phrasify (POS (Token (Token_POS (Text (Initialize (eval (list 'Utterance 'Text text)))))))))"
    sed 's/[\\"]/\\&/g; s/.*/(phrase "&")/' "$work/$input.txt"
  } >"$work/$input.scm"
done

# quickest RUNS COMMAND... prints the least elapsed and processor seconds that it took on one core.
quickest() {
  local run TIMEFORMAT='%3R %3U %3S'
  for ((run = 0; run < $1; run++)); do
    { time /usr/bin/time -f %M -o "$work/peak" taskset -c "$core" "${@:2}" >/dev/null 2>"$work/errors"; } 2>&1 ||
      fail "${*:2}: $(cat "$work/errors")"
  done | awk 'NR == 1 || $1 < elapsed { elapsed = $1 }
    NR == 1 || $2 + $3 < busy { busy = $2 + $3 }
    END { print elapsed, busy }'
}

# measure NAME RUNS EXTENSION COMMAND... prints the name, the times of one
# sentence, the times of the whole text and the peak memory.
measure() {
  local first all
  first=$(quickest "$2" "${@:4}" "$work/first.$3")
  all=$(quickest "$2" "${@:4}" "$work/all.$3")
  echo "$1 $first $all $(<"$work/peak")"
}

vectors=$(grep -owE 'avx2|avx512f|avx512_vnni|asimd|asimddp' /proc/cpuinfo | sort -u | xargs || true)
echo "$(sed -n '/^model name/ { s/.*: //p; q }' /proc/cpuinfo), $(nproc) cores, ${vectors:-no vector code}$limit; $(go env GOVERSION)"
echo
echo "== One core: $(wc -w <"$work/all.txt") words of raw text; words/s is by processor time, less the start-up"
printf '%-20s %9s %11s %15s %12s %9s\n' "" words/s "x Festival" "cold start, ms" "of Festival" "peak MiB"
{
  measure Festival 3 scm festival --batch
  for model in default ostendorf-veilleux; do
    measure "$model" 15 txt "$caesura" phrase --model "$model" --format tsv
  done
} | awk -v words="$words" '{ cold = $2; speed = words / ($5 - $3) }
  NR == 1 { festival_cold = cold; festival_speed = speed }
  { printf "%-20s %9d %11.1f %15d %12.3f %9.0f\n",
      $1, speed, speed / festival_speed, cold * 1000, cold / festival_cold, $6 / 1024 }'

echo
echo "== Size"
start_server
"$caesura" phrase --server "$grpc_address" "$work/all.txt" >/dev/null
awk '/^VmHWM/ { peak = $2 } /^VmRSS/ { now = $2 } END {
  printf "The server holds %.0f MiB after that text, and held %.0f MiB at most.\n", now / 1024, peak / 1024
}' "/proc/$server_pid/status"
kill "$server_pid"
wc -c <"$caesura" | awk '{ printf "The binary has %.1f MB.\n", $1 / 1e6 }'

echo
echo "== Live text, and ten times the input, on one core"
go build -C "$root" -o "$work/scaling" ./scripts/measure/scaling
taskset -c "$core" "$work/scaling" <"$work/all.txt"

echo
echo "== Over gRPC on loopback; the client shares the cores"
bench() {
  go test -C "$root" ./server/internal/grpcserver -run '^$' -benchtime 3s "$@" | grep -vE '^(goos|goarch|pkg|cpu|PASS|ok)'
}
bench -bench '^Benchmark(RoundTrip|ScoreParses)$'
# With -cpu 1,2 the first figure would come from a trial run on every core.
for cores in 1 2; do
  GOMAXPROCS=$cores bench -bench '^BenchmarkSentences$'
done
