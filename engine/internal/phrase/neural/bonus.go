package neural

import (
	"math"

	"github.com/caesura-tts/caesura/engine/internal/phrase/lattice"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// Bonus is added to the score of each break when the best phrasing is chosen.
// The most probable parse leaves out every break that is merely likely, and so
// has far fewer than a reader makes.
type Bonus struct{ Minor, Major float64 }

// Apply gives each level one threshold:
//
//	minor' = (minor + major) · e^b.minor
//	major' = major / (none + minor) · e^b.major · max(none, minor')
func (b Bonus) Apply(words []lattice.Word) {
	minor, major := math.Exp(b.Minor), math.Exp(b.Major)
	for i := range words {
		w := &words[i]
		if w.None == 0 || w.Minor == 0 {
			continue // the caller or the cap has already ruled
		}
		majorOdds := w.Major / (w.None + w.Minor)
		w.Minor = (w.Minor + w.Major) * minor
		w.Major = majorOdds * major * max(w.None, w.Minor)
	}
}

// logGain is the log of the factor by which Apply changed a phrasing's weight.
func logGain(plain, boosted []lattice.Word, breaks []prosody.Break) (gain float64) {
	for i, level := range breaks {
		switch level {
		case prosody.Minor:
			gain += math.Log(boosted[i].Minor / plain[i].Minor)
		case prosody.Major:
			gain += math.Log(boosted[i].Major / plain[i].Major)
		}
	}
	return gain
}
