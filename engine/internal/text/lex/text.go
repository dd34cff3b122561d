package lex

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

type byteKind uint8

const (
	simpleByte byteKind = iota
	markByte
	triggerByte // A construct may start with it.
	spaceByte
	longByte // It is not ASCII.
)

var byteKinds = func() (kinds [256]byteKind) {
	for c := range rune(len(kinds)) {
		switch {
		case c >= utf8.RuneSelf:
			kinds[c] = longByte
		case chars.IsSpace(c):
			kinds[c] = spaceByte
		case construct.Starts(c):
			kinds[c] = triggerByte
		case !chars.IsAlphanumeric(c):
			kinds[c] = markByte
		}
	}
	return kinds
}()

func isSingle(r rune) bool {
	return r >= 0x0589 && (chars.IsUnspaced(r) || chars.IsForeignPause(r) || chars.IsInvisible(r))
}

// readText takes the first character, and those after it that start nothing else.
func (l *Lexer) readText(text string) error {
	last, n := utf8.DecodeRuneInString(text)
	t := &l.text
	t.Single, t.Simple = isSingle(last), byteKinds[text[0]] == simpleByte
	for !t.Single && n < len(text) {
		if kind := byteKinds[text[n]]; kind == simpleByte {
			last = rune(text[n])
			n++
			continue
		} else if kind == spaceByte {
			break
		}
		if c := text[n]; (c == ',' || c == '.') && n+1 < len(text) && text[n+1] == ' ' {
			n++
			break
		}
		r, size := utf8.DecodeRuneInString(text[n:])
		if r == utf8.RuneError && size == 1 || chars.IsSpace(r) || isSingle(r) || construct.Starts(r) && construct.MayStart(text[n:]) {
			break
		}
		last, t.Simple = r, false
		n += size
	}
	t.Text, t.Span = text[:n], reading.Span{Start: l.at, End: l.at + n}
	if t.Spaced = n < len(text) && text[n] == ' '; t.Spaced {
		last = ' '
		n++
	}
	l.advance(n, text[:n])
	l.spoke(last)
	return l.sink.Text(t)
}

func (l *Lexer) spoke(last rune) {
	c := &l.context
	c.Before, c.Begun, c.LineStart, c.FormFeed = last, true, false, false
}

// found passes on a construct, or starts the block that it opens.
func (l *Lexer) found(f construct.Found) error {
	source := l.pending[:f.Len]
	switch {
	case f.Kind == construct.Fault:
		return fmt.Errorf("%#q at byte %d: %w", source, l.at, f.Err)
	case f.Rest.Tentative:
		l.block.hold(f, l.at)
		l.block.held = append(l.block.held, source...)
		l.pending, l.at = l.pending[f.Len:], l.at+f.Len
		return nil
	}
	return l.pass(f)
}

// pass hands on the construct that the pending text starts with.
func (l *Lexer) pass(f construct.Found) error {
	c, source := &l.context, l.pending[:f.Len]
	kept, erased := source, f.Kind == construct.Skip && (f.Effects&construct.Parts != 0 || f.Reason == reading.LinkAddress)
	if erased {
		kept = ""
	} else if f.Kind == construct.Pause && f.Text != "" {
		kept = f.Text
	}
	at := l.advance(f.Len, kept)
	l.lines += strings.Count(source, "\n")
	l.remember(&f, chars.Last(source))
	if f.Rest.Exists() {
		l.block.open(f, erased)
	}

	switch f.Kind {
	case construct.Text:
		l.text = Text{Text: f.Text, Span: at, Single: isSingle(chars.First(f.Text))}
		return l.sink.Text(&l.text)
	case construct.Space:
		l.sink.Space()
		return nil
	}
	l.lexeme = Lexeme{f, at}
	err := l.sink.Construct(&l.lexeme)
	if f.Kind == construct.DocumentStart {
		c.Document = true
		l.sink.Source(at, source)
	}
	return err
}

// maxOpen bounds the elements that are remembered.
const maxOpen = 32

// remember keeps what later recognizers must know of a construct.
func (l *Lexer) remember(f *construct.Found, last rune) {
	c := &l.context
	c.Before, c.Evidence, c.Mentioned = last, c.Evidence|f.Shows, cmp.Or(strings.Clone(f.Mentions), c.Mentioned)
	switch f.Kind {
	case construct.Text, construct.Unit:
		l.spoke(last)
	case construct.Space:
		c.Before = ' '
	case construct.Tag:
		c.Begun = true
	case construct.ListNumber, construct.Bullet, construct.Quote, construct.Pause, construct.DocumentStart:
	case construct.DocumentEnd:
		c.Document, c.Begun, c.Evidence = false, false, c.Evidence&^construct.Prolog
	case construct.Skip:
		c.LineStart = c.LineStart && f.Effects&construct.Styled == 0 || f.Effects&construct.StartsLine != 0
	default:
		c.LineStart = false
	}
	if f.Opens != "" {
		c.Open = append(c.Open[max(len(c.Open)+1-maxOpen, 0):], strings.Clone(f.Opens))
	}
	for i := len(c.Open) - 1; f.Closes != "" && i >= 0; i-- {
		if c.Open[i] == f.Closes {
			c.Open = c.Open[:i]
			break
		}
	}
	if f.Closes == "html" {
		c.Evidence &^= construct.Page
	}
}
