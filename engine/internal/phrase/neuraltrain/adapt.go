package neuraltrain

import (
	"context"
	"fmt"

	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
)

// A few hundred sentences hold too few pauses to keep some back for calibration.
// So each fold of them is predicted by a network that adapted to the other folds,
// and the network that is kept adapts to all.
const adaptingFolds = 4

// Harder training than this learns the sentences, not the speaker.
const adaptingEpochs, adaptingRate = 3, 0.001

// adapt moves the base model toward the corpora's speaker.
func (t *trainer) adapt(ctx context.Context) error {
	var validation []validated
	for fold := 0; fold < adaptingFolds && len(validation) < enoughHeldOut; fold++ {
		trial, err := neural.Load(t.Base)
		if err != nil {
			return err
		}
		trial.OthersShare = 0
		rest, heldOut := t.divide(adaptingFolds, fold)
		if err := t.tune(ctx, trial, rest, fmt.Sprintf("trial %d", fold+1)); err != nil {
			return err
		}
		unseen, err := t.validate(ctx, trial, heldOut)
		if err != nil {
			return err
		}
		validation = append(validation, unseen...)
	}
	if err := t.tune(ctx, t.model, t.examples, "adapting the network"); err != nil {
		return err
	}
	return t.calibrate(ctx, validation)
}

func (t *trainer) tune(ctx context.Context, m *neural.Model, examples []*example, stage string) error {
	return t.newDescent(m, layers, examples).run(ctx, examples, t.epochs, adaptingRate,
		func(done, total int) { t.Progress(stage, done, total) })
}
