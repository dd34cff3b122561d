// Package hierarchytrain estimates the distributions of package hierarchy.
package hierarchytrain

import (
	"context"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	"github.com/caesura-tts/caesura/engine/internal/learn/carttrain"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// minRegionUnits keeps a histogram from resting on a handful of units.
const minRegionUnits = 30

// Estimate counts the units in parses whose last break is levels (equation 7).
func Estimate(ctx context.Context, levels int, parses [][]prosody.Break) (*modelv1.Hierarchy, error) {
	message := &modelv1.Hierarchy{}
	for _, breaks := range parses {
		for words := range hierarchy.Units(breaks, prosody.Minor) {
			if words <= hierarchy.MaxCountedWords {
				message.MinorLengths = increment(message.MinorLengths, words)
			}
		}
	}
	for level := prosody.Major; int(level) <= levels; level++ {
		estimate, err := estimateLevel(ctx, level, parses)
		if err != nil {
			return nil, err
		}
		message.Levels = append(message.Levels, estimate)
	}
	return message, nil
}

func increment(histogram []uint32, value int) []uint32 {
	for len(histogram) < value {
		histogram = append(histogram, 0)
	}
	histogram[value-1]++
	return histogram
}

// estimateLevel quantizes length with a regression tree that predicts the
// number of subunits, and keeps a histogram for each of its leaves.
func estimateLevel(ctx context.Context, level prosody.Break, parses [][]prosody.Break) (*modelv1.HierarchyLevel, error) {
	data := &carttrain.Data{Questions: []cart.Question{{Name: "length in words"}}}
	var seen [][2]int
	ends, junctures, longest := 1.0, 2.0, 0
	for _, breaks := range parses {
		for words, subunits := range hierarchy.Units(breaks, level) {
			ends, junctures = ends+float64(subunits-1), junctures+float64(words-1)
			if words <= hierarchy.MaxCountedWords {
				data.Add([]float32{float32(words)}, subunits)
				seen, longest = append(seen, [2]int{words, subunits}), max(longest, words)
			}
		}
	}
	message := &modelv1.HierarchyLevel{Rate: min(max(ends/junctures, hierarchy.MinRate), 1-hierarchy.MinRate)}
	if len(seen) == 0 {
		return message, nil
	}
	tree, err := carttrain.Grow(ctx, data, carttrain.Options{MinLeaf: minRegionUnits})
	if err != nil {
		return nil, err
	}
	tops := append(tree.Thresholds(0), float32(longest))
	for _, top := range tops {
		message.Regions = append(message.Regions, &modelv1.HierarchyRegion{Longest: uint32(top)})
	}
	for _, unit := range seen {
		i, _ := slices.BinarySearch(tops, float32(unit[0]))
		message.Regions[i].Units = increment(message.Regions[i].Units, unit[1])
	}
	return message, nil
}
