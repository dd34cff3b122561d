package carttrain

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
)

// maxEnumerated is the most categories whose groupings are all tried when
// there are more than two classes.
const maxEnumerated = 12

// A splitter finds the best way to divide the bins of one histogram in two.
type splitter struct {
	histogram   []tally
	filled      []int // the bins that hold cases
	total       tally
	left, right tally
	// gain scores the division into left and right.
	gain func(left, right tally) float64

	best     float64
	bestLeft []int
}

func newSplitter(histogram []tally, gain func(left, right tally) float64) *splitter {
	width := len(histogram[0])
	s := &splitter{histogram: histogram, gain: gain, total: make(tally, width), left: make(tally, width), right: make(tally, width)}
	for bin, t := range histogram {
		if t.cases() > 0 {
			s.filled = append(s.filled, bin)
			s.total.add(t, 1)
		}
	}
	return s
}

// find returns the split of a column that gains most, or nil if none gains.
// The larger side goes left, and takes the categories that no case here has.
func (s *splitter) find(c *column) *cart.Split {
	if len(s.filled) < 2 {
		return nil
	}
	switch sums := len(s.total.sums()); {
	case c.numeric:
		s.scan(s.filled)
	case sums <= 2:
		s.scan(s.orderedBy(0)) // exact, by Breiman's theorem 4.5
	case len(s.filled) <= maxEnumerated:
		s.enumerate()
	default:
		for k := range sums {
			s.scan(s.orderedBy(k))
		}
	}
	if s.bestLeft == nil {
		return nil
	}
	s.reset()
	for _, bin := range s.bestLeft {
		s.move(bin, 1)
	}
	found := &cart.Split{Question: c.question, Numeric: c.numeric, Inverted: s.left.cases() < s.right.cases()}
	if c.numeric {
		found.Threshold = c.tops[slices.Max(s.bestLeft)]
		return found
	}
	for _, bin := range s.filled {
		if slices.Contains(s.bestLeft, bin) != found.Inverted {
			found.Categories |= 1 << bin
		}
	}
	found.Categories, found.Inverted = found.Categories|^maskOf(s.filled), false
	return found
}

func maskOf(bins []int) (mask uint64) {
	for _, bin := range bins {
		mask |= 1 << bin
	}
	return mask
}

func (s *splitter) reset() {
	clear(s.left)
	copy(s.right, s.total)
}

func (s *splitter) move(bin int, sign float64) {
	s.left.add(s.histogram[bin], sign)
	s.right.add(s.histogram[bin], -sign)
}

func (s *splitter) improves() bool {
	gain := s.gain(s.left, s.right)
	if gain <= s.best+minGain {
		return false
	}
	s.best = gain
	return true
}

func (s *splitter) orderedBy(k int) []int {
	mean := func(bin int) float64 { return s.histogram[bin].sums()[k] / s.histogram[bin].weight() }
	order := slices.Clone(s.filled)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(mean(a), mean(b)) })
	return order
}

func (s *splitter) scan(order []int) {
	s.reset()
	for i, bin := range order[:len(order)-1] {
		if s.move(bin, 1); s.improves() {
			s.bestLeft = order[:i+1]
		}
	}
}

// enumerate visits the groupings in Gray code order, moving one bin a step.
func (s *splitter) enumerate() {
	s.reset()
	var members, best uint
	for step := uint(1); step < 1<<(len(s.filled)-1); step++ {
		i := bits.TrailingZeros(step)
		members ^= 1 << i
		if s.move(s.filled[i], float64(members>>i&1)*2-1); s.improves() {
			best = members
		}
	}
	for i, bin := range s.filled {
		if best>>i&1 != 0 {
			s.bestLeft = append(s.bestLeft, bin)
		}
	}
}
