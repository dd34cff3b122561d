// Package words gathers text into words. It gives each its punctuation, its tags
// and what was skipped before it, and notes what stands between it and the next.
package words

import (
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// Word is a word or, inside this package, punctuation that stands alone.
type Word struct {
	// Text is as written, with its punctuation and without markup.
	Text string
	reading.Span
	// Markup is set once the word is finished, and nil if it has none.
	Markup *Markup
	// Marks is the length of the punctuation that stood alone before it.
	Marks int
	// Wrapped is the width of the line that ended inside it, if one did.
	Wrapped int

	Literal  bool // It ends in a formula or a sealed element.
	Fenced   bool // It is in a block of code.
	Subtitle bool
	// Enclosed says that a quotation or a parenthesis is open after it.
	Enclosed bool
	// Together says that it is in a stretch whose words belong in one phrase.
	Together bool

	spaced bool // from what comes before it on its line
	// verbatim counts the last bytes of Text that stand so in the input.
	verbatim int
	tags     []carriedTag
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
	// Skipped is what is not spoken between the end of the last word and the end of this.
	Skipped []reading.Skip
}

// Gap is what has come since a word.
type Gap struct {
	// Width is that of the word's line in characters, if NewLine.
	Width    int
	Request  reading.Request
	Boundary reading.Boundary

	Space    bool
	NewLine  bool
	Indented bool
	Blank    bool // by a line that may not end the sentence
	Emoji    bool
	Styled   bool // by emphasis
	Caption  bool // The word ends an image's text.
	Item     bool // A list item starts.
	Heading  bool // The word ends one.
	Scene    bool // A rule or an ornament stands here.
	Tagged   bool // by a tag, or by the edge of a unit
	Together bool // Both words are in one stretch that belongs in one phrase.
	Released bool // The word has been given to Sink.End already.

	hyphenated   bool // by a soft hyphen
	opensHeading bool
}

// OnlySpace knows the usual gap.
func (g *Gap) OnlySpace() bool { return *g == Gap{Space: true} }

// parted says that the words stand apart even if no space does.
func (g *Gap) parted() bool { return g.Boundary != reading.NoBoundary || g.Request.Made }

// Sink is the next stage. It must not keep a pointer that it is given.
type Sink interface {
	// Join gives a finished word, which has no Text before a turn's first, and a
	// look at the next, which may yet grow.
	Join(word *Word, gap *Gap, next *Word)
	// End gives a word as the last of its sentence.
	End(word *Word, gap *Gap)
	// Alone gives markup, a pause or a change of scene that no word could take.
	Alone(markup *Word, gap *Gap)
	// Restart forgets all before it.
	Restart()

	// EndsBefore is all that this stage knows of the next: whether the word ends
	// its sentence whatever comes after next. That is a space, the first letter after
	// one, or 0 for anything at all.
	EndsBefore(word *Word, next rune) bool
}
