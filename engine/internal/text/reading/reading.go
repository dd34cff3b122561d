// Package reading holds what a caller says of a text, and what is said back of
// the parts that go unspoken. Every stage may import it.
package reading

import (
	"fmt"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/identify"
)

// Options say how to read text.
type Options struct {
	Language *lang.Language
	// Identifier, if not nil, tells each paragraph's language. Language is then the
	// one to expect.
	Identifier *identify.Model

	Format  Format
	Choices Choices
	// Plain keeps as text what is otherwise not spoken, such as Markdown and emoji.
	// Markup for a synthesizer keeps its meaning, unless the Format is Literal.
	Plain bool
	// ForVoice keeps inline tags and formulas whole, and lets a sentence go on
	// over a blank line. A corpus is read without, so that its labels fit its words.
	ForVoice bool
	// Lines makes each non-empty line one sentence.
	Lines bool
	// OneSentence makes all the input one sentence.
	OneSentence bool
	// Previews asks for an early look at each word as soon as it is whole, and for
	// a sentence that has plainly ended to be settled at once.
	Previews bool
}

// Format is what a text is written in.
type Format uint8

// The formats.
const (
	Auto Format = iota
	Chat
	Markdown
	HTML
	Subtitles
	Literal
)

var formatNames = []string{"auto", "chat", "markdown", "html", "subtitles", "literal"}

// ParseFormat takes the empty name for Auto.
func ParseFormat(name string) (Format, error) {
	i := slices.Index(formatNames, name)
	if i < 0 && name != "" {
		return Auto, fmt.Errorf("%.40q is not known: use %s", name, oneOf(formatNames))
	}
	return Format(max(i, 0)), nil
}

// Reason says why a part of the input is not spoken.
type Reason uint8

// The reasons. A caller may skip or keep those from Code on.
const (
	Markup     Reason = iota // tags, Markdown's marks and a terminal's codes
	Hidden                   // comments, scripts and the like
	Cue                      // a subtitle's numbers, times and headers
	PageNumber               // or an e-book's mark for one
	Separator                // a rule, or the ornament between two scenes
	Code
	LinkAddress
	Note
	Action
	FrontMatter
	RubyBase
	RubyReading
	Reasoning
	Citation
	Emoji
)

var reasonNames = []string{
	"markup", "hidden", "cues", "page-numbers", "separators",
	"code", "link-addresses", "notes", "actions", "front-matter", "ruby-base", "ruby-reading", "reasoning", "citations", "emoji",
}

func (r Reason) String() string { return reasonNames[r] }

// Span is a half-open range of all the input, in bytes.
type Span struct{ Start, End int }

// Skip is a part of the input that is not spoken.
type Skip struct {
	Span
	Reason Reason
}

// Choices are the kinds that a caller has named. The zero value names none.
type Choices struct{ skipped, kept uint32 }

// ParseChoices reads a list such as "code,actions,-notes", where a minus keeps.
func ParseChoices(list string) (Choices, error) {
	var c Choices
	for entry := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		name, keep := strings.CutPrefix(entry, "-")
		kind := slices.Index(reasonNames, name)
		switch {
		case kind < int(Code):
			return c, fmt.Errorf("%.40q is not known: use %s, with a minus before a kind to keep", entry, oneOf(reasonNames[Code:]))
		case keep:
			c.kept |= 1 << kind
		default:
			c.skipped |= 1 << kind
		}
		if c.kept&c.skipped != 0 {
			return c, fmt.Errorf("%s is both skipped and kept", name)
		}
	}
	return c, nil
}

// Named says that the caller asked to skip a kind.
func (c Choices) Named(kind Reason) bool { return c.skipped&(1<<kind) != 0 }

// Skips says whether a kind goes unspoken, by the caller's word or by default.
func (c Choices) Skips(kind Reason) bool {
	switch {
	case c.Named(kind):
		return true
	case c.kept&(1<<kind) != 0:
		return false
	case kind == RubyReading: // One of the two is spoken.
		return !c.Named(RubyBase)
	}
	return kind != Code && kind != Action && kind != RubyBase
}

func oneOf(names []string) string {
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}
