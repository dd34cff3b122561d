// Package yoon is the memory-based learner of Yoon (2006): a juncture takes the
// break of the most similar juncture in a corpus.
package yoon

import "github.com/caesura-tts/caesura/engine/internal/model/method"

// The paper's two tasks, and the two in turn.
const (
	PresenceTask = "presence"
	StrengthTask = "strength"
	BothTasks    = "both"
)

// Method is the package's line in the table of methods.
var Method = &method.Method{
	ID:          "yoon",
	Description: "copies the break of the most similar place in its training data (Yoon 2006)",
	LoadPhraser: load,
	Learned:     true,
}
