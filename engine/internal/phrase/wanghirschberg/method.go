// Package wanghirschberg classifies each juncture with one tree, after Wang and
// Hirschberg 1992 as Ostendorf and Veilleux 1994 apply it in section 4.4.
package wanghirschberg

import (
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// Method is the package's line in the table of methods.
var Method = &method.Method{
	ID:          "wang-hirschberg",
	Description: "one classification tree that labels each juncture by itself (1992)",
	Abilities:   method.Rate | method.Probabilities,
	LoadPhraser: load,
	Learned:     true,
}

// The tree's classes are the breaks inside a sentence.
const NumClasses = int(prosody.End)
