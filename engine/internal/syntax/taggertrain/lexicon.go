package taggertrain

import (
	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/syntax/tagger"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
)

// tally counts the tags of one word.
type tally map[string]int

// ambiguity hashes the usual tag with the set of tags that are not rare.
func (t tally) ambiguity() uint32 {
	usual, total := "", 0
	for tag, n := range t {
		if total += n; n > t[usual] || n == t[usual] && tag < usual {
			usual = tag
		}
	}
	var set uint32
	for tag, n := range t {
		if 20*n >= total {
			set += linear.Hash(tag)
		}
	}
	return linear.Join3(linear.Hash(usual), set, linear.Bit(total > 2)) & 0xFFFF
}

// newLexicon learns from the sentences whose index passes use.
func newLexicon(sentences [][]token.Token, use func(i int) bool) tagger.Lexicon {
	type tallies struct{ tags, universals tally }
	words := map[uint32]tallies{}
	for i, s := range sentences {
		if !use(i) {
			continue
		}
		for _, t := range s {
			word := linear.Hash(t.Lower)
			w, known := words[word]
			if !known {
				w = tallies{tally{}, tally{}}
				words[word] = w
			}
			if t.Tag != "" {
				w.tags[t.Tag]++
			}
			if t.Universal != "" {
				w.universals[t.Universal]++
			}
		}
	}
	x := make(tagger.Lexicon, len(words))
	for word, w := range words {
		fine, coarse := w.tags.ambiguity(), w.universals.ambiguity()
		if len(w.tags) == 0 {
			fine = coarse
		} else if len(w.universals) == 0 {
			coarse = fine
		}
		x[word] = fine<<16 | coarse
	}
	return x
}
