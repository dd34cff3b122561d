// Package de describes German.
package de

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/spoken"
)

var memo = spoken.NewMemo(style.Pronounce)

var genitives = lang.NewWordSet(`des der eines einer dieses dieser jenes jener jedes jeder aller beider
	meines meiner deines deiner seines seiner ihres ihrer unseres unserer eures eurer`)

// Language is German.
var Language = &lang.Language{
	Code:    "de",
	Aliases: []string{"deu", "ger"},
	Name:    "German",
	Methods: []string{
		"default", "ostendorf-veilleux", "atterer-klein", "punctuation",
		"default-scorer", "ostendorf-veilleux-scorer", "veilleux-ostendorf", "gee-grosjean", "commas",
		"tagger", "segmenter",
	},
	Class:     wordClasses.OfWord,
	TagClass:  tagClasses.Find,
	WideTags:  wideTags,
	Syllables: memo.Syllables,
	Pronounce: memo.Pronounce,
	Genitives: genitives,
	Writing:   writing,
	Syntax:    syntax,
}
