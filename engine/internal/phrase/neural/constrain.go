package neural

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/phrase/lattice"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

const (
	// lastResort scales the odds of a break inside a bound run that exceeds the cap.
	lastResort = 1e-4
	// The log-odds of BoundOutput above which a juncture is bound. A break inside a
	// name is far worse than one left out, so about 8% is enough with wide bonds.
	boundLogOdds, WideBoundLogOdds = 0, -2.5
	// Less is enough before a word that can be a particle, and less again before one
	// that can begin a genitive or is an acronym, as in "order ID".
	particleLogOdds, adjunctLogOdds = -3, -5
)

// Bonds says how to read BoundOutput.
type Bonds struct {
	// wide says that it knows every treebank.Bond.
	wide bool
	// doubt is taken from it.
	doubt float32
}

func (m *Model) Bonds() Bonds { return Bonds{m.ReadsCapitals, float32(m.BondDoubt)} }

// Constrain applies the caller's constraints, and closes the junctures that no
// break should split.
func Constrain(words []lattice.Word, s *prosody.Sentence, outputs []Outputs, maxChars int, b Bonds) {
	for i := range words {
		word := &words[i]
		switch s.Words[i].Constraint {
		case prosody.ForceMajor:
			word.None, word.Minor, word.Major = 0, 0, 1
		case prosody.ForceBreak:
			word.None = 0
		case prosody.Forbid, prosody.Avoid:
			word.Closed = true
		case prosody.Free:
			word.Closed = i+1 < len(words) && bound(s, i, outputs[i][BoundOutput]-b.doubt, b.wide)
		}
	}
	if maxChars > 0 {
		openLongRuns(words, s, maxChars, func(i int) float64 {
			if b.wide {
				return lastResort * Logistic(-float64(outputs[i][BoundOutput]))
			}
			return lastResort
		})
	}
}

// bound says whether the juncture after word i lies inside a name, a compound or
// a short noun phrase, or between a verb and its particle.
func bound(s *prosody.Sentence, i int, logOdds float32, wide bool) bool {
	word, next := &s.Words[i], &s.Words[i+1]
	switch {
	case s.Punctuated(i):
		return false
	case word.Class == lang.Determiner && (next.Class == lang.Content || next.Class == lang.General):
		return true
	case word.Class == lang.Content && s.Language.Particles[next.Lower]:
		return logOdds > particleLogOdds
	case wide && word.Class == lang.Content && (s.Language.Genitives[next.Lower] || isAcronym(next) && hasLowerCase(*word)):
		return logOdds > adjunctLogOdds
	case wide:
		return logOdds > WideBoundLogOdds
	}
	return logOdds > boundLogOdds
}

func isAcronym(w *prosody.Word) bool { return w.Capitalized && len(w.Core) > 1 && !hasLowerCase(*w) }

// openLongRuns lets a cap cut a run of bound words that cannot fit it whole. It
// scales each major break's weight there by odds.
func openLongRuns(words []lattice.Word, s *prosody.Sentence, maxChars int, odds func(word int) float64) {
	start, chars := 0, 0
	for i := range words {
		words[i].Chars, words[i].Gap = s.Words[i].Chars(), s.Words[i].Gap()
		chars += words[i].Chars
		if words[i].Closed && i+1 < len(words) {
			chars += words[i].Gap
			continue
		}
		for j := start; j < i && chars > maxChars; j++ {
			if s.Words[j].Constraint != prosody.Forbid {
				words[j].Closed, words[j].Minor = false, 0
				words[j].Major *= odds(j)
			}
		}
		start, chars = i+1, 0
	}
}
