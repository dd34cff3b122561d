package text

import (
	"fmt"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/de"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

type realCase struct {
	Kind, Lang, Text string
	Sentences        []string
	BreakAfter       []string `json:"break_after"`
	NoBreakAfter     []string `json:"no_break_after"`
	// SameAs is a text that must get the same junctures.
	SameAs string `json:"same_as"`
}

func optionsFor(code string) Options {
	if code == "de" {
		return Options{Language: de.Language, ForVoice: true}
	}
	return Options{Language: en.Language, ForVoice: true}
}

func scanPieces(options Options, pieces ...string) (tokens []Token, err error) {
	s := NewScanner(options)
	for _, piece := range pieces {
		if tokens, err = s.Write(tokens, piece); err != nil {
			return tokens, err
		}
	}
	return s.Flush(tokens)
}

func mustScan(t *testing.T, options Options, text string) []Token {
	t.Helper()
	tokens, err := scanPieces(options, text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return tokens
}

func taggedText(token Token) string {
	if token.Markup != nil && token.Markup.TaggedText != "" {
		return token.Markup.TaggedText
	}
	return token.Text
}

func sentencesOf(tokens []Token) (all []string) {
	var sentence strings.Builder
	for _, token := range tokens {
		sentence.WriteString(token.Text)
		if token.EndsSentence {
			all = append(all, sentence.String())
			sentence.Reset()
		} else if !token.Glued {
			sentence.WriteByte(' ')
		}
	}
	return all
}

// transcript writes each juncture as a sign: ¶ paragraph, // sentence, ‖ major,
// ¦ minor, ≠ forbidden, ~ avoided, ^ glued, and {ms} for a pause.
func transcript(tokens []Token) string {
	signs := map[prosody.Constraint]string{
		prosody.Free: " ", prosody.Avoid: "~", prosody.Forbid: " ≠ ", prosody.ForceBreak: " ¦ ", prosody.ForceMajor: " ‖ ",
	}
	var out strings.Builder
	for _, token := range tokens {
		if token.Preview {
			continue
		}
		out.WriteString(taggedText(token))
		if token.PauseRequested {
			fmt.Fprintf(&out, "{%d}", token.PauseMS)
		}
		switch {
		case token.EndsParagraph:
			out.WriteString(" ¶ ")
		case token.EndsSentence:
			out.WriteString(" // ")
		case token.Glued && token.Constraint == prosody.Free:
			out.WriteString("^")
		default:
			out.WriteString(signs[token.Constraint])
		}
	}
	return strings.TrimSuffix(out.String(), " // ")
}
