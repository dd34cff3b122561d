// Package loglinear is the default scorer. It gives each juncture a strength from
// its place in the tree, and hears each break in relation to the ones before it
// and to the speaker's style.
package loglinear

import (
	"fmt"
	"math"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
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

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method:   Method,
	Train:    train,
	Settings: []learning.Setting{learning.CorpusLanguage, phrasedTreebanks},
}

// maxWeight keeps every probability above 0.
const maxWeight = 20

func load(_ *lang.Language, parameters []byte) (scoring.Scorer, error) {
	var message modelv1.ListenerParameters
	if err := proto.Unmarshal(parameters, &message); err != nil {
		return nil, fmt.Errorf("parameters: %w", err)
	}
	if n := len(message.GetWords()); n > maxWords {
		return nil, fmt.Errorf("it has %d words and the limit is %d", n, maxWords)
	}
	weights := message.GetWeights()
	if n := len(weights); n != numWeights {
		return nil, fmt.Errorf("it has %d weights where this program needs %d: train it again", n, numWeights)
	}
	m := newModel(message.GetWords())
	for i, weight := range weights {
		if m.weights[i] = float64(weight); !(math.Abs(m.weights[i]) <= maxWeight) {
			return nil, fmt.Errorf("weight %d is %v and must be within ±%d", i, weight, maxWeight)
		}
	}
	var err error
	m.emissions, err = scoring.LoadEmissions(message.GetEmissions())
	return m, err
}
