// Package prosody holds what every phrasing model takes and gives.
package prosody

import (
	"context"

	"github.com/caesura-tts/caesura/engine/internal/lang"
)

// Break is the strength of the juncture after a word.
type Break uint8

// The breaks, weakest first.
const (
	None Break = iota
	Minor
	Major
	End // of the sentence
)

// Pauses at rate 1 for models that predict none, rounded from those that the
// default model learns from LJSpeech.
const (
	UsualMinorMS     = 50
	UsualMajorMS     = 240
	UsualSentenceMS  = 400
	UsualParagraphMS = 650
)

// Constraint is what the caller or the markup demands of a juncture.
type Constraint uint8

// The constraints.
const (
	Free Constraint = iota
	Forbid
	ForceBreak // minor or major
	ForceMajor
	// Avoid marks the inside of a date, a name or the like. Only a cap on
	// length that leaves no other way may break it.
	Avoid
)

// Sentence is a model's input. It has at least one word.
type Sentence struct {
	Language *lang.Language
	Words    []Word
	// Parse is the caller's tree in Penn brackets, or empty. Its spoken words
	// are known to match Words in number.
	Parse string
	// Open says that the sentence goes on after its last word, as live text does.
	Open bool
}

// NewSentence analyses words that have their punctuation attached.
func NewSentence(language *lang.Language, texts []string) *Sentence {
	s := &Sentence{Language: language, Words: make([]Word, len(texts))}
	for i, text := range texts {
		s.Words[i] = NewWord(language, text)
	}
	return s
}

// Syllables is the spoken length of word i. It is counted on first use, since
// several models never ask.
func (s *Sentence) Syllables(i int) int {
	w := &s.Words[i]
	if w.KnownSyllables == 0 {
		w.KnownSyllables = s.Language.Syllables(w.Lower)
	}
	return w.KnownSyllables
}

// Options tune one prediction. The engine has refused those that the model's
// method does not declare.
type Options struct {
	Rate              float64 // 1 is normal
	SyllableThreshold int     // 0 is the model's own
	MaxChars          int     // 0 is no cap
	NBest             int
	Seed              *uint64
	Accents           bool
}

// Phrasing is one way to phrase a sentence.
type Phrasing struct {
	Breaks  []Break // one a word; the last is End
	LogProb float64
	// Bonus is the part of LogProb that only serves to choose a phrasing.
	Bonus float64
}

// Prediction is a model's answer. Slices are nil when the model has no such
// values, and otherwise hold one a word.
type Prediction struct {
	Phrasing
	HasLogProb     bool
	PBreak, PMajor []float64
	PAccent        []float64
	// PauseMS is the silence that a major break after each word would take at
	// rate 1. The last is the sentence's, and ParagraphMS stands in for it at a
	// paragraph's end.
	PauseMS      []float64
	ParagraphMS  float64
	Alternatives []Phrasing
}

// Phraser is a phrasing model. It is safe for concurrent use, and its time and
// memory grow linearly with the sentence. Unless its method declares
// Constraints, it ignores Word.Constraint and Options.MaxChars, and the engine
// imposes them on the prediction.
type Phraser interface {
	Phrase(ctx context.Context, s *Sentence, options Options) (Prediction, error)
}

// Accenter is a Phraser of a method with accents, whose models need not all have
// learned them.
type Accenter interface {
	HasAccents() bool
}

// Resumable is a Phraser that can keep its work between looks at live text.
type Resumable interface {
	// Follow returns nil if this model cannot.
	Follow(options Options) Follower
}

// Follower phrases one stream of live text. Its sentence holds the words that no
// chunk has taken yet.
type Follower interface {
	// PredictPending predicts the pending words, of which only PBreak and PMajor are needed
	// if the model has them. The first words, up to decided, are as they were at
	// the last look, and need no second thought.
	PredictPending(ctx context.Context, pending *Sentence, decided int) (Prediction, error)
	// CutChunk gives the breaks, pauses and accents of the first words of the last
	// look as one chunk, and goes on to the words after them.
	CutChunk(ctx context.Context, words int, endsSentence bool) (Prediction, error)
}
