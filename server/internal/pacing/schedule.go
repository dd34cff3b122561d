package pacing

import (
	"time"
	"unicode/utf8"
)

const (
	// maxRunChars is within what voices take in one call: Kokoro's is 510 phonemes.
	maxRunChars = 400
	// A call must be expected to answer this long before it is needed, even if it
	// is slower by this factor than those before it.
	margin, caution = 200 * time.Millisecond, 1.25
	// lateness is how far a timer may overshoot.
	lateness = 100 * time.Millisecond
)

// Cost is how long a voice has taken to its first audio.
type Cost struct {
	Waited time.Duration
	Chars  int
}

// Add counts a call.
func (c *Cost) Add(chunk Chunk, waited time.Duration) {
	c.Waited, c.Chars = c.Waited+waited, c.Chars+utf8.RuneCountInString(chunk.Text)
}

// AsNeeded cuts a sentence only while playback would otherwise wait. Given how far
// the audio is ahead of the listener, it says how many of the pending chunks to
// send in one call or, with none, how long to wait for more. No wait is until
// one comes.
func AsNeeded(pending []Chunk, ahead time.Duration, cost Cost) (take int, wait time.Duration) {
	if len(pending) == 0 || cost.Chars == 0 {
		return min(len(pending), 1), 0
	}
	run, open := Run(pending)
	chars, slack := 0, time.Duration(0)
	for _, chunk := range pending[:run] {
		chars += utf8.RuneCountInString(chunk.Text)
		if slack = ahead - margin - time.Duration(caution*float64(cost.Waited)*float64(chars)/float64(cost.Chars)); slack >= 0 {
			take++
		}
	}
	switch {
	case open && slack > 0:
		return 0, slack
	case open && slack > -lateness:
		return run, 0
	}
	return max(take, 1), 0
}

// Run counts the chunks that may go in one call, and says whether more could.
func Run(pending []Chunk) (run int, open bool) {
	chars := 0
	for i, chunk := range pending {
		if chars += utf8.RuneCountInString(chunk.Text); chars > maxRunChars && i > 0 {
			return i, false
		}
		if chunk.Closes() {
			return i + 1, false
		}
	}
	return len(pending), true
}
