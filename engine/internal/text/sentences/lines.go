package sentences

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// Widths of lines, in characters.
const (
	listWidth    = 20  // a shorter line is an entry in a list
	narrowWidth  = 36  // prose is seldom wrapped narrower
	verseWidth   = 50  // nor is a line of verse often longer
	widestColumn = 120 // prose is seldom wrapped wider
)

// layout follows the lines of a paragraph.
type layout struct {
	ended   int  // the width of the line that has ended
	wrapped int  // the width of the line before, if a sentence ran on from it
	listing bool // The line before ended in a break, as an entry of a list does.
}

// atLineEnd tells a line that the writer ended from one that was wrapped. Apart
// says that markup or emoji set the lines apart.
func (c *place) atLineEnd(l layout, apart bool) reading.Boundary {
	needed := l.ended + utf8.RuneCountInString(c.next.Core)
	// "these" may introduce a list, and no writer wraps so short a line.
	introduces := needed < listWidth && c.word.Class(c.Language) == lang.Determiner && len(c.word.Core) > len("the")
	if c.next.Capital() && l.ended <= verseWidth && l.wrapped == 0 && strings.ContainsAny(c.word.Tail, ",;") && !c.nextIsI() {
		return reading.Major // a line of verse, or of an address
	}
	if c.namesSpeaker(l) {
		return reading.Sentence
	}
	if c.word.Dangles(c.Language) && !introduces || strings.ContainsAny(c.word.Tail, ",;-–—") {
		return reading.NoBoundary
	}
	if c.next.Lower() {
		if c.word.Tail == ":" || c.endsEntry(l, needed) {
			return reading.Major
		}
		return reading.NoBoundary
	}
	apart = apart || l.wrapped == 0 && c.next.Tail == ":" && c.next.Capital()
	short := needed < narrowWidth
	if l.wrapped > 0 {
		short = needed < l.wrapped*2/3
	}
	if apart || short || l.ended > widestColumn || l.wrapped == 0 && !c.allCapitals && !c.nextIsI() && c.next.Lead == "" && c.opener() {
		return reading.Sentence
	}
	return reading.NoBoundary
}

// namesSpeaker knows the line of a play that says who speaks, even if the name is
// also a function word, as "WILL" and "May" are.
func (c *place) namesSpeaker(l layout) bool {
	if c.word.Tail != "" || !c.word.Capital() || c.next.Lower() || c.next.Numeric() || l.wrapped > 0 || l.ended > listWidth {
		return false
	}
	class := c.word.Class(c.Language)
	if alone := l.ended == utf8.RuneCountInString(c.word.Core)+1; class == lang.Auxiliary && alone {
		return true
	}
	return len(c.word.Core) > 1 && !c.word.HasLower() && !c.before.HasLower() && (c.next.HasLower() || c.nextIsI()) && class != lang.Determiner
}

// atChatLineEnd judges one in a model's reply, which is never wrapped.
func (c *place) atChatLineEnd() reading.Boundary {
	if strings.ContainsAny(c.word.Tail, ",;") {
		return reading.Major
	}
	return reading.Sentence
}

// endsEntry knows a line of a list that has no bullets and no capitals.
func (c *place) endsEntry(l layout, needed int) bool {
	switch {
	case c.next.Dangles(c.Language) && (!l.listing || c.next.Class(c.Language) != lang.Determiner):
		return false
	case l.wrapped > 0:
		return needed < min(listWidth, l.wrapped*2/3)
	}
	return needed < listWidth || l.ended <= listWidth*3/4 || needed < narrowWidth && (l.listing || chars.ShapeOf(c.first).Lower())
}

// atCueEnd judges the end of a subtitle's line, which is short wherever it ends.
func (c *place) atCueEnd() reading.Boundary {
	if c.word.Tail == "" && !c.word.Dangles(c.Language) && !c.allCapitals && !c.nextIsI() && c.opener() {
		return reading.Sentence
	}
	return reading.NoBoundary
}

// atEmoji lets an emoji stand for a full stop, as it often does.
func (c *place) atEmoji() reading.Boundary {
	switch {
	case c.word.Dangles(c.Language) || !unicode.IsUpper(chars.First(c.next.Core)):
		return reading.NoBoundary
	case c.word.Tail == "" && c.opener():
		return reading.Sentence
	case c.word.Class(c.Language) == lang.Content && c.freshCapital():
		return reading.Major
	}
	return reading.NoBoundary
}

// spansBlankLine says whether the held word's sentence goes on with next.
func (s *Stage) spansBlankLine(held *words.Word, gap *words.Gap, following *words.Word) bool {
	if gap.Boundary != reading.NoBoundary || following.Marks > 0 {
		return false
	}
	if held.Subtitle {
		return true
	}
	word, next := chars.ShapeOf(held.Text), chars.ShapeOf(following.Text)
	class := word.Class(s.Language)
	if word.Dangles(s.Language) && word.Lower() {
		cutOff := class == lang.Determiner && len(word.Core) <= len("the") || gap.Width >= narrowWidth && !s.list.inItem
		cutOff = cutOff || s.Language.Writing.Role(word.Core)&lang.Coordinator != 0 || word.Core == s.Language.Writing.DateLink
		return next.Lower() || cutOff && chars.IsAlphanumeric(chars.First(next.Core)) && next.Tail != "." && !next.Opens(s.Language, false)
	}
	// A title is short, and a writer who uses no capitals starts a paragraph without one.
	const longestTitle = 3
	unfinished := s.count > longestTitle || s.count > 1 && word.Lower() && (word.Tail == "," || next.Dangles(s.Language) || next.Inflected(s.Language))
	return next.Lower() && next.Tail != ")" && unfinished && !chars.ShapeOf(s.opening[0]).Lower() && !s.list.inItem && !gap.Styled
}
