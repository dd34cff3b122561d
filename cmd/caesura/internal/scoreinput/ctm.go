package scoreinput

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// earlyStartSeconds is how far rounding or a shifted clock may put a start below 0.
const earlyStartSeconds = 0.1

// parseCTM reads lines of "recording channel start duration word", which may go
// on with a confidence and more. It gives at least one word.
func parseCTM(text string) ([]word, error) {
	r := ctmReader{open: map[string]*alternation{}}
	for line := range strings.Lines(text) {
		r.line++
		fields := strings.Fields(line)
		if len(fields) == 0 || strings.HasPrefix(fields[0], ";;") || strings.HasPrefix(fields[0], "#") {
			continue
		}
		if len(fields) < 5 {
			return nil, fmt.Errorf("line %d is neither JSON nor CTM, which has a recording, a channel, a start, a duration and a word", r.line)
		}
		if err := r.read(fields); err != nil {
			return nil, fmt.Errorf("line %d: %w", r.line, err)
		}
	}
	if len(r.open) > 0 {
		first := slices.MinFunc(slices.Collect(maps.Values(r.open)), func(a, b *alternation) int { return a.line - b.line })
		return nil, fmt.Errorf("line %d: <ALT_BEGIN> has no <ALT_END>", first.line)
	}
	if len(r.words) == 0 {
		return nil, errors.New("it has no words")
	}
	return r.words, inSeconds.check("CTM", r.words)
}

type ctmReader struct {
	words []word
	line  int
	open  map[string]*alternation // by recording and channel
}

// alternation is an <ALT_BEGIN> that has not ended. Its branches are guesses at one
// stretch of speech, so only the first that has words is kept.
type alternation struct {
	line            int
	hasWords, taken bool
}

func (r *ctmReader) read(fields []string) error {
	w := word{recording: fields[0], channel: fields[1], text: withoutVariant(fields[4])}
	mark, open := strings.ToUpper(w.text), r.open[w.source()]
	switch mark {
	case "<ALT_BEGIN>":
		if open != nil {
			return fmt.Errorf("the <ALT_BEGIN> of line %d has not ended", open.line)
		}
		r.open[w.source()] = &alternation{line: r.line}
		return nil
	case "<ALT>", "<ALT_END>":
		if open == nil {
			return fmt.Errorf("%s has no <ALT_BEGIN>", mark)
		}
		if open.taken = open.hasWords; mark == "<ALT_END>" {
			delete(r.open, w.source())
		}
		return nil
	case "@", "!SIL", "SIL", "SP": // "@" is NIST's word for no word
		return nil
	}
	if isNonSpeech(w.text) || open != nil && open.taken {
		return nil
	}
	start, err := strconv.ParseFloat(fields[2], 64)
	if err != nil || !isTime(start+earlyStartSeconds) {
		return fmt.Errorf("the start %.40q is not a time in seconds", fields[2])
	}
	duration, err := strconv.ParseFloat(fields[3], 64)
	if err != nil || !isTime(math.Abs(duration)) {
		return fmt.Errorf("the duration %.40q is not a time in seconds", fields[3])
	}
	// A word with a negative duration gets no length, which means that it was not timed.
	w.start, w.end = max(start, 0), max(start+max(duration, 0), 0)
	if r.words = append(r.words, w); open != nil {
		open.hasWords = true
	}
	return nil
}

// withoutVariant drops the number of a pronunciation, as in "the(2)".
func withoutVariant(word string) string {
	if open := strings.LastIndexByte(word, '('); open > 0 && strings.Trim(word[open:], "0123456789()") == "" {
		return word[:open]
	}
	return word
}
