package token

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

func TestSplitCutsAsTreebanksDo(t *testing.T) {
	// A star marks the token that speaks for the word.
	for word, want := range map[string]string{
		"Don’t": "*Do n't", "John's,": "*John 's", "cannot": "*can not", "o'clock": "*o'clock",
		"$5": "$ *5", "5%": "*5 %", "$": "*$", "%": "*%", "-5": "*-5", "1990-91": "*1990-91", "n't": "*n't",
		"well-known": "well *known", "e-mail": "*e-mail", "mother-in-law's": "mother in *law 's", "—": "*—",
		"a-b-c-d-e2-f": "a b c d *e2-f", "İ-İ": "i *i",
	} {
		tokens, main := Split(prosody.NewSentence(en.Language, []string{word}))
		var forms []string
		for _, token := range tokens {
			forms = append(forms, token.Form)
		}
		forms[main[0]] = "*" + forms[main[0]]
		if got := strings.Join(forms, " "); got != want {
			t.Errorf("%s: got %s, want %s", word, got, want)
		}
	}
}

func FuzzSplit(f *testing.F) {
	f.Add("$5-a-day isn’t İ-ẞ's")
	f.Fuzz(func(t *testing.T, text string) {
		s := prosody.NewSentence(en.Language, strings.Fields(text))
		tokens, main := Split(s)
		for word, at := range main {
			if tokens[at].Word != word {
				t.Fatalf("word %d is spoken for by a token of word %d", word, tokens[at].Word)
			}
		}
	})
}
