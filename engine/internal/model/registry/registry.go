// Package registry is the table of the methods that phrase or score.
package registry

import (
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/phrase/attererklein"
	"github.com/caesura-tts/caesura/engine/internal/phrase/bachenkofitzpatrick"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	"github.com/caesura-tts/caesura/engine/internal/phrase/ostendorfveilleux"
	"github.com/caesura-tts/caesura/engine/internal/phrase/punctuation"
	"github.com/caesura-tts/caesura/engine/internal/phrase/wanghirschberg"
	"github.com/caesura-tts/caesura/engine/internal/phrase/yoon"
	"github.com/caesura-tts/caesura/engine/internal/score/geegrosjean"
	"github.com/caesura-tts/caesura/engine/internal/score/loglinear"
	"github.com/caesura-tts/caesura/engine/internal/score/veilleuxostendorf"
)

// All lists the methods in the order that users see them.
var All = []*method.Method{
	neural.Method,
	ostendorfveilleux.Method,
	wanghirschberg.Method,
	bachenkofitzpatrick.Method,
	attererklein.Method,
	yoon.Method,
	punctuation.Method,
	loglinear.Method,
	ostendorfveilleux.ScorerMethod,
	veilleuxostendorf.Method,
	geegrosjean.Method,
}

// Find returns the method with an ID, or nil.
func Find(id string) *method.Method {
	for _, m := range All {
		if m.ID == id {
			return m
		}
	}
	return nil
}
