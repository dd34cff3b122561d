package ostendorfveilleuxtrain

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/learn/adagrad"
	"github.com/caesura-tts/caesura/engine/internal/phrase/ostendorfveilleux"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/rivals"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// Chosen on the development sets of LJSpeech, LibriTTS and Earnings-22.
const (
	// rivalWeight is λ in the objective.
	rivalWeight = 20
	// unpausedWeight is that of a rival that differs only where the reader did not pause.
	// More would teach the model to spot a rival by its looks, which is the parser's job.
	unpausedWeight = 0.2
	// doubt is ε, the chance that a rival is in fact the tree that was meant.
	doubt = 0.1
	// precision is that of a Gaussian prior on the answers' weights.
	precision = 12

	epochs, minUpdates = 12, 1000
	batchSize          = 32 // sentences
	learningRate       = 0.2
	// maxRivalledWords keeps the rivals, which cost the square of a sentence's length, few.
	maxRivalledWords = 60
)

// heardJuncture is one with its break.
type heardJuncture struct {
	*ostendorfveilleux.Juncture
	level prosody.Break
}

// comparison holds the junctures at which a rival differs from a sentence's tree.
type comparison struct {
	own, rival []heardJuncture
	change     rivals.Change
	weight     float64
}

type heardSentence struct {
	junctures   []heardJuncture
	comparisons []comparison
}

// hear uses the pauses alone, which more corpora and requests have than lengthening.
func hear(asked questions.Set, u speech.Utterance) (s heardSentence) {
	own, breaks := ostendorfveilleux.Junctures(asked, u.Reading), scoring.ToBreaks(u.Pauses())
	known := func(i int) bool { return u.Certainty[i] != speech.Unknown }
	for i := range own {
		if known(i) {
			s.junctures = append(s.junctures, heardJuncture{&own[i], breaks[i]})
		}
	}
	if len(u.Words) > maxRivalledWords {
		return s
	}
	brackets := u.Tree.Junctures()
	for r := range rivals.Attachments(u.Tree) {
		c := comparison{change: r.Change, weight: unpausedWeight}
		if r.DiffersAtPause(brackets, u.Pauses()) {
			c.weight = 1
		}
		for i, other := range ostendorfveilleux.Junctures(asked, scoring.Reading{Sentence: u.Sentence, Tree: r.Tree}) {
			if other != own[i] && known(i) {
				c.own, c.rival = append(c.own, heardJuncture{&own[i], breaks[i]}), append(c.rival, heardJuncture{new(other), breaks[i]})
			}
		}
		if len(c.own) > 0 {
			s.comparisons = append(s.comparisons, c)
		}
	}
	return s
}

// climber raises, for each sentence with breaks b, tree t and rivals r,
//
//	ln P(b | t) + λ Σ weight(r) · balance(r) · ln(ε + (1−2ε)·σ(d)),  d = ln P(b | t) − ln P(b | r)
//
// The balance gives the higher and the lower rivals the same weight in all, so that a
// liking for either does not pay.
type climber struct {
	weights, gradient ostendorfveilleux.Weights
	balance           map[rivals.Change]float64
}

func fitWeights(ctx context.Context, asked questions.Set, utterances []speech.Utterance, progress func(string, int, int)) ([]float32, error) {
	const n = ostendorfveilleux.NumWeights
	c := climber{make([]float64, n), make([]float64, n), map[rivals.Change]float64{}}
	sentences, counts := make([]heardSentence, len(utterances)), map[rivals.Change]float64{}
	for i, u := range utterances {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sentences[i] = hear(asked, u)
		for _, comparison := range sentences[i].comparisons {
			counts[comparison.change] += comparison.weight
		}
	}
	for change, count := range counts {
		c.balance[change] = (counts[rivals.Raised] + counts[rivals.Lowered]) / (2 * count)
	}
	optimizer, random := adagrad.New[float64](n, 1), rand.New(rand.NewPCG(1, 1))
	passes := max(epochs, minUpdates*batchSize/max(len(sentences), batchSize))
	for pass := range passes {
		random.Shuffle(len(sentences), func(i, j int) { sentences[i], sentences[j] = sentences[j], sentences[i] })
		for batch := range slices.Chunk(sentences, batchSize) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for i := range batch {
				c.observe(&batch[i])
			}
			c.update(optimizer, float64(len(batch))/float64(len(sentences)), learningRate*float64(passes-pass)/float64(passes))
		}
		progress("fitting the weights", pass+1, passes)
	}
	saved := make([]float32, n)
	for i, weight := range c.weights {
		saved[i] = float32(weight)
	}
	return saved, nil
}

func (c *climber) observe(s *heardSentence) {
	c.addGradient(s.junctures, 1)
	for _, comparison := range s.comparisons {
		wins := 1 / (1 + math.Exp(c.logProbability(comparison.rival)-c.logProbability(comparison.own)))
		slope := rivalWeight * comparison.weight * c.balance[comparison.change] * (1 - 2*doubt) * wins * (1 - wins) / (doubt + (1-2*doubt)*wins)
		c.addGradient(comparison.own, slope)
		c.addGradient(comparison.rival, -slope)
	}
}

func (c *climber) logProbability(junctures []heardJuncture) (sum float64) {
	for _, j := range junctures {
		major, minor := c.weights.Probabilities(j.Juncture)
		sum += math.Log([...]float64{(1 - major) * (1 - minor), (1 - major) * minor, major}[j.level])
	}
	return sum
}

// addGradient adds a multiple of the gradient of logProbability.
func (c *climber) addGradient(junctures []heardJuncture, scale float64) {
	for _, j := range junctures {
		gradient := c.gradient.For(j.Juncture)
		major, minor := c.weights.Probabilities(j.Juncture)
		byMajor := scale * [...]float64{-major, -major, 1 - major}[j.level]
		byMinor := scale * [...]float64{-minor, 1 - minor, 0}[j.level]
		byStrength := byMajor + ostendorfveilleux.MinorShare*byMinor
		gradient[ostendorfveilleux.MajorBias] += byMajor
		gradient[ostendorfveilleux.MinorBias] += byMinor
		for i, length := range j.Lengths {
			gradient[ostendorfveilleux.FirstLength+i] += byStrength * float64(length)
		}
		for _, answer := range j.Answers {
			if answer != 0 {
				gradient[answer] += byStrength
			}
		}
	}
}

// update takes a step for some share of the sentences, and clears the gradient.
func (c *climber) update(optimizer adagrad.Optimizer[float64], share, rate float64) {
	for i, gradient := range c.gradient {
		if i%ostendorfveilleux.SetSize >= ostendorfveilleux.FirstTerm {
			gradient -= share * precision * c.weights[i]
		}
		c.weights[i] = min(max(c.weights[i]+optimizer.Step(i, gradient, rate), -ostendorfveilleux.MaxWeight), ostendorfveilleux.MaxWeight)
	}
	clear(c.gradient)
}
