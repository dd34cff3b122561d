// Package commastrain learns where commas belong, from plain text.
package commastrain

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/adagrad"
	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/commas"
	"github.com/caesura-tts/caesura/engine/internal/text"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Trainer is the package's line in the table of trainers.
var Trainer = &learning.Trainer{
	Method: &method.Method{
		ID:          commas.ID,
		Description: "where commas belong, the prior of text candidates; from plain text given as treebanks, and the words of corpora",
		Learned:     true,
	},
	Train:    train,
	Settings: []learning.Setting{sizeBits, holdOut},
}

var (
	sizeBits = learning.Setting{Name: "size-bits", Default: "17", Help: "the model has 2 to this power weights, of a byte each"}
	holdOut  = learning.Setting{Name: "hold-out", Default: "5", Help: "the percentage of sentences that are only measured on"}
)

const (
	epochs       = 3
	learningRate = 0.06
	// damping keeps a feature's first step small, as most are seen only once.
	damping = 0.1
)

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	bits, err := training.Count(sizeBits.Name, 8, 24)
	if err != nil {
		return learning.Trained{}, err
	}
	percent, err := training.Count(holdOut.Name, 0, 50)
	if err != nil {
		return learning.Trained{}, err
	}
	sentences, err := gather(ctx, training)
	if err != nil {
		return learning.Trained{}, err
	}
	random := rand.New(rand.NewPCG(1, 1))
	random.Shuffle(len(sentences), func(i, j int) { sentences[i], sentences[j] = sentences[j], sentences[i] })
	heldOut, learned := sentences[:len(sentences)*percent/100], sentences[len(sentences)*percent/100:]
	if !slices.ContainsFunc(learned, hasComma) {
		return learning.Trained{}, errors.New("no sentence of the text has a comma")
	}
	parameters := &modelv1.CommaParameters{}
	if parameters.Weights, err = fit(ctx, learned, 1<<bits, training.Progress); err != nil {
		return learning.Trained{}, err
	}
	model, err := commas.New(parameters)
	if err != nil || !slices.ContainsFunc(heldOut, hasComma) {
		return learning.Trained{Parameters: parameters}, err
	}
	return learning.Trained{Parameters: parameters, Scores: map[string]float64{"held-out sentences: comma F1": commaF1(model, heldOut)}}, nil
}

// gather takes each sentence once, so that none is both learned and held out.
func gather(ctx context.Context, training *learning.Training) ([]commas.Sentence, error) {
	if len(training.Lexicon)+len(training.HeldOutTreebanks) > 0 {
		return nil, errors.New("it takes no lexicon and no held-out file: give plain text with --treebank, and set hold-out")
	}
	var sentences []commas.Sentence
	seen := map[string]bool{}
	add := func(words []string) {
		if key := strings.Join(words, " "); len(words) > 1 && !seen[key] {
			seen[key] = true
			sentences = append(sentences, commas.NewSentence(prosody.NewSentence(training.Language, words)))
		}
	}
	for _, c := range training.Corpora {
		for _, s := range c.Sentences {
			add(s.Texts())
		}
	}
	for _, file := range training.Treebanks {
		if err := eachSentence(ctx, training.Language, file, add); err != nil {
			return nil, err
		}
	}
	return sentences, nil
}

// eachSentence reads a paragraph a line, and cuts words as a candidate's are cut.
func eachSentence(ctx context.Context, language *lang.Language, file learning.File, use func(words []string)) error {
	number := 0
	for line := range strings.Lines(file.Text) {
		if err := ctx.Err(); err != nil {
			return err
		}
		number++
		scanner := text.NewScanner(text.Options{Language: language, Plain: true})
		tokens, err := scanner.Write(nil, line)
		if err == nil {
			tokens, err = scanner.Flush(tokens)
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", file.Name, number, err)
		}
		var words []string
		for _, token := range tokens {
			if token.Text != "" {
				words = append(words, token.Text)
			}
			if token.EndsSentence {
				use(words)
				words = words[:0]
			}
		}
	}
	return nil
}

// label counts a semicolon as a comma. It is not known where another mark, such as
// a bracket, may stand in a comma's place.
func label(s commas.Sentence, i int) (comma, known bool) {
	marks := s.Marks(i) & prosody.Pausing
	return marks != 0, marks&^(prosody.Comma|prosody.Semicolon) == 0
}

func hasComma(s commas.Sentence) bool {
	for i := range len(s) - 1 {
		if comma, known := label(s, i); comma && known {
			return true
		}
	}
	return false
}

func eachExample(sentences []commas.Sentence, use func(features []linear.Feature, comma bool)) {
	var features []linear.Feature
	for _, s := range sentences {
		for i := range len(s) - 1 {
			if comma, known := label(s, i); known {
				features = s.Features(features, i)
				use(features, comma)
			}
		}
	}
}

// fit is logistic regression by AdaGrad. Its few passes stand in for a penalty.
func fit(ctx context.Context, sentences []commas.Sentence, buckets int, progress func(string, int, int)) ([]byte, error) {
	const largest, batchSize = float64(math.MaxInt8) / commas.Unit, 1000
	weights, optimizer, mask := make([]float32, buckets), adagrad.New[float32](buckets, damping), linear.Feature(buckets-1)
	learn := func(features []linear.Feature, comma bool) {
		var sum float32
		for _, f := range features {
			sum += weights[f&mask]
		}
		residual := float64(linear.Bit(comma)) - 1/(1+math.Exp(-float64(sum)))
		for _, f := range features {
			weights[f&mask] += float32(optimizer.Step(int(f&mask), residual, learningRate))
		}
	}
	for epoch := range epochs {
		for batch := range slices.Chunk(sentences, batchSize) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			eachExample(batch, learn)
		}
		progress("learning commas", epoch+1, epochs)
	}
	quantized := make([]byte, buckets)
	for i, w := range weights {
		quantized[i] = byte(int8(math.Round(min(max(float64(w), -largest), largest) * commas.Unit)))
	}
	return quantized, nil
}

// commaF1 judges each juncture with the sentence's other punctuation in place.
func commaF1(model *commas.Model, sentences []commas.Sentence) float64 {
	right, wrong := 0, 0
	eachExample(sentences, func(features []linear.Feature, comma bool) {
		if predicted := model.LogOdds(features) > 0; predicted != comma {
			wrong++
		} else if comma {
			right++
		}
	})
	return float64(2*right) / float64(2*right+wrong)
}
