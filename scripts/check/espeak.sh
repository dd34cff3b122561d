#!/usr/bin/env bash
# Feeds Caesura's SSML and chunks to eSpeak NG and checks that the audio holds
# the silences asked for.
#
#   scripts/check/espeak.sh [CAESURA_BINARY]
set -euo pipefail
# shellcheck source=scripts/lib.sh
# shellcheck source=../lib.sh
source "$(dirname "$(realpath "$0")")/../lib.sh"
need curl espeak-ng sox
use_binary "${1:-}"

# The closure of a consonant is silent too, and may touch a pause.
shortest_ms=150
tolerance_ms=80

# silences WAV lists the lengths of the pauses in milliseconds.
silences() {
  sox "$1" -t raw -e signed -b 16 -c 1 -r 8000 -D - | od -An -v -td2 -w2 | awk -v shortest=$((shortest_ms - tolerance_ms)) '
    function report() { if (quiet / 8 >= shortest) print int(quiet / 8); quiet = 0 }
    $1 > -30 && $1 < 30 { quiet++; next }
    { report() }
    END { report() }'
}

# expect NAME WAV reads the pauses asked for, and finds them in order in the audio.
expect() {
  local asked heard
  asked=$(awk -v shortest=$shortest_ms '$1 >= shortest' | xargs)
  heard=$(silences "$2" | xargs)
  awk -v asked="$asked" -v heard="$heard" -v tolerance=$tolerance_ms 'BEGIN {
    wanted = split(asked, a)
    total = split(heard, h)
    for (i = 1; i <= total && found < wanted; i++)
      if ((h[i] - a[found + 1]) ^ 2 <= tolerance ^ 2) found++
    exit !(wanted >= 4 && found == wanted)
  }' || fail "$1: asked for silences of $asked ms, heard $heard"
  echo "$1: asked for $asked ms, heard $heard"
}

# check LANGUAGE TEXT. The cap and the slow rate bring long pauses where there is no punctuation.
# A model of rules keeps the check the same when others are retrained.
check() {
  local flags=(--lang "$1" --model atterer-klein --rate 0.5 --max-chars 40)
  printf '%s\n' "$2" >"$work/text.md"

  "$caesura" phrase "${flags[@]}" --format ssml "$work/text.md" >"$work/text.ssml"
  espeak-ng -m -v "$1" -w "$work/ssml.wav" -f "$work/text.ssml"
  grep -o 'time="[0-9]*' "$work/text.ssml" | cut -d'"' -f2 | expect "$1 SSML" "$work/ssml.wav"

  CAESURA=$caesura SYNTHESIZER='' "$root/scripts/speak.sh" "$work/text.md" "$work/chunks.wav" "${flags[@]}"
  "$caesura" phrase "${flags[@]}" --format timed-chunks "$work/text.md" | cut -f1 | expect "$1 chunks" "$work/chunks.wav"

  flags=(--lang "$1" --model atterer-klein --max-chars 40 --phrase-pause 350ms --heading-pause 1.6s)
  "$caesura" speak "${flags[@]}" --synthesizer 'command:espeak-ng --stdout -v {voice}' --voice "$1" --quiet --out "$work/speak.wav" "$work/text.md"
  "$caesura" phrase "${flags[@]}" --format timed-chunks "$work/text.md" | cut -f1 | expect "$1 speak" "$work/speak.wav"
}

check en '# Morning news

Lean on the rail <break time="700ms"/> while all our men row along the narrow river
in a yellow liner, <break time="1.3s"/> and warn R&D when we are < one mile away.'

check de '# Neues vom Morgen

Wir wollen nun <break time="700ms"/> in einem neuen Wagen über die langen Wiesen
an die See fahren, <break time="1.3s"/> wo alle wohnen.'

start_server --synthesizer 'command:espeak-ng --stdout' --phrase-pause 300ms --sentence-pause 900ms
curl -fsS "http://$http_address/v1/audio/speech" -o "$work/served.pcm" -d '{"response_format": "pcm",
  "caesura": {"config": {"model": "punctuation"}}, "input": "When the rain is over, we will row. Run [pause:600ms] all the way."}'
sox -t raw -e signed -b 16 -c 1 -r 24000 "$work/served.pcm" "$work/served.wav"
printf '%s\n' 300 900 600 900 | expect "the server" "$work/served.wav"

# A comma must pause no longer in our SSML than in plain text.
longest_inner() { silences "$1" | sed '$d' | sort -n | tail -1; }
sentence='When the rain is over, we will all row home.'
espeak-ng -w "$work/plain.wav" "$sentence"
"$caesura" phrase --model punctuation --format ssml --text "$sentence" | espeak-ng -m -w "$work/ssml.wav"
plain=$(longest_inner "$work/plain.wav") marked=$(longest_inner "$work/ssml.wav")
((marked <= plain + 20)) || fail "a comma pauses for $plain ms in plain text and $marked ms in SSML"
echo "a comma: $plain ms in plain text, $marked ms in SSML"
