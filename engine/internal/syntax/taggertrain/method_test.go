package taggertrain

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/model/learning"
)

// file repeats a sentence of form/UPOS/XPOS.
func file(name, sentence string) learning.File {
	var text strings.Builder
	for i, word := range strings.Fields(sentence) {
		fmt.Fprintf(&text, "%d\t%s\t_\t0\tdep\t_\t_\n", i+1, strings.ReplaceAll(strings.Replace(word, "/", "/_/", 1), "/", "\t"))
	}
	return learning.File{Name: name + ".conllu", Text: strings.Repeat(text.String()+"\n", 20)}
}

func trainingOf(epochs string, files ...learning.File) *learning.Training {
	return &learning.Training{Treebanks: files, Settings: map[string]string{"epochs": epochs, "hold-out": "10"}, Progress: func(string, int, int) {}}
}

func TestUniversalTagsTeachTheLanguagesOwn(t *testing.T) {
	training := trainingOf("5", file("stts", "der/DET/ART Hund/NOUN/NN bellt/VERB/VVFIN ./PUNCT/$."), file("other", "lacht/VERB/VBC eine/DET/DT Frau/NOUN/NN"))
	training.HeldOutTreebanks = []learning.File{file("new", "lacht/VERB/VVFIN eine/DET/ART Frau/NOUN/NN"), file("new", "der/DET/ART Hund/NOUN/ART")}
	first, err := train(t.Context(), training)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]float64{"new tag_accuracy": 100, "new#2 tag_accuracy": 50, "hold-out upos_accuracy_lower": 100} {
		if got := first.Scores[name]; got != want {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
	if second, _ := train(t.Context(), training); !proto.Equal(first.Parameters, second.Parameters) {
		t.Error("the same training gave another model")
	}
}

func TestTrainingFaults(t *testing.T) {
	for want, training := range map[string]*learning.Training{
		"at least one .conllu":     trainingOf("1"),
		`epochs is "many"`:         trainingOf("many"),
		"both UPOS and XPOS":       trainingOf("1", file("a", "Hund/NOUN/_")),
		"the treebank has no word": trainingOf("1", file("a", "./PUNCT/$.")),
	} {
		if _, err := train(t.Context(), training); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
