package yoontrain

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/yoon"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const example = "That year Thomas Maffy, now president of the Massachusetts Bar Association, was Hennessy's law clerk."

func exampleSentence() *prosody.Sentence {
	return prosody.NewSentence(en.Language, strings.Fields(example))
}

// exampleTraining has the breaks observed in the paper's Table 8.
func exampleTraining(task string) *learning.Training {
	breaks := map[int]corpus.Label{1: corpus.Major, 3: corpus.Major, 5: corpus.Minor, 10: corpus.Major, 14: corpus.SentenceEnd}
	var s corpus.Sentence
	for i, text := range strings.Fields(example) {
		s.Words = append(s.Words, corpus.Word{Text: text, Break: max(breaks[i], corpus.None)})
	}
	return &learning.Training{
		Language: en.Language, Corpora: []*corpus.Corpus{{Sentences: []corpus.Sentence{s}}},
		Settings: map[string]string{"task": task, "punctuation": "false"}, Progress: func(string, int, int) {},
	}
}

func trained(t *testing.T, training *learning.Training) *modelv1.YoonModel {
	t.Helper()
	result, err := train(t.Context(), training)
	if err != nil {
		t.Fatal(err)
	}
	return result.Parameters.(*modelv1.YoonModel)
}

func loaded(model *modelv1.YoonModel) (prosody.Phraser, error) {
	parameters, err := proto.Marshal(model)
	if err != nil {
		return nil, err
	}
	return yoon.Method.LoadPhraser(en.Language, parameters)
}

func TestFeaturesOfTable1(t *testing.T) {
	a, err := yoon.NewAnnotator(trained(t, exampleTraining(yoon.BothTasks)))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := a.Rows(exampleSentence())
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range map[int]yoon.Row{
		2:  {"thomas", "13", "2", "5", "1", "NNP", "NP", "2", "Subj", "PER", "2"},
		4:  {"now", "11", "1", "2", "1", "RB", "AVP", "1"},
		6:  {"of", "9", "1", "2", "1", "IN", "P", "1"},
		9:  {"bar", "6", "1", "3", "1", "NNP", "NP", "2", "", "ORG", "2"},
		10: {"association", "5", "5", "9", "4", "NNP", "NP", "1", "", "ORG", "1"},
		11: {"was", "4", "1", "3", "1", "VBD", "VP", "1", "Prd"},
		13: {"law", "2", "1", "2", "1", "NN", "NP", "2", "NPrd"},
	} {
		if rows[i] != want {
			t.Errorf("got %q, want %q", rows[i], want)
		}
	}
}

func TestEachTaskRecallsWhatItMemorized(t *testing.T) {
	for task, afterPresident := range map[string]prosody.Break{yoon.BothTasks: prosody.Minor, yoon.StrengthTask: prosody.Minor, yoon.PresenceTask: prosody.Major} {
		p, err := loaded(trained(t, exampleTraining(task)))
		if err != nil {
			t.Fatal(err)
		}
		want := []prosody.Break{1: prosody.Major, 3: prosody.Major, 5: afterPresident, 10: prosody.Major, 14: prosody.End}
		if got, err := p.Phrase(t.Context(), exampleSentence(), prosody.Options{}); err != nil || !slices.Equal(got.Breaks, want) {
			t.Errorf("%s: got %v, %v", task, got.Breaks, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := p.Phrase(ctx, exampleSentence(), prosody.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v after cancelling", task, err)
		}
	}
}

func TestNamesAreLearnedFromATreebank(t *testing.T) {
	training := exampleTraining(yoon.BothTasks)
	training.Treebanks = []learning.File{{Name: "a.iob2", Text: strings.Repeat("1\tWe\tO\n2\tlike\tO\n3\tsoup\tB-ORG\n\n", 5)}}
	training.HeldOutTreebanks = []learning.File{{Name: "b.iob2", Text: "1\tThey\tB-PER\n2\tlike\tO\n3\tsoup\tB-ORG\n"}}
	if result, err := train(t.Context(), training); err != nil || result.Scores["entity_f1"] != 66.67 {
		t.Errorf("got %v, %v", result.Scores, err)
	}
}

func TestRolesFollowDependencies(t *testing.T) {
	got := rolesOf([]treebank.Token{
		{Relation: "nsubj:pass"}, {Relation: "cop", Head: 2}, {Relation: "root", UPOS: "NOUN"},
		{Relation: "acl:relcl", UPOS: "VERB"}, {Relation: "obj"}, {Relation: "obl"},
	})
	if want := []string{yoon.Subject, yoon.Predicate, yoon.NominalPredicate, yoon.Predicate, yoon.Object, ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDamagedModelsAreRefused(t *testing.T) {
	sound := trained(t, exampleTraining(yoon.BothTasks))
	for want, damage := range map[string]func(*modelv1.YoonModel){
		`task is "x"`:         func(m *modelv1.YoonModel) { m.Task = "x" },
		"do not fit together": func(m *modelv1.YoonModel) { m.Rows = m.Rows[1:] },
		"names no symbol":     func(m *modelv1.YoonModel) { m.Rows[0] = 1 << 20 },
		"memory is empty":     func(m *modelv1.YoonModel) { m.Rows, m.Breaks = nil, nil },
		"weights are damaged": func(m *modelv1.YoonModel) { m.Entities = []byte{1, 9} },
	} {
		model := proto.CloneOf(sound)
		damage(model)
		if _, err := loaded(model); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
