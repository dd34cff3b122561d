package yoontrain

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/learn/lineartrain"
	"github.com/caesura-tts/caesura/engine/internal/phrase/yoon"
)

// labelled is a sentence with the right label of each item.
type labelled struct {
	*yoon.Shallow
	labels []string
}

const labellerEpochs, labellerWeights = 8, 100_000

func trainLabeller(c *yoon.Scheme, ctx context.Context, examples []labelled) ([]byte, error) {
	learner, random := lineartrain.NewLearner(), rand.New(rand.NewPCG(1, 1))
	for range labellerEpochs {
		for _, e := range random.Perm(len(examples)) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			c.Walk(examples[e].Shallow, func(i int, present []linear.Feature, scores *linear.Scores) int {
				present = linear.Dropout(present, random.Uint32())
				learner.Score(scores, present)
				learner.Step()
				guess, right := c.Best(scores), max(slices.Index(c.Labels, examples[e].labels[i]), 0)
				learner.Prefer(present, uint8(right), uint8(guess))
				return guess
			})
		}
	}
	return learner.Encode(labellerWeights), nil
}
