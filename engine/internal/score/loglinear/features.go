package loglinear

import (
	"math"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// MaxWords is how many function words may have weights of their own.
const MaxWords = 127

// The measures of how deep a cut a juncture makes in the tree. Their weights are
// never negative, so that more structure never predicts a weaker break.
const (
	leftUnit = iota
	rightUnit
	leftSpan
	rightSpan
	shorterUnit
	closings
	firstEnding

	numMeasures = firstEnding + numEndings
)

// How many values each categorical feature has, in the order of features.categories.
var categorySizes = [...]int{
	numRelations,
	numRelations * penn.NumKinds,
	numRelations * penn.NumKinds,
	lang.NumClasses * lang.NumClasses,
	MaxWords + 1,
	MaxWords + 1,
	maxDistance + 1,
	maxDistance + 1,
	maxDistance + 1,
}

// maxDistance is the last bucket of a count of syllables.
const maxDistance = 8

// Features are what the text says of a juncture's strength. They leave out
// punctuation and capitals, which speech does not have.
type Features struct {
	Measures   [numMeasures]float32
	Categories [len(categorySizes)]uint16
}

func (m *Model) FeaturesOf(r scoring.Reading, boundaries []Boundary) []Features {
	before := make([]int, len(r.Words)+1) // the syllables before each word
	for i := range r.Words {
		before[i+1] = before[i] + r.Syllables(i)
	}
	length := func(start, end int) float32 { return float32(math.Log(float64(max(before[end]-before[start], 1)))) }
	all := make([]Features, len(boundaries))
	for i, j := range boundaries {
		c := &all[i]
		c.Measures[leftUnit], c.Measures[rightUnit] = length(j.left.Start, j.left.End), length(j.right.Start, j.right.End)
		c.Measures[leftSpan], c.Measures[rightSpan] = length(j.parent.Start, i+1), length(i+1, j.parent.End)
		c.Measures[shorterUnit] = min(c.Measures[leftUnit], c.Measures[rightUnit])
		c.Measures[closings] = float32(math.Log1p(float64(j.closes)))
		for ending, ends := range j.endings {
			if ends {
				c.Measures[firstEnding+ending] = 1
			}
		}
		left, right := &r.Words[i], &r.Words[i+1]
		group, leftKind, rightKind := refine(j)
		for k, value := range [...]int{
			int(j.relation),
			int(group)*penn.NumKinds + int(leftKind),
			int(group)*penn.NumKinds + int(rightKind),
			int(left.Class)*lang.NumClasses + int(right.Class),
			m.words[left.Lower],
			m.words[right.Lower],
			bucket(r.Syllables(i)),
			bucket(before[i+1]),
			bucket(before[len(r.Words)] - before[i+1]),
		} {
			c.Categories[k] = uint16(value)
		}
	}
	return all
}

// refine gives the kinds of phrase that have weights of their own within a
// relation. It leaves out those that depend on whether a lone word has brackets.
// The sites of a modifier share their weights, so that its height alone decides.
func refine(j Boundary) (group relation, left, right penn.Kind) {
	switch j.relation {
	case conjunct, afterCoordinator, inside:
		return j.relation, j.parent.Kind(), penn.Word
	case aside, subject:
		return j.relation, penn.Word, penn.Word
	case modifier, laterInPredicate, onClause:
		return modifier, penn.Word, j.right.Kind()
	}
	return j.relation, j.left.Kind(), j.right.Kind()
}

// bucket grows with the logarithm of a count.
func bucket(count int) int { return min(int(2*math.Log2(float64(max(count, 1)))), maxDistance) }
