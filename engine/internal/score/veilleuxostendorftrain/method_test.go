package veilleuxostendorftrain

import (
	"math"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring/scoringtest"
	"github.com/caesura-tts/caesura/engine/internal/score/veilleuxostendorf"
)

func TestLearnsFromTheUsersTreesAndBreaks(t *testing.T) {
	trained, err := train(t.Context(), scoringtest.Training(t))
	if err != nil {
		t.Fatal(err)
	}
	parameters, err := proto.Marshal(trained.Parameters)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := veilleuxostendorf.Method.LoadScorer(nil, parameters)
	if err != nil {
		t.Fatal(err)
	}
	model := loaded.(scoring.Probabilistic)
	scoringtest.CheckLearned(t, model)
	for _, logP := range model.LogProbabilities(scoringtest.Reading(t, scoringtest.Far), []int{5, 5, 5, 5, 5, 5, 0}) {
		if math.IsInf(logP, 0) {
			t.Error("an index that training never saw is impossible")
		}
	}
	if _, err := veilleuxostendorf.Method.LoadScorer(nil, nil); err == nil {
		t.Error("a model with no tree was loaded")
	}
}
