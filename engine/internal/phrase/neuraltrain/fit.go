package neuraltrain

import (
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/adagrad"
	"github.com/caesura-tts/caesura/engine/internal/phrase/lattice"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// movable lists the values that a fit may move.
func movable(c *neural.Calibration, withMinors bool) []*float64 {
	groups := [][]float64{c.Weights[:neural.MinorBias], c.Lengths.Major[:]}
	if withMinors {
		groups = append(groups, c.Weights[neural.MinorBias:neural.MinorByVotes], c.Lengths.Minor[:])
	}
	var all []*float64
	for _, group := range groups {
		for i := range group {
			all = append(all, &group[i])
		}
	}
	return all
}

// fitCalibration raises the likelihood of the held-out breaks by AdaGrad, with a pull
// toward the starting values that only a small corpus feels. Without minors, it
// takes only the pauses as known.
func fitCalibration(c *neural.Calibration, heldOut []validated, withMinors bool) {
	const steps, batch, stepSize, pull = 400, 96, 0.15, 10
	start, size := *c, min(batch, len(heldOut))
	values, starts := movable(c, withMinors), movable(&start, withMinors)
	optimizer := adagrad.New[float64](len(values), 1)
	var w neural.Workspace
	for step := range steps {
		var ascent neural.Calibration
		lengths := lattice.NewLengths(c.Lengths)
		for i := range size {
			addAscent(c, &ascent, &w, lengths, heldOut[(step*size+i)%len(heldOut)], withMinors)
		}
		for i, slope := range movable(&ascent, withMinors) {
			g := *slope - pull*(*values[i]-*starts[i])*float64(size)/float64(len(heldOut))
			move := optimizer.Step(i, g, stepSize*(1-float64(step)/steps))
			*values[i] = neural.Clamp(*values[i]+move, neural.MaxScore)
		}
	}
}

// addAscent adds the gradient of a sentence's log-likelihood: what is expected
// given its labels, less what is expected without them.
func addAscent(c *neural.Calibration, ascent *neural.Calibration, w *neural.Workspace, lengths *lattice.Lengths, s validated, withMinors bool) {
	w.Words = s.words(w.Words[:0], c)
	labelled := s.restrict(slices.Clone(w.Words), withMinors)
	// The labelled lattice goes first, since a very long phrase leaves it empty.
	for pass, words := range [][]lattice.Word{labelled, w.Words} {
		if !w.Lattice.Build(lattice.Sentence{Words: words, Lengths: lengths}) {
			return
		}
		sign := float64(1 - 2*pass)
		var phrases lattice.ByLength
		pBreak, pMajor := w.Lattice.Marginals(&phrases)
		for i, word := range w.Words[:len(words)-1] {
			ofMinor := pBreak[i] - pMajor[i]*word.None/(word.None+word.Minor)
			for j, term := range neural.Terms(&s.outputs[i], s.Punctuated(i)) {
				if j < neural.MinorBias {
					ascent.Weights[j] += sign * pMajor[i] * term
				} else {
					ascent.Weights[j] += sign * ofMinor * term
				}
			}
		}
		for i := range lattice.Ranges {
			ascent.Lengths.Minor[i] += sign * phrases.Minor[i]
			ascent.Lengths.Major[i] += sign * phrases.Major[i]
		}
	}
}

// restrict rules out the breaks that the labels contradict.
func (s validated) restrict(words []lattice.Word, withMinors bool) []lattice.Word {
	for i := range words {
		word := &words[i]
		switch {
		case !s.labels.Known[i]:
		case paused(s.labels.Source.Words[i]):
			word.None, word.Minor = 0, 0
		case !withMinors || !s.labels.HasMinors:
			word.Major = 0
		case s.labels.Breaks[i] == prosody.Minor:
			word.None, word.Major = 0, 0
		default:
			word.Minor, word.Major = 0, 0
		}
	}
	return words
}
