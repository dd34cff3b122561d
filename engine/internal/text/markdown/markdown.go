// Package markdown follows the blocks and spans that Markdown's marks open and
// close. It passes each mark on as a skip, with the break that it calls for, and
// says of the rest whether it is code.
package markdown

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/lex"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// Sink is the next stage. It gets no construct of a kind that is Markdown's own.
type Sink interface {
	Text(*lex.Text, Setting) error
	Space(Setting)
	LineEnd(blank bool)
	Construct(*lex.Lexeme) error
	// Mark is structure that no character stands for.
	Mark(reading.Boundary, construct.Effect)
	Source(at reading.Span, kept string)
	Behind() construct.Behind
}

// Setting is a set of the things that are true of the place of some text or a space.
type Setting uint8

// The settings.
const (
	Code     Setting = 1 << iota // in a span or a block of it
	Fenced                       // in a block
	Enclosed                     // in a link, a row or a span of code, which no sentence end closes
	Indent                       // before all else on its line
)

// Stage is a lex.Sink.
type Stage struct {
	next     Sink
	skipCode bool

	fence       string
	fenceQuoted bool
	table       bool // since its rule
	line, last  line
	spans       spans
}

type line struct {
	touched  bool // by anything but spaces
	begun    bool // by more than the marks of blocks
	quoted   bool
	item     bool
	numbered bool // as in "1. ## Pack"
	heading  bool
	row      bool
	blank    bool
}

// Start begins a turn.
func (s *Stage) Start(options reading.Options, next Sink) {
	*s = Stage{next: next, skipCode: options.Choices.Skips(reading.Code)}
}

// Markdown is what is open now.
func (s *Stage) Markdown() construct.Markdown {
	m, last := s.spans.state(), s.last
	m.Fence, m.Quoted = s.fence, s.fenceQuoted
	m.Heading, m.Item, m.Row = s.line.heading, s.line.item, s.line.row || s.table
	m.AfterBlank = last.blank
	m.AfterText = last.begun && !last.item && !last.heading && !last.row && last.quoted == s.line.quoted && !s.line.item && !s.line.begun
	return m
}

// Behind comes from the next stage.
func (s *Stage) Behind() construct.Behind { return s.next.Behind() }

// Source is passed on.
func (s *Stage) Source(at reading.Span, kept string) { s.next.Source(at, kept) }

func (s *Stage) setting() (setting Setting) {
	switch {
	case s.fence != "":
		return Code | Fenced
	case s.spans.code > 0:
		return Code | Enclosed
	case s.line.row || len(s.spans.links) > 0:
		return Enclosed
	}
	return 0
}

// Text is passed on, unless it is code that is to be skipped.
func (s *Stage) Text(t *lex.Text) error {
	s.line.touched, s.line.begun = true, true
	if s.skipCode && s.fence != "" {
		return s.next.Construct(&lex.Lexeme{Found: construct.Found{Kind: construct.Skip, Reason: reading.Code}, Span: t.Span})
	}
	return s.next.Text(t, s.setting())
}

// Space is passed on.
func (s *Stage) Space() {
	setting := s.setting()
	if !s.line.touched {
		setting |= Indent
	}
	s.next.Space(setting)
}

// LineEnd closes what a line holds.
func (s *Stage) LineEnd(paragraph bool) {
	l := s.line
	l.blank = s.fence == "" && !l.touched
	switch {
	case l.heading:
		s.next.Mark(reading.Paragraph, construct.EndsHeading)
	case paragraph, s.fence == "" && l.quoted && !l.begun:
		s.next.Mark(reading.Paragraph, 0)
	case l.row || s.fence != "":
		s.next.Mark(reading.Sentence, 0)
	}
	if s.spans.code = 0; l.blank || l.heading || l.row || paragraph {
		s.spans.reset()
	}
	s.last, s.line, s.table = l, line{}, s.table && l.row
	s.next.LineEnd(l.blank)
}

// Construct turns a mark of Markdown into a skip, and passes on any other as it is.
func (s *Stage) Construct(x *lex.Lexeme) error {
	s.line.touched = true
	switch x.Kind {
	case construct.ListNumber:
		if x.Effects&construct.StartsHeading != 0 {
			s.next.Mark(reading.Paragraph, construct.StartsHeading)
		}
		s.line.numbered, s.line.item = true, true
		return s.next.Text(&lex.Text{Text: x.Text, Span: x.Span}, 0)
	case construct.Heading, construct.Bullet, construct.Quote, construct.Underline, construct.TableRule, construct.Pipe, construct.Fence:
		s.block(x)
		x.Kind = construct.Skip
	case construct.Backticks, construct.Opener, construct.Closer, construct.LinkStart, construct.LinkEnd:
		s.spans.follow(x)
		x.Kind = construct.Skip
	case construct.Unit:
		s.line.begun = true
	default:
		if x.Boundary == reading.Paragraph {
			s.spans.reset()
			s.line.begun = false
		}
	}
	return s.next.Construct(x)
}

// block gives the mark of one its break.
func (s *Stage) block(x *lex.Lexeme) {
	l := &s.line
	switch x.Kind {
	case construct.Heading:
		l.heading, x.Boundary, x.Effects = true, reading.Paragraph, construct.StartsHeading
	case construct.Bullet:
		l.item, x.Effects = true, construct.StartsItem
		s.spans.reset()
	case construct.Quote:
		if l.quoted = true; !s.last.quoted {
			x.Boundary = reading.Sentence
		}
	case construct.Underline:
		x.Boundary, x.Effects = reading.Paragraph, construct.EndsHeading
	case construct.TableRule:
		l.row, s.table, x.Boundary = true, true, reading.Sentence
	case construct.Pipe:
		if l.row, x.Boundary = true, reading.Major; !l.begun {
			x.Boundary = reading.Sentence
		}
	default:
		if s.fence == "" {
			s.fence, s.fenceQuoted = strings.Clone(x.Text), l.quoted
		} else {
			s.fence, s.fenceQuoted = "", false
		}
		l.begun, x.Boundary = false, reading.Paragraph
		if s.spans.reset(); s.skipCode {
			x.Reason = reading.Code
		}
	}
	if l.numbered && !l.begun { // The number stays with its item.
		x.Boundary, x.Effects = reading.NoBoundary, 0
	}
}
