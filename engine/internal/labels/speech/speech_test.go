package speech

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring/scoringtest"
)

func TestLabelsAndMeasurementsBecomeIndices(t *testing.T) {
	training := scoringtest.Training(t)
	words := training.Corpora[0].Sentences[0].Words
	for i, label := range []corpus.Label{corpus.None, corpus.Minor, corpus.Unknown, corpus.Pause, corpus.Pause, corpus.None} {
		w := &words[i]
		w.Break, w.PauseMS, w.BreakIndex, w.SevenLevelIndex = label, corpus.Missing, corpus.Missing, corpus.Missing
	}
	words[3].PauseMS, words[5].BreakIndex = 600, 0
	training.Treebanks = nil
	training.Corpora[0].Sentences = training.Corpora[0].Sentences[:1]
	utterances, err := FromTraining(t.Context(), training)
	if err != nil {
		t.Fatal(err)
	}
	u := utterances[0]
	if u.Tree.End != 7 || !slices.Equal(u.Indices, []int{1, 3, 1, 5, 4, 0, 6}) ||
		!slices.Equal(u.Certainty, []Certainty{Exact, Exact, Unknown, Exact, Unsized, Exact, Exact}) {
		t.Errorf("got %s, %v, %v", u.Tree, u.Indices, u.Certainty)
	}
}

func TestTreesMustFitTheCorpus(t *testing.T) {
	for want, spoil := range map[string]func(*learning.Training){
		"has 1 trees, but readings.tsv has 400": func(l *learning.Training) { l.Treebanks[0].Text = scoringtest.Far },
		"tree 2 has 2 spoken words (a b)":       func(l *learning.Training) { l.Treebanks[0].Text = scoringtest.Far + "(S a b)" },
		"readings.mrg: position 1: unbalanced":  func(l *learning.Training) { l.Treebanks[0].Text = "(S a" },
		"readings.mrg has no corpus":            func(l *learning.Training) { l.Corpora = nil },
		"no corpus has a labelled juncture":     func(l *learning.Training) { l.Corpora, l.Treebanks = nil, nil },
		"takes no held-out treebank":            func(l *learning.Training) { l.HeldOutTreebanks = l.Treebanks },
		"setting corpus-lang":                   func(l *learning.Training) { l.Settings = map[string]string{"corpus-lang": "xx"} },
	} {
		training := scoringtest.Training(t)
		spoil(training)
		if _, err := FromTraining(t.Context(), training); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
