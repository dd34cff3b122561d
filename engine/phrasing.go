package engine

import (
	"cmp"
	"strings"
)

// Break is the strength of the juncture after a word.
type Break uint8

// The breaks, weakest first.
const (
	NoBreak Break = iota
	MinorBreak
	MajorBreak
	SentenceBreak
)

// String gives the break's name in the corpus format.
func (b Break) String() string {
	if b > SentenceBreak {
		return "_"
	}
	return [...]string{"none", "minor", "major", "sentence"}[b]
}

// Span is a half-open range of the input, in bytes.
type Span struct {
	Start, End int
}

// Word is a spoken word and the juncture after it.
type Word struct {
	// Text is as written, with its punctuation and without markup.
	Text string
	// TaggedText is Text with the inline tags that the word owns, as written:
	// "[laughs] Well," or "<spell>AB1</spell>.". It is empty if the word owns none.
	TaggedText string
	// SSML is the word with its markup as a piece of SSML, whose elements may
	// start and end in other words. For a <speak> document, the pieces add up to
	// the document. It is empty if there is no markup.
	SSML  string
	Span  Span
	Break Break
	// Glued says that the next word follows with no space, as in "key—not".
	Glued bool
	// PauseRequested says that the caller asked for PauseMS, so it should not be left
	// to the voice. It comes from a <break> in the input, unless PauseConfigured.
	PauseRequested bool
	// PauseConfigured says that it comes from Config.Pauses, or from a scene break.
	PauseConfigured bool
	// PauseMS is the silence after the word.
	PauseMS int
	// PBreak is the probability of a minor break or a stronger one, and PMajor
	// of a major break or a stronger one. See Phrasing.HasProbabilities.
	PBreak, PMajor float64
	// PAccent is the probability that the word is prominent. See Phrasing.HasAccents.
	PAccent float64
}

// Phrasing is a phrased sentence or, for live text, one major phrase of a
// sentence, or short sentences that Live.JoinBelowWords joined.
// It has at least one word, and the last has a major or sentence break.
//
// Markup with no word to belong to, such as a last "[laughs]" or a <break> after
// a question that was already given out, comes as one word whose Text is empty.
type Phrasing struct {
	// Span is the input that this answers. For running text it starts where
	// the one before ended.
	Span          Span
	Words         []Word
	EndsParagraph bool
	// OpenTags are the start tags of the caller's elements that are open where
	// this begins.
	OpenTags string
	// Skipped are the parts of Span that are not spoken, in order.
	Skipped []Skipped

	HasProbabilities  bool
	HasAccents        bool
	HasLogProbability bool
	// LogProbability ranks phrasings. Unless Config.Seed is set, the default
	// model's includes its decision bonuses, which ModelLogProbability leaves out.
	LogProbability, ModelLogProbability float64
	// Fallback says that the language has no model of its own, so Unicode's
	// rules and punctuation made this phrasing.
	Fallback bool
	// Language is the code of the one that AutoLanguage chose, and otherwise empty.
	Language string
	// LikelyLanguage is set once in a text that is read as English but plainly is
	// not. It is the code of the language that the text looks like.
	LikelyLanguage string
	// Alternatives are the Config.NBest best phrasings, best first.
	Alternatives []Alternative
}

// Alternative is one way to phrase a sentence.
type Alternative struct {
	Breaks         []Break // one a word
	LogProbability float64
}

// Phrase is a run of words that ends in a break.
type Phrase []Word

// Text is what to hand to a synthesizer: the words with their inline tags.
func (p Phrasing) Text() string { return Phrase(p.Words).Text() }

// MajorPhrases cuts the words at major and sentence breaks.
func (p Phrasing) MajorPhrases() []Phrase { return Phrase(p.Words).cut(MajorBreak) }

// MinorPhrases cuts the words at every break.
func (p Phrase) MinorPhrases() []Phrase { return p.cut(MinorBreak) }

// Text is what to hand to a synthesizer: the words with their inline tags.
func (p Phrase) Text() string {
	size := len(p)
	for i := range p {
		size += len(p[i].Text) + len(p[i].TaggedText)
	}
	var text strings.Builder
	text.Grow(size)
	for i := range p {
		if i > 0 && !p[i-1].Glued {
			text.WriteByte(' ')
		}
		text.WriteString(cmp.Or(p[i].TaggedText, p[i].Text))
	}
	return text.String()
}

func (p Phrase) cut(level Break) []Phrase {
	var phrases []Phrase
	start := 0
	for i := range p {
		if p[i].Break >= level || i == len(p)-1 {
			phrases = append(phrases, p[start:i+1:i+1])
			start = i + 1
		}
	}
	return phrases
}
