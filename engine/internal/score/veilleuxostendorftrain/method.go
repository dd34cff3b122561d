// Package veilleuxostendorftrain grows the tree of package veilleuxostendorf.
package veilleuxostendorftrain

import (
	"context"

	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/learn/carttrain"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/score/veilleuxostendorf"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method:   veilleuxostendorf.Method,
	Train:    train,
	Settings: []learning.Setting{learning.CorpusLanguage},
}

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	utterances, err := speech.FromTraining(ctx, training)
	if err != nil {
		return learning.Trained{}, err
	}
	data := &carttrain.Data{Questions: veilleuxostendorf.Questions, Classes: scoring.NumIndices}
	for _, u := range utterances {
		for i, answers := range veilleuxostendorf.Ask(u.Reading) {
			if u.Certainty[i] != speech.Unknown {
				data.Add(answers, u.Indices[i])
			}
		}
	}
	tree, err := carttrain.Grow(ctx, data, carttrain.Options{})
	if err != nil {
		return learning.Trained{}, err
	}
	return learning.Trained{Parameters: &modelv1.VeilleuxOstendorfParameters{Tree: tree.Proto()}}, nil
}
