// Package veilleuxostendorf is the decision tree of Veilleux and Ostendorf
// (1992, section 4), which gives each juncture a distribution of break indices.
package veilleuxostendorf

import (
	"fmt"
	"math"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Method is the package's line in the table of methods.
var Method = &method.Method{
	ID:          "veilleux-ostendorf",
	Description: "the decision tree of Veilleux and Ostendorf (1992), over seven break levels",
	Abilities:   method.Correlation,
	LoadScorer:  load,
	Learned:     true,
}

func load(_ *lang.Language, parameters []byte) (scoring.Scorer, error) {
	var message modelv1.VeilleuxOstendorfParameters
	if err := proto.Unmarshal(parameters, &message); err != nil {
		return nil, fmt.Errorf("parameters: %w", err)
	}
	tree, err := cart.Load(message.GetTree(), Questions, scoring.NumIndices)
	if err != nil {
		return nil, err
	}
	return scorer{tree}, nil
}

type scorer struct{ tree *cart.Tree }

// Predict gives each leaf's mean index. The paper takes its most probable one,
// which is 1 at nearly every leaf when the indices come from durations.
func (s scorer) Predict(r scoring.Reading) []float64 {
	means := make([]float64, len(r.Words))
	for i, answers := range Ask(r) {
		for index, p := range s.tree.Values(s.tree.Leaf(answers)) {
			means[i] += float64(index) * p
		}
	}
	return means
}

func (s scorer) LogProbabilities(r scoring.Reading, heard []int) []float64 {
	logs := make([]float64, len(heard))
	for i, answers := range Ask(r) {
		logs[i] = math.Log(s.tree.Values(s.tree.Leaf(answers))[heard[i]])
	}
	return logs
}
