package segmenttrain

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func trainOn(t *testing.T, file learning.File) (learning.Trained, error) {
	t.Helper()
	files := []learning.File{file}
	return train(t.Context(), &learning.Training{
		Language: en.Language, Treebanks: files, HeldOutTreebanks: files, Progress: func(string, int, int) {},
	})
}

func TestTheDataDecideWhatConventionLeavesOpen(t *testing.T) {
	place := &segment.Context{Opening: segment.Opening{"we", "waited..."}, Count: 2, Before: "we", Word: "waited...", Next: "nobody"}
	for between, want := range map[string]bool{"\n": true, " ": false} {
		text := strings.Repeat("we waited..."+between+"nobody came.\n", 50)
		trained, err := trainOn(t, learning.File{Name: "chat.txt", Text: text})
		if err != nil {
			t.Fatal(err)
		}
		model, err := segment.New(trained.Parameters.(*modelv1.SegmenterParameters))
		if err != nil {
			t.Fatal(err)
		}
		if got := model.Ends(en.Language, place); got != want || trained.Scores["chat.txt: boundary F1"] != 1 {
			t.Errorf("with %q between: ends is %v, and the scores are %v", between, got, trained.Scores)
		}
	}
}

func TestUselessTreebanksAreRefused(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"trees.mrg", "(S (NP I))", "give a .conllu file"},
		{"bare.conllu", "1\tGo\t_\t_\t_\t_\t0\troot\t_\t_\n", `no sentence has a "# text = " line`},
		{"one.txt", "Only this.\n", "two sentences or more"},
	} {
		if _, err := trainOn(t, learning.File{Name: c.name, Text: c.text}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}
