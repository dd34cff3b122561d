// Package construct recognizes all that is not plain text: tags, Markdown's marks,
// citations, formulas and the rest. A recognizer is a pure function of the text
// ahead and of a Context. It says what it found, and later stages act on that.
package construct

import (
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// Kind is what a recognizer found.
type Kind uint8

// The kinds.
const (
	None      Kind = iota
	Undecided      // More text could change the answer.
	Fault          // It is refused, for Found.Err.

	Text  // It says Found.Text, as a part of the word at hand.
	Space // It stands for one.
	Skip  // It is not spoken, for Found.Reason.
	Unit  // It is one word, Found.Text, which may hold spaces.
	Tag   // It is for the synthesizer, and a word will carry it.
	Pause
	SoftHyphen
	Keycap
	DocumentStart // Found.Text is the declaration to go before it.
	DocumentEnd

	// Markdown's marks are passed on as Skip or Text by the stage that follows them.

	Heading
	Bullet
	Quote
	ListNumber // before another mark of a block
	Underline
	TableRule
	Pipe
	Fence
	Backticks
	Opener // of emphasis, whose sign is Found.Text
	Closer
	LinkStart
	LinkEnd
)

// Effect is a set of the things that a construct does to the words around it.
type Effect uint32

// The effects.
const (
	Cuts        Effect = 1 << iota // It ends the word at hand, which may go on after it.
	Seam                           // It Cuts after punctuation.
	Parts                          // It parts two words, but punctuation closes up over it.
	SpaceBefore                    // of a Unit
	SpaceAfter
	Apart    // A major break stands on each side of it, or of what it keeps Together.
	Literal  // The last marks of the Unit are no punctuation.
	Owned    // It is in the last word's share of a document.
	Styled   // It is a mark of emphasis.
	Pictures // It is an emoji, which may stand for a full stop.
	Captions // It starts or ends an image that stands between sentences.
	StartsItem
	StartsHeading
	EndsHeading
	EndsScene
	StartsLine // What follows is read as if it started a line.
	Loosens    // It ends what was kept Together.
)

// Found is a construct at the start of some text.
type Found struct {
	Kind     Kind
	Reason   reading.Reason
	Boundary reading.Boundary // at its start
	Effects  Effect
	Len      int
	// Together is the length, from its start, of the words that belong in one phrase.
	Together int
	Text     string
	Carried  Carried
	Request  reading.Request
	// Rest is what goes unspoken after the first Len bytes, however long it is.
	Rest Region
	// Shows is the evidence of a format that it gives.
	Shows Evidence
	// Opens, Closes and Mentions name an element.
	Opens, Closes, Mentions string
	Err                     error
}

// Carried is markup for a synthesizer.
type Carried struct {
	Written, SSML string
	Kind          ssml.Kind
	// Sound says that it acts where it stands, not on the words after it.
	Sound bool
	// Nests says that its element has an end tag.
	Nests bool
}

func skip(n int, reason reading.Reason, effects Effect) Found {
	if n <= 0 {
		return unsure(n)
	}
	return Found{Kind: Skip, Len: n, Reason: reason, Effects: effects}
}

func mark(kind Kind, n int) Found {
	if n <= 0 {
		return unsure(n)
	}
	return Found{Kind: kind, Len: n}
}

func unit(n int, spoken string, effects Effect) Found {
	return Found{Kind: Unit, Len: n, Text: chars.OneLine(spoken), Effects: effects}
}

// unsure turns a window's answer that is no length into a recognizer's.
func unsure(n int) Found {
	if n == undecided {
		return Found{Kind: Undecided}
	}
	return Found{}
}

func (f Found) at(b reading.Boundary) Found {
	f.Boundary = b
	return f
}
