// Package yoontrain fills the memory of package yoon, and trains its labellers.
package yoontrain

import (
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/yoon"
)

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method: yoon.Method,
	Train:  train,
	Settings: []learning.Setting{
		{Name: "task", Default: yoon.BothTasks, Help: "presence (all breaks are major), strength (no context), or both in turn"},
		{Name: "punctuation", Default: "true", Help: "false leaves only the paper's 11 features"},
	},
}
