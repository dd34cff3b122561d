package loglineartrain

import (
	"math"

	"github.com/caesura-tts/caesura/engine/internal/learn/adagrad"
	"github.com/caesura-tts/caesura/engine/internal/score/loglinear"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

const (
	// rivalWeight is λ in the objective. Any higher, and the model starts to tell true
	// trees from rivals with no pauses to go by, which is the caller's parser's job.
	rivalWeight = 5.0
	// shrinkage is the precision of a Gaussian prior on the categories' weights.
	shrinkage = 10.0
)

// trainer climbs, for each sentence with breaks b, tree t and rivals r,
//
//	ln P(b | t) + λ Σ weight(r) · ln((1−ε)·σ(d) + ε·σ(−d)),  d = ln P(b | t) − ln P(b | r)
//
// where ε is the chance that the rival is in fact the true tree.
type trainer struct {
	*loglinear.Model
	gradient  []float64
	optimizer adagrad.Optimizer[float64]
	// biases is exp of each style's weight for each level.
	biases [loglinear.NumStyles][loglinear.NumLevels]float64
	// The passes of the sentence in hand, and of one rival.
	passes, rivalPasses []pass
}

// perStyle holds one number for each style.
type perStyle [loglinear.NumStyles]float64

func (p *perStyle) add(q *perStyle, scale float64) {
	for style := range p {
		p[style] += scale * q[style]
	}
}

// posterior turns each style's joint log-probability into its share, and returns the total.
func (p perStyle) posterior() (shares perStyle, logTotal float64) {
	logTotal = loglinear.Normalize(p[:])
	for style := range p {
		shares[style] = math.Exp(p[style])
	}
	return shares, logTotal
}

// pass is an example's way through the model.
type pass struct {
	strength  float64
	contrasts [loglinear.NumLevels][loglinear.NumContrasts]float64
	odds      [loglinear.NumLevels]float64
	// total and heard sum each style's odds over all levels, and over the example's.
	total, heard, logP perStyle
	// weights is the objective's derivative by logP.
	weights perStyle
}

// newTrainer starts the styles apart: with few breaks or many, and with the
// fine indices 0 and 2 or, as when only pauses are measured, without them.
func newTrainer(words []string) *trainer {
	t := &trainer{Model: loglinear.NewModel(words), gradient: make([]float64, loglinear.NumWeights), optimizer: adagrad.New[float64](loglinear.NumWeights, 1)}
	for style, biases := range [loglinear.NumStyles][loglinear.NumLevels]float64{
		{-2, 0, -2, -3, -4, -6},
		{-2, 0, -1, -2, -2, -4},
		{-7, 0, -5, -4, -4, -6},
		{-7, 0, -4, -3, -2, -4},
	} {
		copy(t.Weights[loglinear.StyleLevels+style*loglinear.NumLevels:], biases[:])
	}
	copy(t.Weights[loglinear.LevelScale:], []float64{-0.4, 0, 0.4, 0.7, 1, 1.2})
	t.cacheBiases()
	return t
}

func (t *trainer) cacheBiases() {
	for i, weight := range t.Weights[loglinear.StyleLevels:loglinear.LevelScale] {
		t.biases[i/loglinear.NumLevels][i%loglinear.NumLevels] = math.Exp(weight)
	}
}

// forward fills a pass for each example, and adds their log-probabilities to joint.
func (t *trainer) forward(examples []example, passes []pass, joint *perStyle) []pass {
	for i := range examples {
		e := &examples[i]
		passes = append(passes, pass{strength: t.Strength(e.features) + t.Rhythm(e.history)})
		p := &passes[len(passes)-1]
		for level := range loglinear.NumLevels {
			p.contrasts[level] = e.history.Contrasts(level)
			p.odds[level] = math.Exp(t.LogOdds(level, p.strength, &p.contrasts[level]))
		}
		for style := range loglinear.NumStyles {
			for level, odds := range &p.odds {
				if p.total[style] += t.biases[style][level] * odds; e.allows(level) {
					p.heard[style] += t.biases[style][level] * odds
				}
			}
			p.logP[style] = math.Log(p.heard[style] / p.total[style])
		}
		joint.add(&p.logP, 1)
	}
	return passes
}

// observe adds the gradient of a sentence's objective, and returns the objective.
func (t *trainer) observe(s *sentence) float64 {
	joint := perStyle(t.StylePriors())
	priors, _ := joint.posterior()
	t.passes = t.forward(s.examples, t.passes[:0], &joint)
	styles, logP := joint.posterior()
	objective, shared := logP, styles
	for _, r := range s.rivals {
		rivalJoint := joint
		for _, i := range r.replaces {
			rivalJoint.add(&t.passes[i].logP, -1)
		}
		t.rivalPasses = t.forward(r.examples, t.rivalPasses[:0], &rivalJoint)
		rivalStyles, rivalLogP := rivalJoint.posterior()
		wins := 1 / (1 + math.Exp(rivalLogP-logP))
		likelihood := max(s.errorRate+(1-2*s.errorRate)*wins, math.SmallestNonzeroFloat32)
		slope := rivalWeight * r.weight * (1 - 2*s.errorRate) * wins * (1 - wins) / likelihood
		objective += rivalWeight * r.weight * math.Log(likelihood)
		shared.add(&styles, slope)
		shared.add(&rivalStyles, -slope)
		for k, i := range r.replaces {
			t.passes[i].weights.add(&rivalStyles, slope)
			t.rivalPasses[k].weights.add(&rivalStyles, -slope)
			t.backward(&r.examples[k], &t.rivalPasses[k])
		}
	}
	for style := range loglinear.NumStyles {
		t.gradient[loglinear.StylePriors+style] += shared[style] - priors[style]
	}
	for i := range s.examples {
		t.passes[i].weights.add(&shared, 1)
		t.backward(&s.examples[i], &t.passes[i])
	}
	return objective
}

func (t *trainer) backward(e *example, p *pass) {
	byStrength := 0.0
	var overTotal, overHeard perStyle
	for style, weight := range p.weights {
		overTotal[style], overHeard[style] = weight/p.total[style], weight/p.heard[style]
	}
	for level, odds := range &p.odds {
		// A residual is how much more the level was heard than expected.
		residuals := 0.0
		for style := range loglinear.NumStyles {
			residual := -overTotal[style]
			if e.allows(level) {
				residual += overHeard[style]
			}
			residual *= t.biases[style][level] * odds
			t.gradient[loglinear.StyleLevels+style*loglinear.NumLevels+level] += residual
			residuals += residual
		}
		byStrength += residuals * t.Weights[loglinear.LevelScale+level]
		t.gradient[loglinear.LevelScale+level] += residuals * p.strength
		for i, contrast := range &p.contrasts[level] {
			t.gradient[loglinear.ContrastCosts+i] -= residuals * contrast
		}
	}
	for i, measure := range &e.features.Measures {
		t.gradient[loglinear.MeasureGains+i] += byStrength * float64(measure)
	}
	for i, value := range &e.features.Categories {
		t.gradient[loglinear.CategoryStarts[i]+int(value)] += byStrength
	}
	t.gradient[loglinear.AfterPrevious+int(e.history.Previous)] += byStrength
	t.gradient[loglinear.SinceBreak+int(e.history.SinceBreak)] += byStrength
}

// update takes one step for a batch that is some share of the data. Only signs
// are imposed: no cost or measure is negative, and the scale rises with the level.
func (t *trainer) update(share, rate float64) {
	for i, gradient := range t.gradient {
		if i >= loglinear.FirstCategory {
			gradient -= share * shrinkage * t.Weights[i]
		}
		weight := t.Weights[i] + t.optimizer.Step(i, gradient, rate)
		if loglinear.ContrastCosts <= i && i < loglinear.AfterPrevious {
			weight = max(weight, 0)
		}
		t.Weights[i] = min(max(weight, -loglinear.MaxWeight), loglinear.MaxWeight)
	}
	clear(t.gradient)
	// Two levels of the scale are pinned, since strength has no unit of its own.
	scale := t.Weights[loglinear.LevelScale:][:loglinear.NumLevels]
	scale[scoring.Plain], scale[scoring.Intonational] = 0, 1
	scale[scoring.Clitic] = min(scale[scoring.Clitic], 0)
	scale[scoring.Slight] = min(max(scale[scoring.Slight], 0), 1)
	scale[scoring.Intermediate] = min(max(scale[scoring.Intermediate], scale[scoring.Slight]), 1)
	scale[scoring.Long] = max(scale[scoring.Long], 1)
	t.cacheBiases()
}
