// Package method describes a way to phrase or score, or a model that those
// rely on: how it is named and loaded.
package method

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// Abilities is a set of things that a method can do beyond its task.
type Abilities uint8

// The abilities.
const (
	Rate Abilities = 1 << iota
	SyllableThreshold
	Probabilities // p_break and p_major
	Alternatives  // N best and sampling
	Constraints   // forced and forbidden breaks and a cap, inside its own search
	Correlation
	Accents // p_accent
)

// Method is one line of the table of methods. A phrasing method sets
// LoadPhraser, a scoring method LoadScorer, and a supporting model neither.
type Method struct {
	// ID names the method in model files and to caesura train.
	ID string
	// Name is what requests call its shipped model, if that is not ID.
	Name        string
	Description string
	Abilities   Abilities
	// Learned says that it has a model file for each language, and not rules alone.
	Learned bool

	// The loaders get nil parameters unless the method is Learned. Parameters
	// may come from a user's file, so the loaders check every index, length and
	// number that could make the model panic, hang or return NaN.
	LoadPhraser func(language *lang.Language, parameters []byte) (prosody.Phraser, error)
	LoadScorer  func(language *lang.Language, parameters []byte) (scoring.Scorer, error)
}
