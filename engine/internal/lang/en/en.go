// Package en describes English.
package en

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/spoken"
)

var memo = spoken.NewMemo(style.Pronounce)

// Language is English.
var Language = &lang.Language{
	Code:    "en",
	Aliases: []string{"eng"},
	Name:    "English",
	Methods: []string{
		"default", "ostendorf-veilleux", "wang-hirschberg", "bachenko-fitzpatrick", "atterer-klein", "yoon", "punctuation",
		"default-scorer", "ostendorf-veilleux-scorer", "veilleux-ostendorf", "gee-grosjean", "commas",
		"tagger", "parser", "pronunciation", "segmenter", "identifier",
	},
	Class:     wordClasses.OfWord,
	TagClass:  tagClasses.Find,
	WideTags:  wideTags,
	Syllables: syllableCounts.Syllables,
	Pronounce: memo.Pronounce,
	Particles: particles,
	Writing:   writing,
	Syntax:    syntax,
}
