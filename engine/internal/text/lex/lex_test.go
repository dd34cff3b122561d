package lex

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// log writes text as it is, a space as "_", a line end as "/" and a "~" for each byte of a construct.
type log struct{ strings.Builder }

func (l *log) Text(t *Text) error {
	if l.WriteString(t.Text); t.Spaced {
		l.Space()
	}
	return nil
}

func (l *log) Construct(x *Lexeme) error {
	l.WriteString(strings.Repeat("~", x.End-x.Start))
	return nil
}

func (l *log) Space()                     { l.WriteByte('_') }
func (l *log) LineEnd(bool)               { l.WriteByte('/') }
func (*log) Source(reading.Span, string)  {}
func (*log) Markdown() construct.Markdown { return construct.Markdown{} }
func (*log) Behind() construct.Behind     { return construct.Behind{} }

func start() (*Lexer, *log) {
	var lexer Lexer
	var out log
	lexer.Start(reading.Options{Language: en.Language, ForVoice: true}, &out, Position{})
	return &lexer, &out
}

func TestLexemesDoNotDependOnCuts(t *testing.T) {
	for text, want := range map[string]string{
		"a&amp;é 好\r\nb\u00A0c":   "a&é_好/b_c",
		"<think>a\nb</think>c":    "~~~~~~~~~~~~~~~~~~c",
		"<think>\nnever &amp; so": "<think>/never_&_so",
		"<html>a\nb</html>\n":     "~~~~~~a_b~~~~~~~/",
	} {
		for size := 1; size <= len(text); size++ {
			lexer, out := start()
			var err error
			for piece := range slices.Chunk([]byte(text), size) {
				err = errors.Join(err, lexer.Write(string(piece)))
			}
			if err = errors.Join(err, lexer.Flush(false)); err != nil || out.String() != want {
				t.Fatalf("%q in pieces of %d: got %s, %v", text, size, out, err)
			}
		}
	}
}

func TestOnlyReasoningOutlastsAPause(t *testing.T) {
	for text, want := range map[string]string{"<think>\nHm": "<think>", "<script>\nHm": ""} {
		lexer, out := start()
		if err := errors.Join(lexer.Write(text), lexer.Flush(true)); err != nil || lexer.Reasoning() != want || strings.Contains(out.String(), "Hm") != (want == "") {
			t.Errorf("%q: got %s, with %q open, %v", text, out, lexer.Reasoning(), err)
		}
	}
}

func TestTextIsReadAgainOnlyAFewTimes(t *testing.T) {
	lexer, out := start()
	text := strings.Repeat("<think>\n", 100)
	if err := errors.Join(lexer.Write(text), lexer.Flush(false)); err != nil || lexer.block.retries != maxRetries || out.Len() != len(text) {
		t.Errorf("%d retries gave %s, %v", lexer.block.retries, out, err)
	}
}
