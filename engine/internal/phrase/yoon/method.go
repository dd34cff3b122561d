// Package yoon is the memory-based learner of Yoon (2006): a juncture takes the
// break of the most similar juncture in a corpus.
package yoon

import (
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
)

// The paper's two tasks, and the two in turn.
const (
	presenceTask = "presence"
	strengthTask = "strength"
	bothTasks    = "both"
)

// Method is the package's line in the table of methods.
var Method = &method.Method{
	ID:          "yoon",
	Description: "copies the break of the most similar place in its training data (Yoon 2006)",
	LoadPhraser: load,
	Learned:     true,
}

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method: Method,
	Train:  train,
	Settings: []learning.Setting{
		{Name: "task", Default: bothTasks, Help: "presence (all breaks are major), strength (no context), or both in turn"},
		{Name: "punctuation", Default: "true", Help: "false leaves only the paper's 11 features"},
	},
}
