// Package text turns bytes into sentences of words, incrementally.
package text

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// MaxWordBytes is the length of the longest word.
const MaxWordBytes = 8192

// MaxPauseMS is the length of the longest <break>.
const MaxPauseMS = 60_000

// Token is a spoken word and what the text itself says of the juncture after it.
type Token struct {
	// Text is as written, with its punctuation and without markup.
	Text string
	// Start and End are byte offsets in all the input.
	Start, End int
	// Glued says that the next word follows with no space.
	Glued bool
	// Constraint comes from a <break>, from Markdown structure, or from the
	// word's being inside a date, a name or a quantity.
	Constraint prosody.Constraint
	// PauseMS is the length of the caller's <break>, if PauseRequested.
	PauseMS        int
	PauseRequested bool

	EndsSentence  bool
	EndsParagraph bool // implies EndsSentence
	// EndsHeading says that the paragraph is a heading, and EndsScene that a rule or
	// an ornament follows it. Each implies EndsParagraph. In live text the ornament
	// may come after the word has gone: then a token with no Text has EndsScene.
	EndsHeading, EndsScene bool

	// Markup is nil for a word with none. A token with no Text is markup or a
	// pause that no word could take. It comes between sentences.
	Markup *Markup

	// Preview marks an early look at a word whose juncture is not yet settled.
	// Only Text is set. Settled tokens cover the same words later.
	Preview bool
}

// Markup is what a word owns beside its text.
type Markup struct {
	// TaggedText is the word with its inline tags as written, or empty.
	TaggedText string
	// SSML is the same as XML or, in a <speak> document, the word's share of that.
	SSML string
	// OpenTags are the start tags of the elements that are open before the word.
	OpenTags *ssml.Open
	// Unpunctuated says that the word ends in a formula or a sealed element, whose
	// last marks are part of it.
	Unpunctuated bool
	// Skipped is what is not spoken between the end of the last token and the end of this.
	Skipped []reading.Skip
}

// Options say how to read text.
type Options struct {
	Language *lang.Language
	Format   reading.Format
	Choices  reading.Choices
	// Plain keeps as text what is otherwise not spoken, such as Markdown and emoji.
	Plain bool
	// ForVoice keeps inline tags and formulas whole, and lets a sentence go on
	// over a blank line. A corpus is read without, so that its labels fit its words.
	ForVoice bool
	// Lines makes each non-empty line one sentence.
	Lines bool
	// OneSentence makes all the input one sentence.
	OneSentence bool
	// Previews asks for a Preview token as soon as the space after a word
	// arrives, and for a sentence that has plainly ended to be settled at once.
	Previews bool

	segmenter *segment.Model
}

// Skipped gives, after a flush, what is not spoken after the last token.
func (s *Scanner) Skipped() []reading.Skip { return nil }
