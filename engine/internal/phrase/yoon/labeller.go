package yoon

import (
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
)

// Scheme is a way to label the items of a sentence: its words or its chunks.
type Scheme struct {
	Labels []string // the first is empty
	items  func(s *Shallow) int
	// features describes item i. Past holds the two labels before it, and the
	// last that was not empty.
	features func(dst []linear.Feature, s *Shallow, i int, past history) []linear.Feature
}

type history struct{ previous, second, lastGiven uint32 }

// Labeller decides from left to right.
type Labeller struct {
	*Scheme
	weights linear.Weights
}

func (l Labeller) Label(s *Shallow) []string {
	labels := make([]string, l.items(s))
	l.Walk(s, func(i int, present []linear.Feature, scores *linear.Scores) int {
		l.weights.Score(scores, present)
		best := l.Best(scores)
		labels[i] = l.Labels[best]
		return best
	})
	return labels
}

func (c *Scheme) Walk(s *Shallow, decide func(i int, present []linear.Feature, scores *linear.Scores) int) {
	var past history
	var present []linear.Feature
	var scores linear.Scores
	for i := range c.items(s) {
		present = c.features(present, s, i, past)
		past.previous, past.second = uint32(decide(i, present, &scores)), past.previous
		if past.previous != 0 {
			past.lastGiven = past.previous
		}
	}
}

func (c *Scheme) Best(scores *linear.Scores) int {
	return slices.Index(scores[:], slices.Max(scores[:len(c.Labels)]))
}
