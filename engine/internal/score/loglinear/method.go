// Package loglinear is the default scorer. It gives each juncture a strength from
// its place in the tree, and hears each break in relation to the ones before it
// and to the speaker's style.
package loglinear

import (
	"fmt"
	"math"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Method is the package's line in the table of methods.
var Method = &method.Method{
	ID:          "default-scorer",
	Name:        "default",
	Description: "the probability of each break, given the tree and the breaks before it",
	Abilities:   method.Correlation,
	LoadScorer:  load,
	Learned:     true,
}

// MaxWeight keeps every probability above 0.
const MaxWeight = 20

func load(_ *lang.Language, parameters []byte) (scoring.Scorer, error) {
	var message modelv1.ListenerParameters
	if err := proto.Unmarshal(parameters, &message); err != nil {
		return nil, fmt.Errorf("parameters: %w", err)
	}
	if n := len(message.GetWords()); n > MaxWords {
		return nil, fmt.Errorf("it has %d words and the limit is %d", n, MaxWords)
	}
	weights := message.GetWeights()
	if n := len(weights); n != NumWeights {
		return nil, fmt.Errorf("it has %d weights where this program needs %d: train it again", n, NumWeights)
	}
	m := NewModel(message.GetWords())
	for i, weight := range weights {
		if m.Weights[i] = float64(weight); !(math.Abs(m.Weights[i]) <= MaxWeight) {
			return nil, fmt.Errorf("weight %d is %v and must be within ±%d", i, weight, MaxWeight)
		}
	}
	var err error
	m.emissions, err = scoring.LoadEmissions(message.GetEmissions())
	return m, err
}
