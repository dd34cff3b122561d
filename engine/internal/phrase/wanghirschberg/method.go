// Package wanghirschberg classifies each juncture with one tree, after Wang and
// Hirschberg 1992 as Ostendorf and Veilleux 1994 apply it in section 4.4.
package wanghirschberg

import (
	"context"

	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Method is the package's line in the table of methods.
var Method = &method.Method{
	ID:          "wang-hirschberg",
	Description: "one classification tree that labels each juncture by itself (1992)",
	Abilities:   method.Rate | method.Probabilities,
	LoadPhraser: load,
	Learned:     true,
}

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method:   Method,
	Train:    train,
	Settings: questions.Settings("1-13"),
}

// The tree's classes are the breaks inside a sentence.
const numClasses = int(prosody.End)

func train(ctx context.Context, from *learning.Training) (learning.Trained, error) {
	training, err := questions.ReadTraining(ctx, from)
	if err != nil {
		return learning.Trained{}, err
	}
	data := &cart.Data{Questions: questions.Questions, Classes: numClasses}
	for _, s := range training.Sentences {
		for i := range s.Answers {
			if s.Known[i] {
				data.Add(s.Answers[i][:], int(s.Breaks[i]))
			}
		}
	}
	// With no search there is no proposed phrasing to ask about.
	asked := training.Asked &^ questions.Phrasing
	const stage = "growing the tree"
	from.Progress(stage, 0, 1)
	costs := []float64{prosody.None: 1, prosody.Minor: training.MissCost, prosody.Major: training.MissCost}
	tree, err := cart.Grow(ctx, data, cart.Options{Asked: asked.Columns(), Costs: costs})
	if err != nil {
		return learning.Trained{}, err
	}
	from.Progress(stage, 1, 1)
	sample, p := training.Sample(), &phraser{tree: tree}
	bonus, err := training.Calibrate(sample, func(i int, bonus float64) ([]prosody.Break, error) {
		return p.predict(sample[i].Answers, bonus).Breaks, ctx.Err()
	})
	return learning.Trained{Parameters: &modelv1.WangHirschberg{Questions: asked.Numbers(), Tree: tree.Proto(), Bonus: bonus}}, err
}
