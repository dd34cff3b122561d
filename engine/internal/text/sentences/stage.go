// Package sentences decides what kind of boundary follows each word: none, a
// break that the layout calls for, or the end of a sentence or a paragraph.
package sentences

import (
	"strings"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// Settled is a word and the juncture after it.
type Settled struct {
	Text string
	reading.Span
	Markup *words.Markup
	// Next is the text of the word after it, or empty.
	Next string
	Gap  words.Gap
	// Boundary is that of the Gap or, if it is stronger, what the words show.
	Boundary reading.Boundary
	// Open says that the words showed no boundary, and Numbers that the word is the
	// number of the item that Next begins.
	Open, Numbers bool
}

// Sink is the next stage. It must not keep a pointer that it is given.
type Sink interface {
	Settle(*Settled)
	// Preview gives an early look at a word, if Options.Previews.
	Preview(text string)
	// Bound is all that this stage knows of the next: whether two words belong to
	// one name, date or quantity.
	Bound(word, next string) bool
}

// Stage is a words.Sink.
type Stage struct {
	reading.Options
	next      Sink
	segmenter *segment.Model

	before    string          // the word before the held one in its sentence
	opening   segment.Opening // of the sentence
	count     int             // words in the sentence, with the held one
	begun     bool            // a sentence of this turn has ended
	dialogue  bool            // a dash has opened speech on this line
	emphasis  emphasis
	inTitle   bool // The held word and the next are in one.
	layout    layout
	list      list
	quotation []Settled
	settled   Settled
}

var segmenters = shipped.PerLanguage(segment.ID, segment.New)

// segmenterOf gives the rules to a language that has no segmenter.
func segmenterOf(language *lang.Language) *segment.Model {
	if !language.Offers(segment.ID) {
		return segment.Rules
	}
	model, err := segmenters(language.Code) // The engine has opened it before it reads.
	if err != nil {
		return segment.Rules
	}
	return model
}

// Start begins a turn.
func (s *Stage) Start(options reading.Options, next Sink) {
	*s = Stage{Options: options, next: next, segmenter: segmenterOf(options.Language)}
}

// SetLanguage reads the words to come in another language.
func (s *Stage) SetLanguage(language *lang.Language) {
	s.Language, s.segmenter = language, segmenterOf(language)
}

// Restart forgets the text so far.
func (s *Stage) Restart() { *s = Stage{Options: s.Options, next: s.next, segmenter: s.segmenter} }

// Join settles a word, unless it has been, and begins the next.
func (s *Stage) Join(held *words.Word, gap *words.Gap, next *words.Word) {
	if held.Wrapped > 0 {
		s.layout.wrapped = held.Wrapped
	}
	s.inTitle = s.emphasis.follow(s.Language.Writing, held.Text, gap, next.Text)
	if gap.OnlySpace() && runsOn(held.Text) && !mayOpenItem(next.Text) && !s.endsUnmarked(held, next.Text) {
		s.settle(held, gap, next.Text, reading.NoBoundary)
		s.send()
	} else {
		s.meet(held, gap, next)
	}
	if len(s.quotation) > 0 {
		s.seekSpeaker(chars.ShapeOf(next.Text))
	}
	if s.before = held.Text; s.count == 0 {
		s.before = ""
	}
	if s.count == 0 {
		s.followDialogue(gap, next)
	}
	if s.count < len(s.opening) {
		s.opening[s.count] = chars.Head(next.Text)
	}
	s.count++
	if s.Previews {
		s.next.Preview(next.Text)
	}
}

// runsOn knows the usual word, which has no mark that ends a sentence.
func runsOn(word string) bool {
	word = strings.TrimSuffix(word, ",")
	return word != "" && chars.IsASCIILetter(rune(word[len(word)-1]))
}

func mayOpenItem(word string) bool {
	last := word[len(word)-1]
	return word[0] >= utf8.RuneSelf || (last == '.' || last == ')') && len(word) <= len("100.)")
}

// meet takes any juncture but the usual one.
func (s *Stage) meet(held *words.Word, gap *words.Gap, next *words.Word) {
	if gap.Blank && !s.spansBlankLine(held, gap, next) {
		gap.Boundary = reading.Paragraph
	}
	s.layout.ended = gap.Width
	numbered := s.numbersItem(held.Text, gap, next)
	found := reading.Paragraph
	if gap.Released {
		found = reading.Sentence
	} else if held.Text != "" {
		found = s.judge(held, gap, next.Text, numbered)
		s.conclude(held, gap, next.Text, found)
	}
	if gap.NewLine {
		s.layout.listing = found == reading.Major
	}
	if found = max(found, gap.Boundary); found >= reading.Sentence {
		s.count, s.layout.wrapped, s.begun = 0, 0, s.begun || held.Text != ""
	} else if gap.NewLine && found == reading.NoBoundary && gap.Width >= listWidth {
		s.layout.wrapped = gap.Width
	}
	s.list.follow(gap, found, numbered)
}

// conclude sends the word, unless a speaker's name may yet take back its sentence end.
func (s *Stage) conclude(held *words.Word, gap *words.Gap, next string, found reading.Boundary) {
	s.settle(held, gap, next, found)
	s.settled.Numbers = s.numberBefore(held.Text, next)
	if s.settled.Boundary >= reading.Sentence && s.ForVoice && gap.Boundary == reading.NoBoundary && !gap.NewLine && endsQuotedCry(held.Text) {
		s.endQuotation()
		s.quotation = append(s.quotation, s.settled)
	} else {
		s.send()
	}
}

// settle fills in s.settled. Found is what the words show.
func (s *Stage) settle(held *words.Word, gap *words.Gap, next string, found reading.Boundary) {
	level := max(gap.Boundary, found)
	if s.OneSentence || s.Lines {
		if found >= reading.Sentence && !gap.NewLine {
			level = gap.Boundary
		}
		level = min(level, reading.Major)
	}
	t := &s.settled
	t.Text, t.Span, t.Markup, t.Next, t.Gap = held.Text, held.Span, held.Markup, next, *gap
	t.Gap.Together = gap.Together || s.inTitle
	t.Boundary, t.Open, t.Numbers = level, found == reading.NoBoundary, false
}

// End settles a word as the last of its sentence.
func (s *Stage) End(held *words.Word, gap *words.Gap) {
	s.settled = Settled{Text: held.Text, Span: held.Span, Markup: held.Markup, Gap: *gap, Boundary: max(gap.Boundary, reading.Sentence)}
	s.send()
	s.endQuotation()
}

// Alone passes on what has no word.
func (s *Stage) Alone(markup *words.Word, gap *words.Gap) { s.End(markup, gap) }
