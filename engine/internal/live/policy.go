package live

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// Policy says when to cut.
type Policy struct {
	Lookahead       int
	MinWords        int
	FirstChunkWords int
	JoinBelow       int // 0 is never
	MaxChars        int // 0 is no cap
	// Unjoinable says that a chunk which ends in the token must keep its pause. It may be nil.
	Unjoinable func(*text.Token) bool

	// wordLength is the language's, if that is more than 1.
	wordLength float64
}

// inWordsOf makes the settings mean as much speech as they do in English.
func (p Policy) inWordsOf(language *lang.Language) Policy {
	p.wordLength = language.WordLength
	for _, words := range []*int{&p.Lookahead, &p.MinWords, &p.FirstChunkWords, &p.JoinBelow} {
		*words = p.own(*words)
	}
	return p
}

// own gives the number of the language's words that last as long as so many English ones.
func (p Policy) own(words int) int {
	if p.wordLength <= 1 {
		return words
	}
	return int(float64(words)/p.wordLength + 0.5)
}

// A juncture's strength is the probability that a reader pauses there. It is cut
// when that reaches a threshold, which falls as the listener's wait grows.
const (
	usualThreshold = 0.55
	// The threshold falls from relaxWords on, to lowThreshold at longWords.
	relaxWords, longWords = 9, 15
	lowThreshold          = 0.2
	// firstThreshold is that of the first chunk at Policy.FirstChunkWords, and
	// lastThreshold its threshold lateWords after.
	firstThreshold, lastThreshold, lateWords = 0.4, 0.1, 4
	// The strength at which punctuation is cut with no further wait. It is higher
	// once speech has begun, since there is then time to look ahead.
	firstSureThreshold, sureThreshold = 0.7, 0.85
	// A juncture whose p_break is below unlikely is passed without the whole lookahead.
	unlikely = 0.05
	// hurryWords is the length from which a first chunk is late.
	hurryWords = 5
)

// longestChunk bounds the pending words, whatever the text.
const longestChunk = 64

// choose goes on from the junctures already passed. It returns the size of the
// next chunk, or 0 if that is not yet known, and how many junctures are now passed.
func (p Policy) choose(v *view, passed int) (size, nowPassed int) {
	fits := len(v.Words)
	if p.MaxChars > 0 {
		fits = fitting(v.Words, p.MaxChars)
	}
	overflows := fits < len(v.Words)
	for ; passed < min(v.settled, fits); passed++ {
		switch p.decide(v, passed) {
		case cut:
			return passed + 1, passed
		case wait:
			if !overflows {
				return 0, passed
			}
			return p.cutToFit(v, fits), passed
		case pass:
		}
	}
	if overflows {
		return p.cutToFit(v, fits), passed
	}
	return 0, passed
}

type decision uint8

const (
	wait decision = iota
	pass
	cut
)

// decide rules on the juncture after word i.
func (p Policy) decide(v *view, i int) decision {
	last, size := len(v.Words)-1, i+1
	switch {
	case i == last && !v.Open, p.sure(v, i), size >= longestChunk:
		return cut
	case i < last && p.MaxChars == 0 && v.PBreak != nil && v.PBreak[i] < unlikely && size < p.own(longWords):
		return pass
	case v.Open && last-i < p.lookahead(i, v.first) && !p.sureAfter(v, i) && !v.endsWithin(i, p.Lookahead):
		return wait
	case p.tooShort(v, i):
		return pass
	}
	strength := v.strength(i)
	if strength >= usualThreshold || strength >= p.threshold(v, size) && !v.stronger(i, min(last, i+p.patience(size))) {
		return cut
	}
	return pass
}

// lookahead is how many words must follow word i before its juncture is decided.
// A first chunk that is already late waits for one fewer.
func (p Policy) lookahead(i int, first bool) int {
	if first && i+1 >= p.own(hurryWords) {
		return min(p.Lookahead, max(p.Lookahead-1, 2))
	}
	return p.Lookahead
}

// tooShort says that a cut after word i would leave too few words on one side.
func (p Policy) tooShort(v *view, i int) bool {
	return i+1 < p.MinWords || v.endsWithin(i, p.JoinBelow-1) || !v.first && v.held+i+1 < p.JoinBelow
}

// sure says that the juncture after word i is a cut, whatever comes next.
func (p Policy) sure(v *view, i int) bool {
	if forced(&v.Words[i]) {
		return true
	}
	// Once speech has begun, there is time to see how much of the sentence is left.
	unseen := !v.first && v.Open && len(v.Words)-1-i < min(p.JoinBelow-1, p.Lookahead)
	threshold := sureThreshold
	if v.first {
		threshold = firstSureThreshold
	}
	return !unseen && !p.tooShort(v, i) && v.Punctuated(i) && v.strength(i) >= threshold
}

// sureAfter says that a sure cut is waiting on the juncture after word i.
func (p Policy) sureAfter(v *view, i int) bool {
	for j := i + 1; j < v.settled; j++ {
		if p.sure(v, j) {
			return true
		}
	}
	return false
}

// threshold is the strength that a cut after so many words needs.
func (p Policy) threshold(v *view, size int) float64 {
	long := p.own(longWords)
	threshold := slope(size, p.own(relaxWords), long, usualThreshold, lowThreshold)
	if size > long {
		threshold = slope(size, long, 2*long, lowThreshold, lowThreshold/10)
	}
	switch aim := p.FirstChunkWords; {
	case !v.first:
		return threshold
	case size > aim:
		return min(threshold, slope(size, aim, aim+p.own(lateWords), firstThreshold, lastThreshold))
	default:
		return min(threshold, slope(size, aim/2, aim, usualThreshold, firstThreshold))
	}
}

// patience is how many words a weak cut waits for a stronger one in sight.
func (p Policy) patience(size int) int {
	long := p.own(longWords)
	if size > long {
		return longestChunk
	}
	return max(long-size, 1)
}

// slope runs from high at x = from to low at x = to, and is flat outside them.
func slope(x, from, to int, high, low float64) float64 {
	progress := min(max(float64(x-from)/float64(max(to-from, 1)), 0), 1)
	return high + (low-high)*progress
}
