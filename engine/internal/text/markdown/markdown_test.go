package markdown

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/lex"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// log writes code in capitals, and each boundary as its number.
type log struct {
	strings.Builder
	run string
}

func (l *log) Text(t *lex.Text, setting Setting) error {
	if l.run += t.Text; setting&Code != 0 {
		l.WriteString(strings.ToUpper(t.Text))
	} else {
		l.WriteString(t.Text)
	}
	if t.Spaced {
		l.Space(0)
	}
	return nil
}

func (l *log) Construct(x *lex.Lexeme) error {
	if x.Kind >= construct.Heading {
		return fmt.Errorf("kind %d is passed on", x.Kind)
	}
	l.Mark(x.Boundary, 0)
	return nil
}

func (l *log) Mark(b reading.Boundary, _ construct.Effect) {
	if b != reading.NoBoundary {
		fmt.Fprint(l, b)
	}
}

func (l *log) Space(Setting)             { l.LineEnd(false) }
func (l *log) LineEnd(bool)              { l.run = ""; l.WriteByte(' ') }
func (*log) Source(reading.Span, string) {}
func (l *log) Behind() construct.Behind  { return construct.Behind{Run: l.run} }

func TestMarksBecomeBoundariesAndSettings(t *testing.T) {
	for text, want := range map[string]string{
		"# a\nb":                   "4 a4 b",
		"a\n===\nb":                "a 4 b",
		"> a\n> b\n>\nc":           "3 a  b 4 c",
		"|a|b|\n|-|-|\nc|d\n\ne|f": "3a2b23 33 c2d3  e|f",
		"a `b *c*` ***d** e*":      "a B *C* d e",
		"```go\n# a\n```\n*b*":     "43 # A3 4 b",
		"`a\nb":                    "A b",
		"*a\n\nb* c":               "a  b* c",
	} {
		var lexer lex.Lexer
		var stage Stage
		var out log
		options := reading.Options{Language: en.Language}
		stage.Start(options, &out)
		lexer.Start(options, &stage, lex.Position{})
		if err := errors.Join(lexer.Write(text), lexer.Flush(false)); err != nil || out.String() != want {
			t.Errorf("%q: got %q, %v", text, &out, err)
		}
	}
}
