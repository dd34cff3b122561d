// Package ostendorfveilleux is the hierarchical stochastic model of Ostendorf
// and Veilleux 1994. docs/internals/ostendorf-veilleux.md says how the paper is read.
package ostendorfveilleux

import "github.com/caesura-tts/caesura/engine/internal/model/method"

// Method is the package's line in the table of methods.
var Method = &method.Method{
	ID:          "ostendorf-veilleux",
	Description: "the statistical model of Ostendorf and Veilleux (1994), which nests phrases by function words and length",
	Abilities:   method.Rate,
	LoadPhraser: load,
	Learned:     true,
}

// The classes of both trees.
const (
	NoBreak = iota
	HasBreak

	NumClasses
)

const NumLevels = 3
