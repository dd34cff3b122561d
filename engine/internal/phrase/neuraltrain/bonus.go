package neuraltrain

import (
	"context"

	"github.com/caesura-tts/caesura/engine/internal/phrase/lattice"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// bonusSearch judges bonuses by the calibrated probabilities, which are less noisy than
// the labels.
type bonusSearch struct {
	lengths *lattice.Lengths
	words   [][]lattice.Word
	pMajor  [][]float64

	junctures, expectedShare, expectedMajors float64
}

func newBonusSearch(heldOut []validated, c *neural.Calibration) *bonusSearch {
	j := &bonusSearch{lengths: lattice.NewLengths(c.Lengths)}
	var l lattice.Lattice
	for _, w := range heldOut {
		words := w.words(nil, c)
		l.Build(lattice.Sentence{Words: words, Lengths: j.lengths})
		pBreak, pMajor := l.Marginals(nil)
		j.words, j.pMajor = append(j.words, words), append(j.pMajor, pMajor)
		for i := range len(words) - 1 {
			j.junctures, j.expectedShare, j.expectedMajors = j.junctures+1, j.expectedShare+pBreak[i], j.expectedMajors+pMajor[i]
		}
	}
	j.expectedShare /= j.junctures
	return j
}

// bestBonus gives as many breaks as are expected and, among such bonuses, the
// highest expected F1 for major ones. Odds that were learned from another language
// are not trusted so far: a break is then major only if that is its likeliest level.
func (j *bonusSearch) bestBonus(ctx context.Context, foreign bool) neural.Bonus {
	var best neural.Bonus
	bestF1, mostTenths := -1.0, 12
	if foreign {
		mostTenths = 0
	}
	for tenths := 0; tenths <= mostTenths && ctx.Err() == nil; tenths++ {
		b := neural.Bonus{Major: float64(tenths) / 10}
		b.Minor = solve(j.expectedShare, func(minor float64) float64 {
			share, _ := j.try(ctx, neural.Bonus{Minor: minor, Major: b.Major})
			return share
		})
		if _, f1 := j.try(ctx, b); f1 > bestF1 {
			best, bestF1 = b, f1
		}
	}
	return best
}

func (j *bonusSearch) try(ctx context.Context, b neural.Bonus) (breakShare, majorF1 float64) {
	var l lattice.Lattice
	var words []lattice.Word
	var breaks, majors, hits float64
	for s := range j.words {
		words = append(words[:0], j.words[s]...)
		b.Apply(words)
		l.Build(lattice.Sentence{Words: words, Lengths: j.lengths})
		parses, err := l.Best(ctx, 1)
		if err != nil {
			break // the caller reports the cancellation
		}
		for i, level := range parses[0].Breaks[:len(words)-1] {
			breaks += float64(indicator(level != prosody.None))
			if level == prosody.Major {
				majors, hits = majors+1, hits+j.pMajor[s][i]
			}
		}
	}
	return breaks / j.junctures, 2 * hits / (majors + j.expectedMajors)
}
