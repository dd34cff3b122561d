package carttrain

import (
	"fmt"
	"math"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
)

// Data is a set of training cases.
type Data struct {
	Questions []cart.Question
	// Classes is the number of classes, or 0 if the response is a number.
	Classes int

	answers   []float32
	responses []float32
}

// Add copies a case: one answer a question, and its class or response.
func (d *Data) Add(answers []float32, response int) {
	d.answers = append(d.answers, answers[:len(d.Questions)]...)
	d.responses = append(d.responses, float32(response))
}

// Len is the number of cases.
func (d *Data) Len() int { return len(d.responses) }

func (d *Data) row(i int32) []float32 {
	n := len(d.Questions)
	return d.answers[int(i)*n : (int(i)+1)*n]
}

// A numeric question with more distinct answers than maxBins is cut only
// between groups of neighbouring answers.
const (
	maxBins    = 255
	missingBin = maxBins
)

// A column holds a question's answers as bins, so that a node finds its best
// split from a histogram with no sorting.
type column struct {
	question   int32
	numeric    bool
	hasMissing bool
	bins       []uint8   // one a case
	tops       []float32 // the greatest answer in each bin
}

func (d *Data) column(q int) (*column, error) {
	question := d.Questions[q]
	if question.Categories > cart.MaxCategories {
		return nil, fmt.Errorf("question %q has more than %d categories", question.Name, cart.MaxCategories)
	}
	c := &column{question: int32(q), numeric: question.Categories == 0, bins: make([]uint8, d.Len())}
	for category := range question.Categories {
		c.tops = append(c.tops, float32(category))
	}
	if c.numeric {
		c.tops = d.binTops(q)
	}
	for i := range c.bins {
		answer := d.row(int32(i))[q]
		if cart.IsMissing(answer) {
			c.bins[i], c.hasMissing = missingBin, true
			continue
		}
		bin, exact := slices.BinarySearch(c.tops, answer)
		if !c.numeric && !exact {
			return nil, fmt.Errorf("case %d: %v is not a category of question %q", i, answer, question.Name)
		}
		c.bins[i] = uint8(bin)
	}
	return c, nil
}

func (d *Data) binTops(q int) []float32 {
	seen := map[float32]bool{}
	var distinct []float32
	for i := range d.Len() {
		if answer := d.row(int32(i))[q]; !cart.IsMissing(answer) && !seen[answer] {
			seen[answer] = true
			distinct = append(distinct, answer)
		}
	}
	slices.Sort(distinct)
	if len(distinct) <= maxBins {
		return distinct
	}
	tops := make([]float32, maxBins)
	for bin := range tops {
		tops[bin] = distinct[(bin+1)*len(distinct)/maxBins-1]
	}
	return tops
}

// A tally sums some cases: their number, their weight, then their weighted
// responses, a class being a unit vector. The variance of such vectors is the
// Gini index, so one criterion serves both kinds of tree.
type tally []float64

const tallyHead = 2

func (t tally) cases() float64 { return t[0] }

func (t tally) weight() float64 { return t[1] }

func (t tally) sums() []float64 { return t[tallyHead:] }

func (t tally) add(other tally, sign float64) {
	for i, v := range other {
		t[i] += sign * v
	}
}

// fit is the squared error that these cases save when they are predicted by
// the mean of model and not by zero.
func (t tally) fit(model tally) float64 {
	if model.weight() < math.SmallestNonzeroFloat32 {
		return 0
	}
	saved := 0.0
	for k, sum := range t.sums() {
		mean := model.sums()[k] / model.weight()
		saved += mean * (2*sum - mean*t.weight())
	}
	return saved
}
