// Package lex cuts input that comes in pieces into text, spaces, line ends and
// constructs. Where a construct may start, it waits until enough has come to tell.
// Text may be passed on in any pieces, but all else is the same however the input was cut.
package lex

import (
	"fmt"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// Text is some of what is spoken. It holds no space.
type Text struct {
	Text string
	reading.Span
	// Spaced says that a space follows, for which there is no call of Sink.Space.
	Spaced bool
	// Simple says that it is all ASCII letters and digits, but for a last comma or full stop.
	Simple bool
	// Single says that it is one character that is invisible, or of a script with no
	// spaces, or a pause that needs none. Such characters always come alone.
	Single bool
}

// Lexeme is a construct at its place in the input.
type Lexeme struct {
	construct.Found
	reading.Span
}

// Sink is the next stage. It must not keep a pointer that it is given.
type Sink interface {
	Text(*Text) error
	Space()
	// LineEnd says whether the line's end is that of a paragraph too.
	LineEnd(paragraph bool)
	Construct(*Lexeme) error
	// Source comes before each of those inside a <speak> document, with what the
	// document is to hold in its place.
	Source(at reading.Span, kept string)

	// Markdown and Behind are all that the lexer knows of later stages.
	Markdown() construct.Markdown
	Behind() construct.Behind
}

// Lexer reads one turn: the text up to a flush.
type Lexer struct {
	sink    Sink
	context construct.Context
	// pending is the end of the input, which cannot be read until more has come.
	// It starts at offset at.
	pending string
	at      int
	lines   int
	block   block

	text   Text
	lexeme Lexeme
}

// Position is how far a lexer has come in all the input.
type Position struct{ Offset, Lines int }

// Start begins a turn.
func (l *Lexer) Start(options reading.Options, sink Sink, from Position) {
	*l = Lexer{sink: sink, at: from.Offset, lines: from.Lines}
	l.context.Options, l.context.LineStart = options, true
}

// Resume puts a lexer that has just started inside a document, a reasoning block or both.
func (l *Lexer) Resume(document bool, reasoning construct.Region) {
	l.context.Document = document
	l.block = block{region: reasoning, reason: reading.Reasoning, erased: true}
}

// Position counts what is pending too.
func (l *Lexer) Position() Position { return Position{l.at + len(l.pending), l.lines} }

// Reasoning opens anew the reasoning block that the lexer is in, or is empty.
func (l *Lexer) Reasoning() string { return l.block.region.Resumes }

// Write reads as much as can be read.
func (l *Lexer) Write(piece string) error {
	l.pending += piece
	return l.located(l.read(goingOn))
}

// Flush reads the rest. If the text has only paused, a reasoning block stays open.
func (l *Lexer) Flush(idle bool) error {
	end := ended
	if idle {
		end = paused
	}
	return l.located(l.read(end))
}

// End gives, after Flush, the offset that was reached, and an error if half a character is left.
func (l *Lexer) End() (int, error) {
	if l.pending != "" {
		return l.at, l.located(notUTF8(l.at))
	}
	return l.at, nil
}

// ending says whether more text can come.
type ending uint8

const (
	goingOn ending = iota
	paused
	ended
)

func (l *Lexer) located(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", l.lines+1, err)
}

func notUTF8(at int) error { return fmt.Errorf("byte %d is not valid UTF-8", at) }

func (l *Lexer) read(end ending) error {
	incomplete := len(l.pending) - chars.Whole(l.pending)
	for {
		var moved bool
		var err error
		switch text := l.pending[:len(l.pending)-incomplete]; {
		case l.block.region.Exists():
			moved, err = l.readBlock(text, end)
		case text != "":
			moved, err = l.step(text, end != goingOn)
		}
		if !moved || err != nil {
			return err
		}
	}
}

// step reads what text starts with, unless it must wait.
func (l *Lexer) step(text string, final bool) (moved bool, err error) {
	c := &l.context
	if !c.LineStart && byteKinds[text[0]] <= markByte {
		return true, l.readText(text)
	}
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r == utf8.RuneError && size == 1:
		return false, notUTF8(l.at)
	case chars.IsSpace(r) && r != '\x1b':
		l.readSpace(r, size)
		return true, nil
	case c.LineStart && chars.IsInvisible(r):
		l.advance(size, text[:size])
		return true, nil
	case c.LineStart || construct.MayStart(text):
		c.Markdown, c.Behind, c.Doubted = l.sink.Markdown(), l.sink.Behind(), l.block.doubts(l.at)
		f := construct.Find(c, text, final)
		if f.Kind == construct.Undecided {
			return false, nil
		}
		// What is not UTF-8 is left to be refused as text.
		if f.Kind != construct.None && utf8.ValidString(text[:f.Len]) {
			return true, l.found(f)
		}
	}
	if r == '\x1b' {
		l.readSpace(' ', size)
		return true, nil
	}
	return true, l.readText(text)
}

// advance passes n bytes, for which a document holds kept.
func (l *Lexer) advance(n int, kept string) reading.Span {
	at := reading.Span{Start: l.at, End: l.at + n}
	if l.context.Document {
		l.sink.Source(at, kept)
	}
	l.pending, l.at = l.pending[n:], at.End
	return at
}

func (l *Lexer) readSpace(r rune, size int) {
	c := &l.context
	l.advance(size, l.pending[:size])
	second := r == '\n' && c.Before == '\r'
	c.Before = r
	switch {
	case !chars.IsLineEnd(r):
		l.sink.Space()
	case second:
	case c.IsPage() && !c.Lines && !c.IsOpen("pre"): // HTML's lines mean nothing.
		l.lines++
		l.sink.Space()
	default:
		l.lines++
		c.LineStart, c.FormFeed = true, c.FormFeed || r == '\f'
		l.sink.LineEnd(r == chars.ParagraphSeparator)
	}
}
