package construct

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// Context is all that a recognizer may know beside the text ahead.
type Context struct {
	reading.Options
	Seen
	Markdown Markdown
	Behind   Behind
}

// Evidence is a set of the formats that a turn has shown itself to be in.
type Evidence uint8

// The evidence.
const (
	Page Evidence = 1 << iota // It is a whole page of HTML.
	Subtitles
	WebVTT
	Prolog // An XML declaration came first.
)

// Seen is what the lexer remembers.
type Seen struct {
	Evidence Evidence
	// Open names the elements that await their end tags, the outermost first.
	Open []string
	// Mentioned is the last element that the text spoke of.
	Mentioned string
	// Before is the character before this place, markup or not, or 0 at the start.
	Before rune
	// Begun says that some text has come, so that no document may start.
	Begun bool
	// LineStart says that only markup has come on this line.
	LineStart bool
	// FormFeed says that one has come since the last text.
	FormFeed bool
	// Doubted says that a tentative region from here has been found not to end.
	Doubted bool
	// Document says that a <speak> is open.
	Document bool
}

// Markdown is what the stage of that name has open.
type Markdown struct {
	// Fence is the mark that opened a block of code, and Code the number of
	// backticks that opened a span of it.
	Fence string
	Code  int
	// Emphasis is the length of the innermost open run of each of EmphasisMarks,
	// and AllEmphasis that of them all.
	Emphasis, AllEmphasis [len(EmphasisMarks)]int
	// Links counts the open links, and Label is the text of the innermost, if that is known.
	Links                      int
	Label                      string
	Heading, Item, Row, Quoted bool
	// AfterText says that the line before had some, and was in no list or table.
	AfterText  bool
	AfterBlank bool
}

// EmphasisMarks gives the order of Markdown.Emphasis.
const EmphasisMarks = "*_~"

// Behind is the spoken text before this place.
type Behind struct {
	// Run is the end of the text since the last space, and Word the word before that.
	Run, Word string
	// Address says that Run is part of one.
	Address bool
	// The rest is what has come since Word.
	Spaced, NewLine, Blank, Item bool
	Boundary                     reading.Boundary
}

// IsPage says that all is HTML, so that no tag is in doubt and nothing is Markdown.
func (c *Context) IsPage() bool { return c.Format == reading.HTML || c.Evidence&Page != 0 }

// IsOpen says whether an element awaits its end tag.
func (s *Seen) IsOpen(name string) bool { return slices.Contains(s.Open, name) }

func (c *Context) inSubtitles() bool {
	return c.Format == reading.Subtitles || c.Evidence&Subtitles != 0
}

// previous is the word before this place on its line, if there is one, and
// whether it touches the place.
func (c *Context) previous() (word chars.Shape, glued bool) {
	b := &c.Behind
	if word = chars.ShapeOf(b.Run); word.Core != "" {
		return word, true
	}
	if b.NewLine || b.Word == "" || b.Boundary >= reading.Sentence {
		return chars.Shape{}, false
	}
	word = chars.ShapeOf(b.Word)
	word.Tail += b.Run
	return word, !b.Spaced
}

// touching is the spoken character just before this place, or a space.
func (c *Context) touching() rune {
	switch b := &c.Behind; {
	case b.Run != "":
		return chars.Last(b.Run)
	case b.Spaced || b.Word == "" || b.Boundary != reading.NoBoundary:
		return ' '
	}
	return chars.Last(c.Behind.Word)
}

// midSentence says that the words before this place are plainly no whole sentence.
func (c *Context) midSentence() bool {
	word, _ := c.previous()
	return word.Core != "" && !strings.ContainsAny(word.Tail, `.!?…:"”：`+chars.WideStops)
}

// awaited says that the word before this place needs what stands here, as in "see [4]".
func (c *Context) awaited() bool {
	word, glued := c.previous()
	return word.Core != "" && word.Tail == "" && !glued &&
		(word.Dangles(c.Language) || c.Language.Writing.Role(word.Core)&(lang.Label|lang.Opener) != 0)
}
