// Package segment decides whether a sentence ends between two words, by a
// logistic regression over hashed features. It looks one word ahead.
package segment

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const (
	// ID names the method and its shipped models.
	ID = "segmenter"
	// Unit is the stored weight that stands for a log-odds of 1.
	Unit = 32
	// OpeningWords is how many of a sentence's first words the model reads.
	OpeningWords = 8
)

// Opening holds a sentence's first words.
type Opening [OpeningWords]string

// Context is a place between two words, which have their punctuation attached.
type Context struct {
	// Opening is read only as far as Word.
	Opening Opening
	// Count is the number of words so far, with Word.
	Count              int
	Before, Word, Next string
}

// Advance moves on by one word, and starts a sentence if Count is 0.
func (c *Context) Advance(word, next string) {
	if c.Count == 0 {
		*c = Context{}
	}
	if c.Count < OpeningWords {
		c.Opening[c.Count] = word
	}
	c.Count++
	c.Before, c.Word, c.Next = c.Word, word, next
}

// Model is immutable and safe for concurrent use.
type Model struct {
	weights []byte
	lexicon Lexicon
}

// New checks the parameters and keeps them.
func New(parameters *modelv1.SegmenterParameters) (*Model, error) {
	weights, lexicon := parameters.GetWeights(), parameters.GetLexicon()
	if bits.OnesCount(uint(len(weights))) != 1 || len(lexicon)%entryBytes != 0 {
		return nil, fmt.Errorf("%s: the tables have impossible sizes, %d and %d bytes", ID, len(weights), len(lexicon))
	}
	return &Model{weights, lexicon}, nil
}

// EndsBeforeCapital says that a word's full stop ends its sentence before any capital.
func (m *Model) EndsBeforeCapital(language *lang.Language, word string) bool {
	return plainlyEnds(language, m.lexicon, &Context{Word: word, Next: "Any"})
}

// Ends says whether the sentence ends after c.Word.
func (m *Model) Ends(language *lang.Language, c *Context) bool {
	if Unlisted(language) {
		_, _, tail := Cut(c.Word)
		return tail == "." && m.EndsAtStop(language, c) || tail != "." && strings.ContainsAny(tail, ".!?"+chars.ForeignStops)
	}
	if plainlyEnds(language, m.lexicon, c) {
		return true
	}
	p, possible := Analyze(language, m.lexicon, c)
	if !possible {
		return false
	}
	var space [maxFeatures]linear.Feature
	return p.Prior()*Unit+m.weigh(p.Features(space[:0])) > 0
}

func (m *Model) weigh(features []linear.Feature) (sum int) {
	for _, feature := range features {
		sum += int(int8(m.weights[int(feature)&(len(m.weights)-1)]))
	}
	return sum
}
