// Package segmenttrain learns where sentences end, from treebanks and plain text.
package segmenttrain

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/adagrad"
	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Trainer is the package's line in the table of methods.
var Trainer = &learning.Trainer{
	Method: &method.Method{
		ID:          segment.ID,
		Description: "where sentences end; from treebanks or .txt files of a sentence a line, with plain text as the lexicon",
		Learned:     true,
	},
	Train: train,
}

// Chosen on the development splits of GUM and EWT.
const (
	buckets      = 1 << 16
	epochs       = 6
	learningRate = 0.15
	// precision is that of the Gaussian prior on each weight.
	precision = 3
)

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	gather, size := collect, buckets
	if training.Language.Declared {
		gather, size = collectStops, stopBuckets
	}
	c, err := gather(training)
	if err != nil {
		return learning.Trained{}, err
	}
	// A declared language may have no full stop that is in doubt.
	if !training.Language.Declared && !slices.ContainsFunc(c.examples, func(e example) bool { return e.ends }) || len(training.Treebanks) == 0 {
		return learning.Trained{}, fmt.Errorf("%s needs a treebank with a paragraph of two sentences or more", segment.ID)
	}
	weights, err := fit(ctx, c.examples, size, training.Progress)
	if err != nil {
		return learning.Trained{}, err
	}
	parameters := &modelv1.SegmenterParameters{Weights: weights, Lexicon: c.lexicon}
	model, err := segment.New(parameters)
	if err != nil {
		return learning.Trained{}, err
	}
	scores := map[string]float64{}
	for _, file := range training.HeldOutTreebanks {
		passages, err := readSentences(file)
		if err != nil {
			return learning.Trained{}, err
		}
		scores[file.Name+": boundary F1"] = boundaryF1(model, training.Language, passages)
	}
	return learning.Trained{Parameters: parameters, Scores: scores}, nil
}

// collect counts the lexicon in plain text alone, so that the words of a
// treebank are as new to it as those of a user.
func collect(training *learning.Training) (*collector, error) {
	counts := counter{}
	var paragraphs []passage
	var lines, unlabelled [][]unitWord
	for _, file := range training.Treebanks {
		passages, err := readSentences(file)
		if err == nil && isCoNLLU(file) {
			paragraphs, err = append(paragraphs, passages...), counts.addVerbs(file)
		} else if err == nil {
			lines = append(lines, passages[0].words())
		}
		if err != nil {
			return nil, err
		}
	}
	for _, file := range training.Lexicon {
		unlabelled = append(unlabelled, readLines(file).words())
	}
	for _, words := range slices.Concat(lines, unlabelled) {
		counts.addText(words)
	}
	c := &collector{language: training.Language, lexicon: segment.NewLexicon(counts)}
	for _, p := range paragraphs {
		c.addParagraph(p)
	}
	for _, words := range lines {
		c.addLines(words)
	}
	for _, words := range unlabelled {
		c.addUnlabelled(words)
	}
	return c, nil
}

// fit raises Σ weight · log P(label) − precision · ‖w‖² / 2, where
// P(end) = 1 / (1 + exp(−prior − Σ w[feature])).
func fit(ctx context.Context, examples []example, size int, progress func(string, int, int)) ([]byte, error) {
	const largest = float64(math.MaxInt8) / segment.Unit
	weights, optimizer := make([]float64, size), adagrad.New[float64](size, 1)
	// A weight's penalty is shared among the examples that use it.
	uses := make([]float64, size)
	for _, e := range examples {
		for _, feature := range e.features {
			uses[int(feature)&(size-1)] += e.weight
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for epoch := range epochs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, i := range random.Perm(len(examples)) {
			e := &examples[i]
			residual := e.residual(weights)
			for _, feature := range e.features {
				k := int(feature) & (size - 1)
				gradient := e.weight * (residual - precision*weights[k]/uses[k])
				weights[k] = min(max(weights[k]+optimizer.Step(k, gradient, learningRate), -largest), largest)
			}
		}
		progress("learning sentence ends", epoch+1, epochs)
	}
	quantized := make([]byte, size)
	for i, w := range weights {
		quantized[i] = byte(int8(math.Round(w * segment.Unit)))
	}
	return quantized, nil
}

// residual is the label less P(end).
func (e *example) residual(weights []float64) float64 {
	sum := e.prior
	for _, feature := range e.features {
		sum += weights[int(feature)&(len(weights)-1)]
	}
	return float64(linear.Bit(e.ends)) - 1/(1+math.Exp(-sum))
}

// boundaryF1 measures the model alone, without the scanner's rules for lists and
// lines. Each sentence starts where the model ended the last.
func boundaryF1(model *segment.Model, language *lang.Language, passages []passage) float64 {
	right, wrong := 0, 0
	for _, p := range passages {
		var c segment.Context
		for i, words := 0, p.words(); i+1 < len(words); i++ {
			c.Advance(words[i].text, words[i+1].text)
			ends := model.Ends(language, &c)
			if ends != words[i].endsUnit {
				wrong++
			} else if ends {
				right++
			}
			if ends {
				c.Count = 0
			}
		}
	}
	return float64(2*right) / float64(max(2*right+wrong, 1))
}
