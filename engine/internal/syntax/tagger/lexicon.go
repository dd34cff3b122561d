package tagger

import "github.com/caesura-tts/caesura/engine/internal/learn/linear"

// Lexicon maps a word's hash to its ambiguity: a hash of its tags in the high 16
// bits, and of its universal tags in the low.
type Lexicon map[uint32]uint32

const (
	longestEnding = 3
	shortestStem  = 3
	// The last part of a compound has a length between these.
	shortestHead, longestHead = 4, 14
)

func (x Lexicon) describe(v *View) {
	word := linear.Hash(v.lower)
	if ambiguity, known := x[word]; known {
		v.word, v.fine, v.coarse = word, ambiguity>>16, ambiguity&0xFFFF
		return
	}
	v.relative = x.relative(v.lower)
	v.fine, v.coarse = v.relative, suffix(v.lower, 1)
}

// relative looks for a known stem, then for a known end of a compound.
func (x Lexicon) relative(word string) uint32 {
	for n := 1; n <= longestEnding && len(word)-n >= shortestStem; n++ {
		if ambiguity, known := x[linear.Hash(word[:len(word)-n])]; known {
			return linear.Join(ambiguity&0xFFFF, suffix(word, n))
		}
	}
	for n := min(len(word)-2, longestHead); n >= shortestHead; n-- {
		if ambiguity, known := x[suffix(word, n)]; known {
			return linear.Join(ambiguity&0xFFFF, 0)
		}
	}
	return 3
}
