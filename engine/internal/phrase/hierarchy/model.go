// Package hierarchy is the embedded hierarchy of Ostendorf and Veilleux 1994,
// equations 4 to 6, for three levels or more.
//
// A parse is one break a word, and a break is the number of levels that end
// there: 0 is none, 1 ends a minor phrase, 2 a major phrase, and so on up to
// the sentence. With three levels these are the values of prosody.Break.
package hierarchy

import (
	"iter"
	"math"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

const (
	// MaxMajorWords is the longest major phrase that the search considers. The
	// limit doubles at each further level, and a sentence has none.
	MaxMajorWords = 32
	// MaxCountedWords is the longest sentence whose count of subunits is part of
	// the search's state, and the longest unit with a histogram of its own.
	MaxCountedWords = 128
)

// A score is a log-probability in fixed point, so that sums do not depend on
// their order or on the machine.
type score = int64

const (
	nat              = 1 << 20
	impossible score = math.MinInt64 / 16
)

func fixed(logProb float64) score { return score(math.Round(logProb * nat)) }

// pack carries an index below 256 under a score, so that finding the best of
// several needs no branch.
func pack(s score, index int) score { return s<<8 | score(index) }

func unpack(packed score) (s score, index int) { return packed >> 8, int(packed & 0xff) }

// Eighths is the number of places that a juncture can have in a unit.
const Eighths = 8

// Eighth is the place of the juncture that follows the first words of a unit,
// which has more than that many.
func Eighth(words, unitLength int) int { return Eighths * words / unitLength }

// Ratios are the values to which question 14 rounds up the ratio of a minor
// phrase's length to the previous one's. The last stands for all larger ratios.
var Ratios = [...]float32{0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4, 5}

// NoRatio stands for an index of Ratios in a sentence's first minor phrase.
const NoRatio = len(Ratios)

func ratioIndex(length, previous int) int {
	if previous == 0 {
		return NoRatio
	}
	i := 0
	for i < len(Ratios)-1 && float32(length) > Ratios[i]*float32(previous) {
		i++
	}
	return i
}

// BreakScores holds the log-probabilities of the breaks after one word.
type BreakScores struct {
	none, minor [Eighths]int32
	major       int32
	bestGain    int32 // the most that a minor break can score above none
}

// NewBreakScores takes the factors for a major or higher break and for any lesser
// juncture, and the probability that a lesser one is a minor break in each
// eighth of a major phrase. All are above 0, and the probabilities are below 1.
func NewBreakScores(minor *[Eighths]float64, major, lesser float64) BreakScores {
	logOf := func(p float64) int32 { return int32(fixed(math.Log(p))) }
	j := BreakScores{major: logOf(major)}
	for e, p := range minor {
		j.none[e], j.minor[e] = logOf(lesser*(1-p)), logOf(lesser*p)
	}
	j.findBestGain()
	return j
}

func (j *BreakScores) findBestGain() {
	j.bestGain = math.MinInt32
	for e := range Eighths {
		j.bestGain = max(j.bestGain, j.minor[e]-j.none[e])
	}
}

// ByRatio holds a juncture's probabilities for each of Ratios, and for NoRatio.
type ByRatio [NoRatio + 1]BreakScores

// Evidence is what the text says about each juncture inside a sentence.
type Evidence struct {
	Junctures []*BreakScores
	// ByRatio takes the place of Junctures when question 14 is asked.
	ByRatio []*ByRatio
}

func (e Evidence) words() int { return len(e.Junctures) + len(e.ByRatio) + 1 }

func (e Evidence) at(p Place) *BreakScores {
	if e.ByRatio != nil {
		return &e.ByRatio[p.Juncture][p.Ratio()]
	}
	return e.Junctures[p.Juncture]
}

// Place is where a juncture stands in a parse.
type Place struct {
	Juncture int
	// The words of its major and minor phrase that come before it.
	inMajor, inMinor           int
	majorLength, previousMinor int
}

// Eighth answers question 8. A major phrase's own end lies in its last eighth.
func (p Place) Eighth() int { return min(Eighth(p.inMajor, p.majorLength), Eighths-1) }

// Ratio answers question 14 with an index of Ratios, or NoRatio.
func (p Place) Ratio() int { return ratioIndex(p.inMinor, p.previousMinor) }

// Places yields the place of each juncture inside a parse.
func Places(breaks []prosody.Break) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		var p Place
		for i, b := range breaks[:len(breaks)-1] {
			if p.inMajor == 0 {
				for p.majorLength = 1; breaks[i+p.majorLength-1] < prosody.Major; {
					p.majorLength++
				}
			}
			p.Juncture, p.inMajor, p.inMinor = i, p.inMajor+1, p.inMinor+1
			if !yield(p) {
				return
			}
			if b >= prosody.Minor {
				p.previousMinor, p.inMinor = p.inMinor, 0
			}
			if b >= prosody.Major {
				p.inMajor = 0
			}
		}
	}
}

// Units yields the length in words and in subunits of each unit of a level.
func Units(breaks []prosody.Break, level prosody.Break) iter.Seq2[int, int] {
	return func(yield func(words, subunits int) bool) {
		start, subunits := 0, 0
		for i, b := range breaks {
			if b >= level-1 {
				subunits++
			}
			if b >= level {
				if !yield(i+1-start, subunits) {
					return
				}
				start, subunits = i+1, 0
			}
		}
	}
}

// Model holds the length distributions. It is immutable and safe for concurrent use.
type Model struct {
	minor  *lengths  // q_m
	levels []*counts // q_M first, q_S last
	major  majorTables
}

// Levels is the number of levels, and so the break that ends a sentence.
func (m *Model) Levels() int { return len(m.levels) + 1 }

func (m *Model) counts(level prosody.Break) *counts { return m.levels[level-prosody.Major] }

// LogProb is the logarithm of equation 4. It is finite for every parse.
func (m *Model) LogProb(e Evidence, breaks []prosody.Break) float64 {
	var total score
	m.eachFactor(e, breaks, func(_ int, factor score) { total += factor })
	return float64(total) / nat
}

// LogProbByWord splits LogProb among the words. A word has the factors of its
// break and of the units that it ends.
func (m *Model) LogProbByWord(e Evidence, breaks []prosody.Break) []float64 {
	shares := make([]float64, len(breaks))
	m.eachFactor(e, breaks, func(word int, factor score) { shares[word] += float64(factor) / nat })
	return shares
}

func (m *Model) eachFactor(e Evidence, breaks []prosody.Break, add func(word int, factor score)) {
	for level := prosody.Minor; int(level) <= m.Levels(); level++ {
		last := -1
		for words, subunits := range Units(breaks, level) {
			if last += words; level == prosody.Minor {
				add(last, m.minor.score(words))
			} else {
				add(last, m.counts(level).score(subunits, words))
			}
		}
	}
	for p := range Places(breaks) {
		switch j := e.at(p); breaks[p.Juncture] {
		case prosody.None:
			add(p.Juncture, score(j.none[p.Eighth()]))
		case prosody.Minor:
			add(p.Juncture, score(j.minor[p.Eighth()]))
		default:
			add(p.Juncture, score(j.major))
		}
	}
}

// ExpectedBreak is P(minor) + 2·P(major) in the middle of a major phrase.
func (j *BreakScores) ExpectedBreak() float64 {
	const middle = Eighths / 2
	odds := func(s int32) float64 { return math.Exp(float64(s) / nat) }
	none, minor, major := odds(j.none[middle]), odds(j.minor[middle]), odds(j.major)
	return (minor + 2*major) / (none + minor + major)
}
