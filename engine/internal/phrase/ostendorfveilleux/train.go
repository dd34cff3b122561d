package ostendorfveilleux

import (
	"context"
	"errors"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

type trainingReader func(context.Context, *learning.Training) (*questions.Training, error)

func train(ctx context.Context, from *learning.Training) (learning.Trained, error) {
	training, model, err := fit(ctx, from, questions.ReadTraining)
	if err != nil {
		return learning.Trained{}, err
	}
	model.Bonus, err = calibrate(ctx, training, model)
	return learning.Trained{Parameters: model}, err
}

// fit estimates all but the bonus, which serves only the search.
func fit(ctx context.Context, from *learning.Training, read trainingReader) (*questions.Training, *modelv1.OstendorfVeilleux, error) {
	withMajorTree, err := questions.Flag(from.Settings, majorTreeSetting.Name)
	if err != nil {
		return nil, nil, err
	}
	training, err := read(ctx, from)
	if err != nil {
		return nil, nil, err
	}
	const stage, steps = "fitting the model", 3
	from.Progress(stage, 0, steps)
	model := &modelv1.OstendorfVeilleux{Questions: training.Asked.Numbers()}
	if model.Hierarchy, err = estimateHierarchy(ctx, training); err != nil {
		return nil, nil, err
	}
	from.Progress(stage, 1, steps)
	if model.Tree, err = growTree(ctx, training, training.Asked, prosody.Minor); err != nil {
		return nil, nil, err
	}
	from.Progress(stage, 2, steps)
	if withMajorTree {
		model.MajorTree, err = growTree(ctx, training, training.Asked&^questions.Phrasing, prosody.Major)
	}
	from.Progress(stage, steps, steps)
	return training, model, err
}

func calibrate(ctx context.Context, training *questions.Training, model *modelv1.OstendorfVeilleux) (float64, error) {
	p, err := newPhraser(model)
	if err != nil {
		return 0, err
	}
	sample := training.Sample()
	evidence := make([]hierarchy.Evidence, len(sample))
	for i, s := range sample {
		if evidence[i], err = p.evidenceFrom(ctx, s.Answers); err != nil {
			return 0, err
		}
	}
	return training.Calibrate(sample, func(i int, bonus float64) ([]prosody.Break, error) {
		return p.hierarchy.Best(ctx, evidence[i], hierarchy.Bonus{Usual: bonus})
	})
}

// estimateHierarchy leaves out sentences with an unknown break, since their
// phrases have unknown lengths.
func estimateHierarchy(ctx context.Context, training *questions.Training) (*modelv1.Hierarchy, error) {
	var parses [][]prosody.Break
	for _, s := range training.Sentences {
		if !slices.Contains(s.Known, false) {
			parses = append(parses, s.Breaks)
		}
	}
	if len(parses) == 0 {
		return nil, errors.New("no sentence has all of its breaks labelled, so phrase lengths cannot be counted")
	}
	return hierarchy.Estimate(ctx, numLevels, parses)
}

// growTree learns where the breaks of at least some level are.
func growTree(ctx context.Context, training *questions.Training, asked questions.Set, level prosody.Break) (*modelv1.CartTree, error) {
	data := &cart.Data{Questions: questions.Questions, Classes: numClasses}
	for _, s := range training.Sentences {
		for place := range hierarchy.Places(s.Breaks) {
			i := place.Juncture
			if !s.Known[i] {
				continue
			}
			answers := s.Answers[i]
			answers[questions.MajorBoundary] = cart.Bool(s.Breaks[i] >= prosody.Major)
			answers[questions.MajorEighth] = float32(place.Eighth())
			answers[questions.LengthRatio] = ratioAnswer(place.Ratio())
			class := noBreak
			if s.Breaks[i] >= level {
				class = hasBreak
			}
			data.Add(answers[:], class)
		}
	}
	tree, err := cart.Grow(ctx, data, cart.Options{Asked: asked.Columns(), Costs: []float64{noBreak: 1, hasBreak: training.MissCost}})
	if err != nil {
		return nil, err
	}
	return tree.Proto(), nil
}

func ratioAnswer(index int) float32 {
	if index == hierarchy.NoRatio {
		return cart.Missing()
	}
	return hierarchy.Ratios[index]
}
