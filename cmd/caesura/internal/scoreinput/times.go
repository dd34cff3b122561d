package scoreinput

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/caesura-tts/caesura/engine/decode"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// word is one that a recognizer found. Its times are in seconds.
type word struct {
	text       string
	start, end float64
	// segment numbers the recognizer's own stretches of speech, from 0.
	segment int
	// recording is empty in JSON, and so is channel in a file that has one.
	recording, channel string
}

// source names the recording and channel in an error.
func (w *word) source() string {
	if w.recording == "" {
		return "channel " + w.channel
	}
	return w.recording + " " + w.channel
}

// names are those by which the word's utterance can be picked, the usual one first.
func (w *word) names() []string {
	if w.recording == "" {
		return []string{strconv.Itoa(w.segment), w.source()}
	}
	return []string{w.source(), w.recording}
}

// Utterance is the words that a recognizer found in one stretch of speech.
type Utterance struct {
	// Place names it in an error.
	Place string
	Words []*caesurav1.WordTime
}

// Utterances are those of one file, in order.
type Utterances []Utterance

// ReadTimes reads a recognizer's JSON or CTM, in any encoding. It gives an
// utterance for each recording and channel. If only is set, it picks a segment by
// its number, a channel as "channel 1", or a recording of CTM by its name.
func ReadTimes(name string, file io.Reader, only string) (Utterances, error) {
	text, err := readAll(name, file)
	if err != nil {
		return nil, err
	}
	words, err := parseTimes(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if only != "" {
		first := words[0].names()[0]
		if words = slices.DeleteFunc(words, func(w word) bool { return !slices.Contains(w.names(), only) }); len(words) == 0 {
			return nil, fmt.Errorf("%s has no utterance %q: its first is %.80q", name, only, first)
		}
	}
	return group(name, words), nil
}

// parseTimes gives at least one word.
func parseTimes(text string) (words []word, err error) {
	if !isWhisperCpp(text) {
		if text, err = decode.Bytes([]byte(text)); err != nil {
			return nil, err
		}
	}
	if text = lineEnds.Replace(text); strings.IndexAny(strings.TrimSpace(text), "{[") == 0 {
		return parseJSON(text)
	}
	return parseCTM(text)
}

func group(name string, words []word) Utterances {
	var utterances Utterances
	indexOf := map[string]int{}
	for _, w := range words {
		source := w.source()
		if _, known := indexOf[source]; !known {
			indexOf[source] = len(utterances)
			utterances = append(utterances, Utterance{Place: name + ", " + source})
		}
		u := &utterances[indexOf[source]]
		u.Words = append(u.Words, &caesurav1.WordTime{Text: new(w.text), StartMs: milliseconds(w.start), EndMs: milliseconds(w.end)})
	}
	if len(utterances) == 1 {
		utterances[0].Place = name
	}
	for _, u := range utterances {
		if words[0].recording != "" { // the lines of CTM come in any order
			slices.SortStableFunc(u.Words, func(a, b *caesurav1.WordTime) int { return cmp.Compare(a.GetStartMs(), b.GetStartMs()) })
		}
		removeOverlaps(u.Words)
	}
	return utterances
}

// removeOverlaps ends a word where the next begins. Whisper's segments can overlap.
func removeOverlaps(words []*caesurav1.WordTime) {
	for i := 1; i < len(words); i++ {
		before, word := words[i-1], words[i]
		word.StartMs = max(word.GetStartMs(), before.GetStartMs())
		word.EndMs = max(word.GetEndMs(), word.GetStartMs())
		before.EndMs = min(before.GetEndMs(), word.GetStartMs())
	}
}

// Supply gives the request with some number, from 0, its word times. A lone
// utterance goes with every request.
func (all Utterances) Supply(request *caesurav1.ScoreParsesRequest, number int) error {
	if len(all) == 1 {
		number = 0
	}
	switch {
	case len(all) == 0:
		return nil
	case len(request.GetWordTimes())+len(request.GetPausesMs())+len(request.GetBreakIndices())+len(request.GetTobiIndices()) > 0:
		return errors.New("both the request and --times say what was heard: leave one out")
	case number >= len(all):
		return fmt.Errorf("this is request %d, but --times has only %d utterances", number+1, len(all))
	}
	request.WordTimes = all[number].Words
	return nil
}

const (
	// maxSeconds is far past any recording, even one timed from 1970.
	maxSeconds = 1e10
	// A typical word outside these bounds was timed in another unit.
	leastUsualSeconds, mostUsualSeconds = 0.005, 5
)

func isTime(seconds float64) bool { return 0 <= seconds && seconds <= maxSeconds }

// milliseconds rounds to a microsecond, so that equal times stay equal.
func milliseconds(seconds float64) float64 { return math.Round(seconds*1e6) / 1e3 }

// usualLength is the median over the words that have a length, or 0 if none does.
func usualLength(words []word) float64 {
	var lengths []float64
	for _, w := range words {
		if w.end > w.start {
			lengths = append(lengths, w.end-w.start)
		}
	}
	if slices.Sort(lengths); len(lengths) == 0 {
		return 0
	}
	return lengths[(len(lengths)-1)/2]
}

// unit is one in which a format writes times.
type unit struct {
	name      string
	perSecond float64
}

var inSeconds, inMilliseconds = unit{"seconds", 1}, unit{"milliseconds", 1000}

// check refuses words, already converted from the unit, that no speech could have.
func (u unit) check(format string, words []word) error {
	if usual := usualLength(words); usual > mostUsualSeconds || 0 < usual && usual < leastUsualSeconds {
		return fmt.Errorf("%s has times in %s, but a typical word here lasts %.4g %[2]s: convert the times to %[2]s", format, u.name, usual*u.perSecond)
	}
	return nil
}

// isNonSpeech knows the marks for silence and noise, such as <eps> and [laughter].
// An unknown word, <unk>, was spoken.
func isNonSpeech(token string) bool {
	bracketed := strings.HasPrefix(token, "<") && strings.HasSuffix(token, ">") || strings.HasPrefix(token, "[") && strings.HasSuffix(token, "]")
	return bracketed && !strings.EqualFold(strings.Trim(token, "<>[]"), "unk")
}
