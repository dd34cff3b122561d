// Package ostendorfveilleuxtrain estimates the phraser and the scorer of package ostendorfveilleux.
package ostendorfveilleuxtrain

import (
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/ostendorfveilleux"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questionstrain"
)

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method:   ostendorfveilleux.Method,
	Train:    train,
	Settings: append(questionstrain.Settings("1-8"), majorTreeSetting),
}

var majorTreeSetting = learning.Setting{
	Name: "major-tree", Default: "true", Help: "let the text place major breaks too; false is the paper's own model",
}

// ScorerTrainer is a line in the table of trainers.
var ScorerTrainer = &learning.Trainer{
	Method:   ostendorfveilleux.ScorerMethod,
	Train:    trainScorer,
	Settings: scorerSettings(),
}

var juncturesSetting = learning.Setting{
	Name: "junctures", Default: "trees", Help: "trees, as in the paper, or weights, which are trained against rival parses",
}

func scorerSettings() []learning.Setting {
	settings := append(questionstrain.Settings("1-13"), majorTreeSetting, juncturesSetting)
	settings[slices.IndexFunc(settings, func(s learning.Setting) bool { return s.Name == "commas" })].Default = "false"
	return slices.DeleteFunc(settings, func(s learning.Setting) bool { return s.Name == "false-rate" })
}
