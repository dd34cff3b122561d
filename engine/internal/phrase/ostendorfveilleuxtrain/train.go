package ostendorfveilleuxtrain

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	"github.com/caesura-tts/caesura/engine/internal/learn/carttrain"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchytrain"
	"github.com/caesura-tts/caesura/engine/internal/phrase/ostendorfveilleux"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questionstrain"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func trainScorer(ctx context.Context, from *learning.Training) (learning.Trained, error) {
	switch form := from.Settings[juncturesSetting.Name]; form {
	case "trees":
		_, model, err := fit(ctx, from, questionstrain.ReadScorerTraining)
		return learning.Trained{Parameters: model}, err
	case "weights":
		return trainWeightedScorer(ctx, from)
	default:
		return learning.Trained{}, fmt.Errorf("setting %s: %.40q is not trees or weights", juncturesSetting.Name, form)
	}
}

func trainWeightedScorer(ctx context.Context, from *learning.Training) (learning.Trained, error) {
	training, err := questionstrain.ReadScorerTraining(ctx, from)
	if err != nil {
		return learning.Trained{}, err
	}
	model := &modelv1.OstendorfVeilleux{Questions: training.Asked.Numbers()}
	if model.Hierarchy, err = estimateHierarchy(ctx, training); err != nil {
		return learning.Trained{}, err
	}
	model.Weights, err = fitWeights(ctx, training.Asked, training.Utterances, from.Progress)
	return learning.Trained{Parameters: model}, err
}

type trainingReader func(context.Context, *learning.Training) (*questionstrain.Training, error)

func train(ctx context.Context, from *learning.Training) (learning.Trained, error) {
	training, model, err := fit(ctx, from, questionstrain.ReadTraining)
	if err != nil {
		return learning.Trained{}, err
	}
	model.Bonus, err = calibrate(ctx, training, model)
	return learning.Trained{Parameters: model}, err
}

// fit estimates all but the bonus, which serves only the search.
func fit(ctx context.Context, from *learning.Training, read trainingReader) (*questionstrain.Training, *modelv1.OstendorfVeilleux, error) {
	withMajorTree, err := questionstrain.Flag(from.Settings, majorTreeSetting.Name)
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

func calibrate(ctx context.Context, training *questionstrain.Training, model *modelv1.OstendorfVeilleux) (float64, error) {
	p, err := ostendorfveilleux.NewPhraser(model)
	if err != nil {
		return 0, err
	}
	sample := training.Sample()
	evidence := make([]hierarchy.Evidence, len(sample))
	for i, s := range sample {
		if evidence[i], err = p.EvidenceFrom(ctx, s.Answers); err != nil {
			return 0, err
		}
	}
	return training.Calibrate(sample, func(i int, bonus float64) ([]prosody.Break, error) {
		return p.Hierarchy.Best(ctx, evidence[i], hierarchy.Bonus{Usual: bonus})
	})
}

// estimateHierarchy leaves out sentences with an unknown break, since their
// phrases have unknown lengths.
func estimateHierarchy(ctx context.Context, training *questionstrain.Training) (*modelv1.Hierarchy, error) {
	var parses [][]prosody.Break
	for _, s := range training.Sentences {
		if !slices.Contains(s.Known, false) {
			parses = append(parses, s.Breaks)
		}
	}
	if len(parses) == 0 {
		return nil, errors.New("no sentence has all of its breaks labelled, so phrase lengths cannot be counted")
	}
	return hierarchytrain.Estimate(ctx, ostendorfveilleux.NumLevels, parses)
}

// growTree learns where the breaks of at least some level are.
func growTree(ctx context.Context, training *questionstrain.Training, asked questions.Set, level prosody.Break) (*modelv1.CartTree, error) {
	data := &carttrain.Data{Questions: questions.Questions, Classes: ostendorfveilleux.NumClasses}
	for _, s := range training.Sentences {
		for place := range hierarchy.Places(s.Breaks) {
			i := place.Juncture
			if !s.Known[i] {
				continue
			}
			answers := s.Answers[i]
			answers[questions.MajorBoundary] = cart.Bool(s.Breaks[i] >= prosody.Major)
			answers[questions.MajorEighth] = float32(place.Eighth())
			answers[questions.LengthRatio] = ostendorfveilleux.RatioAnswer(place.Ratio())
			class := ostendorfveilleux.NoBreak
			if s.Breaks[i] >= level {
				class = ostendorfveilleux.HasBreak
			}
			data.Add(answers[:], class)
		}
	}
	tree, err := carttrain.Grow(ctx, data, carttrain.Options{Asked: asked.Columns(), Costs: []float64{ostendorfveilleux.NoBreak: 1, ostendorfveilleux.HasBreak: training.MissCost}})
	if err != nil {
		return nil, err
	}
	return tree.Proto(), nil
}
