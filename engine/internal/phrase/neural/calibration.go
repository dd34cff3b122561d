package neural

import (
	"math"

	"github.com/caesura-tts/caesura/engine/internal/phrase/lattice"
)

// The weights of a calibration. Model files rely on this order.
const (
	majorBias = iota
	majorAtPunctuation
	MajorByPause
	MinorBias
	minorAtPunctuation
	minorByPause
	MinorByMinor
	MinorByVotes

	NumWeights
)

// maxLogOdds keeps the lattice's products within range.
const maxLogOdds = 12

// Calibration turns the network's outputs into the lattice's weights.
type Calibration struct {
	Weights [NumWeights]float64
	Lengths lattice.ByLength
	// Favour is added to the log-odds of a pause at punctuation, and taken from
	// those elsewhere, unless the sentence is bare.
	Favour float64
}

// Terms are what each weight multiplies.
func Terms(e *Outputs, punctuated bool) [NumWeights]float64 {
	output := func(i int) float64 { return Clamp(float64(e[i]), maxLogOdds) }
	mark := 0.0
	if punctuated {
		mark = 1
	}
	return [...]float64{
		majorBias: 1, majorAtPunctuation: mark, MajorByPause: output(PauseOutput),
		MinorBias: 1, minorAtPunctuation: mark, minorByPause: output(PauseOutput),
		MinorByMinor: output(MinorOutput), MinorByVotes: output(VotesOutput),
	}
}

// word weighs a juncture from two log-odds: of a major break against the rest,
// and of a minor break against none. The weights sum to 1.
func (c *Calibration) word(e *Outputs, punctuated bool, favour float64) lattice.Word {
	major, minor := -favour, 0.0
	if punctuated {
		major = favour
	}
	for i, term := range Terms(e, punctuated) {
		if i < MinorBias {
			major += c.Weights[i] * term
		} else {
			minor += c.Weights[i] * term
		}
	}
	minor = math.Exp(Clamp(minor, maxLogOdds))
	major = math.Exp(Clamp(major, maxLogOdds)) * (1 + minor)
	none := 1 / (1 + minor + major)
	return lattice.Word{None: none, Minor: minor * none, Major: major * none}
}

// Words appends the weights for a sequence's words.
func (c *Calibration) Words(words []lattice.Word, p Sequence, outputs []Outputs) []lattice.Word {
	favour := c.Favour
	if favour != 0 && p.isBare() {
		favour = 0
	}
	for i := range p.Tokens {
		word := c.word(&outputs[i], p.Punctuated(i), favour)
		word.Syllables = p.Tokens[i].Syllables
		words = append(words, word)
	}
	return words
}
