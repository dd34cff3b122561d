package text

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

func TestACreditEndsNoSentence(t *testing.T) {
	checkMarked(t, "en",
		"Now playing Stay feat.~Mikky Ekko.", "Play Umbrella (feat.~Jay-Z) next.", "It is a song ft.~Drake.", "We saw Cléo (dir.~Agnès Varda).",
		"It was quite a feat. // Tom was proud.", "It is 20~ft. // The rest is less.",
	)
}

func TestNoBreakInsideATitle(t *testing.T) {
	for _, want := range []string{
		"She loved Harry~Potter~and~the~Goblet~of~Fire as a child.", `He lent me "Gone~with~the~Wind" today.`,
		"They staged *Much~Ado~and~More* twice.", "We saw The~Old~Man~and~the~Sea twice.", "The novel Pride~and~Prejudice sold well.",
		"We met Tom Hale and Mary Jones and Ann.", "I read Jane Austen and Mark Twain.", "Ask Oswald and the Secret Service.",
	} {
		s := prosody.Sentence{Language: en.Language}
		for _, token := range mustScan(t, optionsFor("en"), strings.ReplaceAll(want, "~", " ")) {
			word := prosody.NewWord(en.Language, token.Text)
			word.Constraint = token.Constraint
			s.Words = append(s.Words, word)
		}
		BindNumbers(&s)
		var got strings.Builder
		for _, word := range s.Words {
			got.WriteString(word.Text + map[bool]string{true: "~", false: " "}[word.Constraint == prosody.Avoid])
		}
		if want = strings.ReplaceAll(want, "*", ""); strings.TrimSpace(got.String()) != want {
			t.Errorf("got %s, want %s", got.String(), want)
		}
	}
}
