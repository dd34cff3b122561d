// Package lineartrain learns the weights of package linear by the averaged perceptron.
package lineartrain

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
)

// Learner is an averaged perceptron. It counts in integers, so that it learns
// the same model on every machine.
type Learner struct {
	slots []learnerSlot // open addressing; the length is a power of two
	used  int
	step  int64
}

type learnerSlot struct {
	feature linear.Feature
	weights []weight // nil in an empty slot
	// sums holds each weight's changes times the steps at which they were made.
	sums *[]int64
}

type weight struct {
	class uint8
	value int16
}

// NewLearner returns a model whose weights are all 0.
func NewLearner() *Learner { return &Learner{slots: make([]learnerSlot, 1<<10)} }

func (l *Learner) find(f linear.Feature) *learnerSlot {
	mask := linear.Feature(len(l.slots) - 1)
	for i := f & mask; ; i = (i + 1) & mask {
		if s := &l.slots[i]; s.feature == f || s.weights == nil {
			return s
		}
	}
}

// Score implements Weights.
func (l *Learner) Score(scores *linear.Scores, features []linear.Feature) {
	*scores = linear.Scores{}
	var rows [linear.Batch][]weight
	var heads [linear.Batch]weight
	for some := range slices.Chunk(features, linear.Batch) {
		for i, f := range some {
			rows[i] = l.slots[int(f)&(len(l.slots)-1)].weights
		}
		found := 0
		for i, f := range some {
			if rows[i] == nil {
				continue
			}
			if row := l.find(f).weights; row != nil {
				rows[found] = row
				found++
			}
		}
		for i, row := range rows[:found] {
			heads[i] = row[0]
		}
		for i, row := range rows[:found] {
			scores[heads[i].class] += int32(heads[i].value)
			for _, w := range row[1:] {
				scores[w.class] += int32(w.value)
			}
		}
	}
}

// Step counts one example toward the average.
func (l *Learner) Step() { l.step++ }

// Update moves the weight of each feature for a class.
func (l *Learner) Update(features []linear.Feature, class uint8, change int16) {
	for _, f := range features {
		if 2*l.used >= len(l.slots) {
			l.grow()
		}
		s := l.find(f)
		if s.weights == nil {
			s.feature, s.sums = f, new([]int64)
			l.used++
		}
		i := slices.IndexFunc(s.weights, func(w weight) bool { return w.class == class })
		if i < 0 {
			i = len(s.weights)
			s.weights, *s.sums = append(s.weights, weight{class: class}), append(*s.sums, 0)
		}
		s.weights[i].value += change
		(*s.sums)[i] += int64(change) * l.step
	}
}

// Prefer moves the features' weights toward one class and away from another.
func (l *Learner) Prefer(features []linear.Feature, right, wrong uint8) {
	if right != wrong {
		l.Update(features, right, 1)
		l.Update(features, wrong, -1)
	}
}

func (l *Learner) grow() {
	old := l.slots
	l.slots = make([]learnerSlot, 2*len(old))
	for _, s := range old {
		if s.weights != nil {
			*l.find(s.feature) = s
		}
	}
}

// Encode averages the weights, and keeps at most the given number of the
// largest, a byte each. Decode reads the result.
func (l *Learner) Encode(keep int) []byte {
	var slots []learnerSlot
	var sizes []int64
	for _, s := range l.slots {
		if s.weights != nil {
			slots = append(slots, s)
		}
		for i := range s.weights {
			sizes = append(sizes, max(l.total(s, i), -l.total(s, i)))
		}
	}
	if len(sizes) == 0 {
		return nil
	}
	slices.Sort(sizes)
	slices.SortFunc(slots, func(a, b learnerSlot) int { return cmp.Compare(a.feature, b.feature) })
	var tooSmall int64
	if len(sizes) > keep {
		tooSmall = sizes[len(sizes)-keep-1]
	}
	scale := math.MaxInt8 / float64(max(sizes[len(sizes)-1], 1))

	var rows, pairs []byte
	var previous linear.Feature
	for _, s := range slots {
		pairs = pairs[:0]
		for i, w := range s.weights {
			total := l.total(s, i)
			if value := int8(math.Round(float64(total) * scale)); value != 0 && max(total, -total) > tooSmall {
				pairs = append(pairs, w.class, byte(value))
			}
		}
		if len(pairs) > 0 {
			rows = append(binary.AppendUvarint(rows, uint64(s.feature-previous)), byte(len(pairs)/2))
			rows, previous = append(rows, pairs...), s.feature
		}
	}
	return rows
}

// total is the sum of a weight over all steps.
func (l *Learner) total(s learnerSlot, i int) int64 {
	return int64(s.weights[i].value)*(l.step+1) - (*s.sums)[i]
}
