// Package loglineartrain trains the default scorer.
package loglineartrain

import (
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/score/loglinear"
)

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method:   loglinear.Method,
	Train:    train,
	Settings: []learning.Setting{learning.CorpusLanguage, phrasedTreebanks},
}
