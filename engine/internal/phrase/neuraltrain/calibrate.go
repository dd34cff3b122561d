package neuraltrain

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/phrase/lattice"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
)

// usualBreakShare is the share of junctures at which corpora labelled with break
// indices have a break of either level.
const usualBreakShare = 0.175

// votesWeight mixes people's marks on the page into the evidence for a minor
// break. It is the one constant that was set on alice-dev.tsv.
const votesWeight = 0.7

// plainCalibration takes the network at its word.
var plainCalibration = neural.Calibration{Weights: [neural.NumWeights]float64{neural.MajorByPause: 1, neural.MinorByMinor: 1}}

// validated is a held-out sentence with the network's outputs.
type validated struct {
	*example
	outputs []neural.Outputs
	bonds   neural.Bonds
}

func (s validated) words(words []lattice.Word, c *neural.Calibration) []lattice.Word {
	words = c.Words(words, s.Sequence, s.outputs)
	neural.Constrain(words, s.written, s.outputs, 0, s.bonds)
	return words
}

// calibrate fits the lattice to sentences that the network has not seen.
func (t *trainer) calibrate(ctx context.Context, heldOut []validated) error {
	if len(heldOut) == 0 {
		return nil
	}
	t.Progress("calibrating", 0, 1)
	calibration := &t.model.Calibration
	share, stated := statedBreakShare(heldOut)
	if stated || t.Base == nil {
		fitCalibration(calibration, heldOut, true)
	}
	if !stated && t.Base == nil {
		// Labels derived from durations rank minor breaks, but cannot say how
		// many there are.
		if t.teaches(neural.VotesOutput) {
			calibration.Weights[neural.MinorByVotes] = votesWeight
		}
		calibration.Weights[neural.MinorBias] = solve(share, func(bias float64) float64 {
			calibration.Weights[neural.MinorBias] = bias
			return newBonusSearch(heldOut, calibration).expectedShare
		})
	}
	if !stated {
		fitCalibration(calibration, heldOut, false)
	}
	calibration.Favour = float64(t.punctuation)
	t.model.Bonus = newBonusSearch(heldOut, calibration).bestBonus(ctx, t.unheard)
	t.Progress("calibrating", 1, 1)
	return ctx.Err()
}

// doubtBonds keeps a network that learned little or no syntax from closing the
// junctures at which its speaker pauses.
func (t *trainer) doubtBonds(heldOut []validated) {
	const pausesLeftOpen = 0.75
	var atPauses []float64
	for _, s := range heldOut {
		for i, word := range s.labels.Source.Words[:len(s.Tokens)-1] {
			if !paused(word) || s.Punctuated(i) {
				continue
			}
			bound := float64(s.outputs[i][neural.BoundOutput])
			if t.unheard && float64(s.targets[i].soft[neural.BoundOutput]) > neural.Logistic(neural.WideBoundLogOdds) {
				// Nobody made this pause, and the teacher that it was drawn from would close its juncture.
				bound = -neural.MaxScore
			}
			atPauses = append(atPauses, bound)
		}
	}
	if t.model.BondDoubt = neural.MaxScore; t.teaches(neural.BoundOutput) && len(atPauses) > 0 {
		t.model.BondDoubt = min(max(quantile(atPauses, pausesLeftOpen)-neural.WideBoundLogOdds, 0), neural.MaxScore)
	}
	for i := range heldOut {
		heldOut[i].bonds = t.model.Bonds()
	}
}

const enoughHeldOut = 2000

// validate runs a model on sentences that it has not learned from.
func (t *trainer) validate(ctx context.Context, m *neural.Model, heldOut []*example) ([]validated, error) {
	random := rand.New(rand.NewPCG(2, 2))
	var validation []validated
	var w neural.Workspace
	for _, i := range random.Perm(len(heldOut)) {
		e := heldOut[i]
		if e.labels == nil {
			e.drawBreaks(random, m.OthersShare)
		}
		if err := m.Forward(ctx, &w, e.Sequence); err != nil {
			return nil, err
		}
		if len(w.Outputs) > 1 {
			validation = append(validation, validated{e, slices.Clone(w.Outputs), m.Bonds()})
		}
	}
	return validation, nil
}

// statedBreakShare is the share of junctures with a break if the corpus labels
// minor ones, and otherwise the usual share.
func statedBreakShare(heldOut []validated) (share float64, stated bool) {
	var breaks, junctures float64
	for _, w := range heldOut {
		for _, word := range w.labels.Source.Words[:len(w.Tokens)-1] {
			stated = stated || word.Break == corpus.Minor
			breaks += float64(indicator(word.Break == corpus.Minor || paused(word)))
			junctures++
		}
	}
	if !stated {
		// A reader who pauses very often still has some minor breaks.
		return max(usualBreakShare, 1.2*breaks/junctures), false
	}
	return breaks / junctures, true
}

// solve finds the score at which a rising function reaches a goal.
func solve(goal float64, rising func(score float64) float64) float64 {
	low, high := -5.0, 5.0
	for range 10 {
		if middle := (low + high) / 2; rising(middle) < goal {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}
