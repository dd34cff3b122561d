package commastrain

import (
	"fmt"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
)

func training(text string) *learning.Training {
	return &learning.Training{
		Language: en.Language, Treebanks: []learning.File{{Name: "a.txt", Text: text}},
		Settings: map[string]string{sizeBits.Name: "12", holdOut.Name: "20"}, Progress: func(string, int, int) {},
	}
}

func TestEveryKindOfCommaIsLearned(t *testing.T) {
	for _, comma := range []string{",", "，", "،"} {
		var text strings.Builder
		for i := range 200 {
			fmt.Fprintf(&text, "We saw %d %sships%s but %sthey left.\n", i, strings.Repeat("big ", i%3), comma, strings.Repeat("then ", i%2))
		}
		trained, err := train(t.Context(), training(text.String()))
		if f1 := trained.Scores["held-out sentences: comma F1"]; err != nil || f1 != 1 {
			t.Errorf("%s: F1 is %v, %v", comma, f1, err)
		}
	}
}

func TestTextWithNoCommaIsRefused(t *testing.T) {
	if _, err := train(t.Context(), training("We saw ships.\n")); err == nil || !strings.Contains(err.Error(), "has a comma") {
		t.Errorf("got %v", err)
	}
}
