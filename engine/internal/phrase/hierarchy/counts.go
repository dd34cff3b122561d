package hierarchy

import (
	"errors"
	"fmt"
	"math"
	"slices"

	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const (
	// MinRate keeps a binomial from being certain.
	MinRate   = 1e-6
	minLevels = 3
	maxLevels = 5
	// priorUnits is the weight of the smooth distribution under each histogram.
	priorUnits = 1.0
)

// Load checks and smooths the counts of a model file.
func Load(message *modelv1.Hierarchy) (*Model, error) {
	if levels := len(message.GetLevels()) + 1; levels < minLevels || levels > maxLevels {
		return nil, fmt.Errorf("the hierarchy has %d levels, not %d to %d", levels, minLevels, maxLevels)
	}
	if n := len(message.GetMinorLengths()); n > MaxCountedWords {
		return nil, fmt.Errorf("the hierarchy has %d lengths of minor phrases, more than %d", n, MaxCountedWords)
	}
	m := &Model{minor: newLengths(message.GetMinorLengths())}
	for i, level := range message.GetLevels() {
		c, err := newCounts(level)
		if err != nil {
			return nil, fmt.Errorf("level %d of the hierarchy: %w", i+2, err)
		}
		m.levels = append(m.levels, c)
	}
	m.major.fill(m.minor, m.levels[0])
	return m, nil
}

// lengths is q_m: a histogram over a geometric distribution of the same mean.
type lengths struct {
	table      [MaxCountedWords + 1]score
	stop, mass float64
	// toll is the score of the likeliest length. Bounds move it from each phrase
	// to the break before, where it outweighs most gains.
	toll score
}

func newLengths(histogram []uint32) *lengths {
	l := &lengths{mass: priorUnits}
	words := 2 * priorUnits
	for i, n := range histogram {
		l.mass += float64(n)
		words += float64(n) * float64(i+1)
	}
	l.stop = l.mass / words
	for length := 1; length <= MaxCountedWords; length++ {
		l.table[length] = fixed(smooth(histogram, length, l.geometric(length)) - math.Log(l.mass))
	}
	l.toll = slices.Max(l.table[1:])
	return l
}

func (l *lengths) geometric(length int) float64 {
	return math.Log(l.stop) + float64(length-1)*math.Log1p(-l.stop)
}

func (l *lengths) score(length int) score {
	if length <= MaxCountedWords {
		return l.table[length]
	}
	return fixed(smooth(nil, length, l.geometric(length)) - math.Log(l.mass))
}

// smooth is the logarithm of a value's count plus its share of the prior.
func smooth(histogram []uint32, value int, logPrior float64) float64 {
	if value > len(histogram) || histogram[value-1] == 0 {
		return math.Log(priorUnits) + logPrior
	}
	return math.Log(float64(histogram[value-1]) + priorUnits*math.Exp(logPrior))
}

// counts is q(subunits | words) for one level: the histogram of the length's
// region over a binomial distribution, which alone serves longer units.
type counts struct {
	table           [MaxCountedWords + 1][]score // by words, then subunits
	logEnd, logGoOn float64
}

func newCounts(level *modelv1.HierarchyLevel) (*counts, error) {
	rate, regions := level.GetRate(), level.GetRegions()
	if !(rate >= MinRate && rate <= 1-MinRate) {
		return nil, fmt.Errorf("its rate %v is not between 0 and 1", rate)
	}
	for i, region := range regions {
		if region.GetLongest() == 0 || i > 0 && region.GetLongest() <= regions[i-1].GetLongest() {
			return nil, errors.New("its regions are out of order")
		}
	}
	c := &counts{logEnd: math.Log(rate), logGoOn: math.Log1p(-rate)}
	for words := 1; words <= MaxCountedWords; words++ {
		if len(regions) > 0 && regions[0].GetLongest() < uint32(words) {
			regions = regions[1:]
		}
		var histogram []uint32
		if len(regions) > 0 {
			histogram = regions[0].GetUnits()
		}
		c.table[words] = c.row(words, histogram[:min(words, len(histogram))])
	}
	return c, nil
}

func (c *counts) row(words int, histogram []uint32) []score {
	mass := priorUnits
	for _, n := range histogram {
		mass += float64(n)
	}
	logMass := math.Log(mass)
	row := make([]score, words+1)
	row[0] = impossible
	for subunits := 1; subunits <= words; subunits++ {
		row[subunits] = fixed(smooth(histogram, subunits, c.binomial(subunits, words)) - logMass)
	}
	return row
}

func (c *counts) binomial(subunits, words int) float64 {
	logFactorial := func(n int) float64 {
		value, _ := math.Lgamma(float64(n + 1))
		return value
	}
	ends, others := subunits-1, words-subunits
	return logFactorial(words-1) - logFactorial(ends) - logFactorial(others) + float64(ends)*c.logEnd + float64(others)*c.logGoOn
}

func (c *counts) score(subunits, words int) score {
	if words <= MaxCountedWords {
		return c.table[words][subunits]
	}
	return fixed(c.binomial(subunits, words))
}

// favourite is the binomial's likeliest count when each subunit costs a price.
func (c *counts) favourite(words int, price score) int {
	odds := math.Exp(c.logEnd - c.logGoOn - float64(price)/nat)
	return min(words, 1+int(float64(words)*odds/(1+odds)))
}
