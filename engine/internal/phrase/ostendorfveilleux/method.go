// Package ostendorfveilleux is the hierarchical stochastic model of Ostendorf
// and Veilleux 1994. docs/internals/ostendorf-veilleux.md says how the paper is read.
package ostendorfveilleux

import (
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
)

// Method is the package's line in the table of methods.
var Method = &method.Method{
	ID:          "ostendorf-veilleux",
	Description: "the statistical model of Ostendorf and Veilleux (1994), which nests phrases by function words and length",
	Abilities:   method.Rate,
	LoadPhraser: load,
	Learned:     true,
}

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method:   Method,
	Train:    train,
	Settings: append(questions.Settings("1-8"), majorTreeSetting),
}

var majorTreeSetting = learning.Setting{
	Name: "major-tree", Default: "true", Help: "let the text place major breaks too; false is the paper's own model",
}

// The classes of both trees.
const (
	noBreak = iota
	hasBreak

	numClasses
)

const numLevels = 3
