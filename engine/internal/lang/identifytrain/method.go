// Package identifytrain learns to tell languages apart, from plain text in each.
package identifytrain

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang/identify"
	"github.com/caesura-tts/caesura/engine/internal/learn/adagrad"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method: &method.Method{
		ID:          identify.ID,
		Description: "which language a text is in; from plain text as the lexicon, in files named for their language: es.txt, en-news.txt",
		Learned:     true,
	},
	Train:    train,
	Settings: []learning.Setting{{Name: "examples", Default: "100000", Help: "runs of words that are shown in each language"}},
}

const (
	buckets      = 1 << 15
	learningRate = 0.1
	// Live text must be told from its first words, so the examples are short.
	longestExample = 5
	width          = identify.MaxLanguages
)

// texts holds a language's files, each as lines of words.
type texts [][][]string

func read(files []learning.File) (codes []string, all []texts, err error) {
	for _, file := range files {
		code := file.Name[:max(strings.IndexAny(file.Name, "-."), 0)]
		var lines [][]string
		for line := range strings.Lines(file.Text) {
			if words := strings.Fields(line); len(words) > 0 {
				lines = append(lines, words)
			}
		}
		if len(code) < 2 || len(code) > 3 || lines == nil {
			return nil, nil, fmt.Errorf("%s: give text in a file whose name starts with its language, as in es.txt", file.Name)
		}
		i := slices.Index(codes, code)
		if i < 0 {
			i, codes, all = len(codes), append(codes, code), append(all, nil)
		}
		all[i] = append(all[i], lines)
	}
	if len(codes) < 2 || len(codes) > width {
		return nil, nil, fmt.Errorf("give text in 2 to %d languages as the lexicon, not %d", width, len(codes))
	}
	return codes, all, nil
}

// draw gives a few words in a row, which start their line half of the time.
func (t texts) draw(random *rand.Rand) []string {
	lines := t[random.IntN(len(t))]
	words := lines[random.IntN(len(lines))]
	words = words[random.IntN(len(words))*random.IntN(2):]
	return words[:min(1+random.IntN(longestExample), len(words))]
}

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	codes, all, err := read(training.Lexicon)
	if err != nil {
		return learning.Trained{}, err
	}
	examples, err := training.Count("examples", 1, 10_000_000)
	if err != nil {
		return learning.Trained{}, err
	}
	l := learner{weights: make([][width]float64, buckets), steps: adagrad.New[float64](buckets, 1), languages: len(codes)}
	random := rand.New(rand.NewPCG(1, 1))
	for shown := 0; shown < examples && ctx.Err() == nil; shown++ {
		for language := range codes {
			l.learn(all[language].draw(random), language)
		}
		training.Progress("telling languages apart", shown+1, examples)
	}
	parameters := &modelv1.IdentifierParameters{Languages: codes}
	for _, row := range l.weights {
		for _, weight := range row {
			parameters.Weights = append(parameters.Weights, byte(int8(min(max(math.Round(weight*identify.Unit), -math.MaxInt8), math.MaxInt8))))
		}
	}
	return learning.Trained{Parameters: parameters}, nil
}

// learner is softmax regression by AdaGrad.
type learner struct {
	weights   [][width]float64
	steps     adagrad.Optimizer[float64]
	languages int

	features []uint32
	scales   []float64
}

func (l *learner) learn(words []string, language int) {
	l.features, l.scales = l.features[:0], l.scales[:0]
	var sums [width]float64
	for i, word := range words {
		var scale float32
		l.features, scale = identify.Describe(l.features, word, i == 0)
		for _, feature := range l.features[len(l.scales):] {
			l.scales = append(l.scales, float64(scale))
			for k, weight := range &l.weights[feature%buckets] {
				sums[k] += float64(scale) * weight
			}
		}
	}
	residuals, largest, total := sums[:l.languages], slices.Max(sums[:l.languages]), 0.0
	for k, sum := range residuals {
		residuals[k] = math.Exp(sum - largest)
		total += residuals[k]
	}
	for k := range residuals {
		residuals[k] /= -total
	}
	residuals[language]++
	miss := residuals[language]
	if negligible := 0.002; miss < negligible {
		return
	}
	for i, feature := range l.features {
		row := int(feature % buckets)
		rate := learningRate * l.scales[i] / l.steps.Accumulate(row, miss*miss*l.scales[i]*l.scales[i]/width)
		for k, residual := range residuals {
			l.weights[row][k] += rate * residual
		}
	}
}
