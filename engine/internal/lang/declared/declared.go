// Package declared makes a language from a few facts about its spelling. All else
// is in its models: the phraser learns its function words, the segmenter its
// abbreviations, and the cutter where its words end.
package declared

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/cutter"
	"github.com/caesura-tts/caesura/engine/internal/lang/und"
)

// Declaration is what a language's text does not show. Only Code is needed. Models
// count syllables by it, so a change to those fields means training them again.
type Declaration struct {
	Code, Name string
	// Aliases are its other codes, with spaces between.
	Aliases string
	// Hiatus lists the Latin vowels of which two in a row are two syllables.
	Hiatus string
	// SilentEndings, with spaces between, add no syllable after a consonant.
	SilentEndings string
	// HanSyllables is the usual spoken length of a Chinese character. 0 is 1.
	HanSyllables int
	// WordLength is lang.Language's.
	WordLength float64
	// DottedOrdinals says that "9." may mean "ninth".
	DottedOrdinals bool
	// Unspaced says that no spaces show where words end.
	Unspaced bool
}

// Language builds the language, which loads nothing until it is used.
func (d Declaration) Language() *lang.Language {
	language, writing := *und.Language, *und.Language.Writing
	language.Code, language.Name, language.Aliases = d.Code, d.Name, strings.Fields(d.Aliases)
	language.Fallback, language.Methods = false, []string{"default", "punctuation"}
	language.Writing, writing.DottedOrdinals = &writing, d.DottedOrdinals
	language.WordLength, language.Unspaced = d.WordLength, d.Unspaced
	count := counter{[]rune(d.Hiatus), strings.Fields(d.SilentEndings), max(d.HanSyllables, 1)}
	language.Syllables, language.Pronounce = count.syllables, count.pronounce
	if language.Declared = true; d.Unspaced {
		language.StartsWord, language.Methods = cutter.For(d.Code), append(language.Methods, cutter.ID)
	}
	if slices.Contains(Shipped, d) {
		language.Methods = append(language.Methods, "commas", "segmenter")
	}
	return &language
}
