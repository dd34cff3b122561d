package neuraltrain

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/caesura-tts/caesura/engine/internal/learn/adagrad"
	"github.com/caesura-tts/caesura/engine/internal/learn/nn"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
)

const (
	dropoutRate = 0.1
	// A word seen n times is hidden with probability rareWord / (rareWord + n).
	rareWord = 3
	biasRate = 0.2
	// The number of workers is fixed, so that any machine trains the same model.
	workers        = 2
	batchSentences = 48
)

// descent trains a model's network by stochastic gradient descent.
type descent struct {
	model  *neural.Model
	random *rand.Rand
	// wordCounts has the times that each word's feature occurs.
	wordCounts map[neural.Feature]int
	// augments says that examples are also shown bare, in lower case and live.
	augments bool

	// Each speaker has two biases, from the given index on: how their log-odds of
	// a pause differ from the network's, without punctuation and with it. There
	// are none when adapting, since the network should then take them on.
	speakers map[string]int
	biases   []float64
}

// worker takes a share of each batch.
type worker struct {
	*descent
	learner *nn.Worker
	random  *rand.Rand
	input   nn.Input
	// biasGradients has an entry for each sentence of the batch that has a speaker.
	biasGradients []biasGradient
}

type biasGradient struct {
	first    int
	gradient [2]float64
}

// run shows the network every example in each epoch. The learning rate warms up
// to its peak and then falls to zero.
func (d *descent) run(ctx context.Context, examples []*example, epochs int, peakRate float64, progress func(done, total int)) error {
	var shown []*example
	for range epochs {
		for _, i := range d.random.Perm(len(examples)) {
			shown = append(shown, examples[i])
		}
	}
	trainer, biasSteps := nn.NewTrainer(d.model.Network, workers, dropoutRate, d.random), adagrad.New[float64](len(d.biases), 1)
	crew := make([]worker, workers)
	for i := range crew {
		crew[i] = worker{descent: d, learner: trainer.Workers[i], random: rand.New(rand.NewPCG(d.random.Uint64(), 0))}
	}
	// A small corpus needs more steps than full batches would give it.
	size := min(batchSentences, max(len(shown)/1000, 32))
	for done := 0; done < len(shown); done += size {
		if err := ctx.Err(); err != nil {
			return err
		}
		batch := shown[done:min(done+size, len(shown))]
		var group sync.WaitGroup
		for i, share := range divideEvenly(batch) {
			group.Go(func() {
				for _, e := range share {
					crew[i].learn(e)
				}
			})
		}
		group.Wait()
		const warmUp = 0.02
		elapsed := (float64(done) + float64(len(batch))/2) / float64(len(shown))
		trainer.Step(peakRate * min(elapsed/warmUp, 1-elapsed))
		for i := range crew {
			crew[i].stepBiases(biasSteps)
		}
		progress(done+len(batch), len(shown))
	}
	return nil
}

// divideEvenly gives the workers about as many words each, so that none waits.
func divideEvenly(batch []*example) (shares [workers][]*example) {
	var words [workers]int
	for _, e := range batch {
		idlest := 0
		for i := range words {
			if words[i] < words[idlest] {
				idlest = i
			}
		}
		shares[idlest], words[idlest] = append(shares[idlest], e), words[idlest]+min(len(e.Tokens), neural.WindowWords)
	}
	return shares
}

func (w *worker) learn(original *example) {
	e := original.window(w.random)
	if w.augments {
		e = e.augment(w.random)
	}
	w.input.Reset()
	e.Describe(w.model.ReadsCapitals, func(word int, features []neural.Feature) {
		if count := float64(w.wordCounts[features[0]]); e.Tokens[word].Name != "" && w.random.Float64()*(rareWord+count) < rareWord {
			features = features[1:]
		}
		w.model.Vocabulary.AddWord(&w.input, features)
	})
	width := nn.Lane
	if e.hasSyntax {
		width = allOutputs
	}
	first, hasBias := w.speakers[e.speaker]
	var ofBiases [2]float64
	w.learner.Learn(&w.input, width, func(outputs, gradients nn.Matrix) {
		for i := range e.targets {
			t, said, gradient := &e.targets[i], outputs.Row(i), gradients.Row(i)
			context, bias := int(indicator(e.Punctuated(i))), 0.0
			if hasBias {
				bias = w.biases[first+context]
			}
			ofBiases[context] += float64(t.addHardGradient(said, gradient, float32(bias), e.primary || !hasBias))
			t.addSoftGradient(said, gradient)
			if e.hasSyntax {
				t.setSyntaxGradient(said, gradient)
			}
		}
	})
	if hasBias {
		w.biasGradients = append(w.biasGradients, biasGradient{first, ofBiases})
	}
}

func (w *worker) stepBiases(steps adagrad.Optimizer[float64]) {
	const pullToZero = 0.02
	for _, g := range w.biasGradients {
		for context, gradient := range g.gradient {
			i := g.first + context
			w.biases[i] -= steps.Step(i, gradient+pullToZero*w.biases[i], biasRate)
		}
	}
	w.biasGradients = w.biasGradients[:0]
}
