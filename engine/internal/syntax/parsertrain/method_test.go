package parsertrain

import (
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

func tree(t *testing.T, text string) *penn.Node {
	t.Helper()
	n, err := penn.ParseTokens(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestBracketsCountAsInEvalb(t *testing.T) {
	var count bracketCount
	count.add(
		tree(t, "(ROOT (S (NP (NP (PRP I))) (VP (VBD gave) (ADVP (RB up)) (NP (NN hope)))))"),
		tree(t, "( (S (NP-SBJ (PRP I)) (VP (VBD gave) (PRT (RP up)) (NP (-NONE- *)) (ADJP (NN hope)))))"))
	if want := (bracketCount{matched: 4, guessed: 6, gold: 5}); count != want || count.f1() != 72.73 {
		t.Errorf("got %+v and F1 %v, want %+v", count, count.f1(), want)
	}
}

func TestRelativePronounsBecomeWHNP(t *testing.T) {
	got := markRelatives(tree(t, "(SBAR (NP (WP who)) (S (NP (PRP we)) (VP (VBD saw))))"))
	if want := "(SBAR (WHNP (WP who)) (S (NP (PRP we)) (VP (VBD saw))))"; got.String() != want {
		t.Errorf("got %v", got)
	}
}

func trainingOf(files ...learning.File) *learning.Training {
	return &learning.Training{
		Language: en.Language, Treebanks: files, Settings: map[string]string{"epochs": "8", "beam": "4"},
		Progress: func(string, int, int) {},
	}
}

func TestTrainingLearnsAndRepeats(t *testing.T) {
	var tags strings.Builder
	for _, row := range []string{"the\t_\tDET\tDT", "dog\t_\tNOUN\tNN", "saw\t_\tVERB\tVBD", "it\t_\tPRON\tPRP"} {
		tags.WriteString("1\t" + row + "\t_\t0\troot\t_\t_\n\n")
	}
	training := trainingOf(learning.File{Name: "tags.conllu", Text: tags.String()}, learning.File{Name: "trees.mrg", Text: strings.Repeat(
		"(S (NP (DT The) (NN dog)) (VP (VBD saw) (NP (PRP it))) (. .)) (S (NP (PRP It)) (VP (VBD saw) (NP (DT the) (NN dog))))", 6)})
	training.HeldOutTreebanks = []learning.File{{Name: "new.mrg", Text: "(S (NP (DT The) (NN man)) (VP (VBD saw) (NP (DT the) (NN cat))) (. .))"}}
	first, err := train(t.Context(), training)
	if err != nil || first.Scores["new bracket_f1"] != 100 {
		t.Fatalf("got %v, %v", first.Scores, err)
	}
	if second, _ := train(t.Context(), training); !proto.Equal(first.Parameters, second.Parameters) {
		t.Error("the same training gave another model")
	}
}

func TestTrainingFaults(t *testing.T) {
	for want, training := range map[string]*learning.Training{
		"at least one .mrg file": trainingOf(),
		"a.mrg: position 1":      trainingOf(learning.File{Name: "a.mrg", Text: "(S (NP it)"}),
		`not ".txt"`:             trainingOf(learning.File{Name: "a.txt"}),
	} {
		if _, err := train(t.Context(), training); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
