// Package neural is the default phrasing model: a recurrent network gives the
// evidence for both levels of break at each juncture, and a lattice joins it to
// learned phrase lengths. docs/internals/default-model.md describes it.
package neural

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// Method is the package's line in the table of methods.
var Method = &method.Method{
	ID:          "default",
	Description: "the one to use: a small neural network that learned where people pause when they read aloud",
	Abilities:   method.Rate | method.Probabilities | method.Alternatives | method.Constraints | method.Accents,
	LoadPhraser: func(_ *lang.Language, parameters []byte) (prosody.Phraser, error) { return Load(parameters) },
	Learned:     true,
}
