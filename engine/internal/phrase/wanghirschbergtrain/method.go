// Package wanghirschbergtrain grows the tree of package wanghirschberg.
package wanghirschbergtrain

import (
	"context"

	"github.com/caesura-tts/caesura/engine/internal/learn/carttrain"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questionstrain"
	"github.com/caesura-tts/caesura/engine/internal/phrase/wanghirschberg"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method:   wanghirschberg.Method,
	Train:    train,
	Settings: questionstrain.Settings("1-13"),
}

func train(ctx context.Context, from *learning.Training) (learning.Trained, error) {
	training, err := questionstrain.ReadTraining(ctx, from)
	if err != nil {
		return learning.Trained{}, err
	}
	data := &carttrain.Data{Questions: questions.Questions, Classes: wanghirschberg.NumClasses}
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
	tree, err := carttrain.Grow(ctx, data, carttrain.Options{Asked: asked.Columns(), Costs: costs})
	if err != nil {
		return learning.Trained{}, err
	}
	from.Progress(stage, 1, 1)
	sample, p := training.Sample(), &wanghirschberg.Phraser{Tree: tree}
	bonus, err := training.Calibrate(sample, func(i int, bonus float64) ([]prosody.Break, error) {
		return p.Predict(sample[i].Answers, bonus).Breaks, ctx.Err()
	})
	return learning.Trained{Parameters: &modelv1.WangHirschberg{Questions: asked.Numbers(), Tree: tree.Proto(), Bonus: bonus}}, err
}
