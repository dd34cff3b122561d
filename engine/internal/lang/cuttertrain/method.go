// Package cuttertrain learns where words start, from text that is already cut.
package cuttertrain

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/caesura-tts/caesura/engine/internal/lang/cutter"
	"github.com/caesura-tts/caesura/engine/internal/learn/adagrad"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method: &method.Method{
		ID:          cutter.ID,
		Description: "where words start in a script with no spaces; from treebanks, and corpora whose rows are words",
		Learned:     true,
	},
	Train: train,
}

const (
	buckets      = 1 << 18
	epochs       = 5
	learningRate = 0.2
	// A treebank's words are surer than a teacher's, so they are shown more often.
	treebankShowings = 3
)

// place lies between two characters.
type place struct {
	before, after []rune
	startsWord    bool
}

func appendPlaces(places []place, words []string) []place {
	var text []rune
	starts := map[int]bool{}
	for _, word := range words {
		starts[len(text)] = true
		text = append(text, []rune(word)...)
	}
	for i := 1; i < len(text); i++ {
		if treebank.IsUnspaced(text[i-1]) || treebank.IsUnspaced(text[i]) {
			places = append(places, place{text[:i], text[i:], starts[i]})
		}
	}
	return places
}

func readTreebank(file learning.File) (places []place, err error) {
	sentences, err := treebank.ParseCoNLLU(file.Text)
	if err != nil {
		return nil, fmt.Errorf("%s: this method reads treebanks in CoNLL-U: %w", file.Name, err)
	}
	for _, s := range sentences {
		places = appendPlaces(places, treebank.Texts(s.Words()))
	}
	return places, nil
}

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	var places []place
	for _, c := range training.Corpora {
		for _, s := range c.Sentences {
			places = appendPlaces(places, s.Texts())
		}
	}
	for _, file := range training.Treebanks {
		sure, err := readTreebank(file)
		if err != nil {
			return learning.Trained{}, err
		}
		for range treebankShowings {
			places = append(places, sure...)
		}
	}
	if len(places) == 0 {
		return learning.Trained{}, errors.New("no text to learn from: name a treebank or a corpus in a script with no spaces")
	}
	parameters, err := fit(ctx, places, training.Progress)
	if err != nil {
		return learning.Trained{}, err
	}
	scores, err := measure(parameters, training.HeldOutTreebanks)
	return learning.Trained{Parameters: parameters, Scores: scores}, err
}

// fit is logistic regression by AdaGrad.
func fit(ctx context.Context, places []place, progress func(string, int, int)) (*modelv1.CutterParameters, error) {
	const largest = float64(math.MaxInt8) / cutter.Unit
	weights, optimizer := make([]float64, buckets), adagrad.New[float64](buckets, 1)
	random := rand.New(rand.NewPCG(1, 1))
	for epoch := range epochs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, i := range random.Perm(len(places)) {
			features, sum := cutter.Describe(places[i].before, places[i].after), 0.0
			for _, feature := range features {
				sum += weights[feature%buckets]
			}
			residual := -1 / (1 + math.Exp(-sum))
			if places[i].startsWord {
				residual++
			}
			for _, feature := range features {
				k := int(feature % buckets)
				weights[k] = min(max(weights[k]+optimizer.Step(k, residual, learningRate), -largest), largest)
			}
		}
		progress("learning where words start", epoch+1, epochs)
	}
	rounded := make([]byte, buckets)
	for i, weight := range weights {
		rounded[i] = byte(int8(math.Round(weight * cutter.Unit)))
	}
	return &modelv1.CutterParameters{Weights: rounded}, nil
}

func measure(parameters *modelv1.CutterParameters, heldOut []learning.File) (map[string]float64, error) {
	model, err := cutter.New(parameters)
	if err != nil {
		return nil, err
	}
	scores := map[string]float64{}
	for _, file := range heldOut {
		places, err := readTreebank(file)
		if err != nil {
			return nil, err
		}
		right, wrong := 0, 0
		for _, p := range places {
			if model.StartsWord(p.before, p.after) != p.startsWord {
				wrong++
			} else if p.startsWord {
				right++
			}
		}
		scores[file.Name+": word start F1"] = float64(2*right) / float64(max(2*right+wrong, 1))
	}
	return scores, nil
}
