package engine_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
)

// readClearly pauses after each comma of a text, and nowhere else.
func readClearly(text string, pauseMS float64) (pausesMS []float64) {
	for word := range strings.FieldsSeq(text) {
		if pausesMS = append(pausesMS, 0); strings.HasSuffix(word, ",") || strings.HasSuffix(word, "،") {
			pausesMS[len(pausesMS)-1] = pauseMS
		}
	}
	return pausesMS
}

// The pairs are model-labelled.
func TestTheCommaPriorNeverOutweighsAClearReading(t *testing.T) {
	lines, err := os.ReadFile("../client/python/examples/sound_to_meaning/sentences.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	groups := [][]string{{"If you study, at night you rest.", "If you study at night, you rest.", "If, you study at night you rest.", "If you study at night you rest."}}
	for line := range bytes.Lines(lines) {
		var pair struct{ Readings [2]struct{ Text string } }
		if err := json.Unmarshal(line, &pair); err != nil {
			t.Fatal(err)
		}
		groups = append(groups, []string{pair.Readings[0].Text, pair.Readings[1].Text})
	}
	for _, texts := range groups {
		for spoken, text := range texts {
			for _, pauseMS := range []float64{100, 300, 600} {
				request := textRequest("en", readClearly(text, pauseMS), texts...)
				with := mustScore(t, request)
				request.NoCommaPrior = true
				if without := mustScore(t, request); with.Best != spoken && (without.Best == spoken || pauseMS == 300) {
					t.Errorf("%q with pauses of %v ms is heard as %q", text, pauseMS, texts[with.Best])
				}
			}
		}
	}
}

func TestTheCommaPriorSettlesWhatPausesLeaveOpen(t *testing.T) {
	request := textRequest("en", []float64{0, 0, 0, 300, 0, 0, 300, 0, 0, 0},
		"He sold the house which his father, had built himself.", "He sold the house, which his father had built himself.")
	with := mustScore(t, request)
	request.NoCommaPrior = true
	without, odd, usual := mustScore(t, request), with.Candidates[0], with.Candidates[1]
	if with.Best != 1 || !usual.HasPrior || usual.PriorLogProbability != 0 || !(odd.PriorLogProbability < -1) {
		t.Errorf("got %+v", with)
	}
	if odds := math.Log(odd.Posterior / usual.Posterior); !nearlyEqual(odds, odd.LogProbability+odd.PriorLogProbability-usual.LogProbability) {
		t.Errorf("the posteriors do not follow from %+v", with)
	}
	for i, c := range without.Candidates {
		if c.HasPrior || c.Score != with.Candidates[i].Score || c.LogProbability != with.Candidates[i].LogProbability {
			t.Errorf("with the prior off, candidate %d is %+v", i, c)
		}
	}

	request.NoCommaPrior = false
	request.Candidates[0].HasPrior, request.Candidates[1].PriorLogProbability = true, -2
	if got := mustScore(t, request).Candidates; got[0].PriorLogProbability != 0 || got[1].PriorLogProbability != -2 || !got[0].HasPrior {
		t.Errorf("the caller's priors became %+v", got)
	}
}

func TestTheCommaPriorSaysNothingOfWords(t *testing.T) {
	for _, c := range mustScore(t, textRequest("en", []float64{0, 0, 0}, "The, dog barked.", "The fog parted.")).Candidates {
		if c.PriorLogProbability != 0 {
			t.Errorf("got %+v", c)
		}
	}
}

func TestAnyPhraserScoresText(t *testing.T) {
	own, err := engine.LoadModel("testdata/format-2/default.model")
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(own)
	if err != nil {
		t.Fatal(err)
	}
	texts := []string{"When we left, the rain stopped.", "When we, left the rain stopped."}
	for _, model := range []string{own.Info().Name, "punctuation"} {
		for spoken, text := range texts {
			request := textRequest("en", readClearly(text, 300), texts...)
			request.Model = model
			if ranking, err := e.Score(t.Context(), request); err != nil || ranking.Best != spoken || !ranking.HasProbabilities {
				t.Errorf("%s hears %q as %+v, %v", model, text, ranking, err)
			}
		}
	}
}
