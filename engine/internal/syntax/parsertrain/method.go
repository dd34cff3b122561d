// Package parsertrain is the method that trains and measures a parser.
package parsertrain

import (
	"context"
	"errors"
	"fmt"

	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/syntax/parser"
	"github.com/caesura-tts/caesura/engine/internal/syntax/trainingdata"
)

// Trainer is the package's line in the table of methods.
var Trainer = &learning.Trainer{
	Method: &method.Method{
		ID:          "parser",
		Description: "Shift-reduce constituency parser",
		Learned:     true,
	},
	Train: train,
	Settings: []learning.Setting{
		{Name: "epochs", Default: "10", Help: "passes over the trees"},
		{Name: "beam", Default: "8", Help: "analyses kept at each step; time grows in proportion"},
	},
}

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	epochs, epochsErr := training.Count("epochs", 1, 100)
	beam, beamErr := training.Count("beam", 1, parser.MaxBeam)
	banks, banksErr := trainingdata.Read(training.Treebanks)
	heldOut, heldOutErr := trainingdata.Read(training.HeldOutTreebanks)
	if err := errors.Join(epochsErr, beamErr, banksErr, heldOutErr); err != nil {
		return learning.Trained{}, err
	}
	for _, bank := range heldOut {
		if bank.Trees == nil {
			return learning.Trained{}, fmt.Errorf("%s has no trees to measure the parser on: give a .mrg file", bank.Name)
		}
	}
	examples, err := jackknife(ctx, banks, training.Progress)
	if err != nil {
		return learning.Trained{}, err
	}
	model, err := Train(ctx, examples, beam, epochs, func(done int) { training.Progress("parser", done, epochs) })
	if err != nil {
		return learning.Trained{}, err
	}
	trained, err := parser.Load(model)
	if err != nil {
		return learning.Trained{}, err
	}
	scores, err := measure(ctx, trained, training.Language, heldOut)
	return learning.Trained{Parameters: model, Scores: scores}, err
}
