// Package bind says where a break is to be avoided: inside a name, a date, an
// address or a quantity. It is the last stage, and keeps no state.
package bind

import (
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/sentences"
)

// Constraint is what the text demands of the juncture after a word.
func Constraint(options *reading.Options, w *sentences.Settled) prosody.Constraint {
	switch {
	case w.Boundary >= reading.Sentence:
		return prosody.Free
	case w.Gap.Request.Made && w.Gap.Boundary == reading.NoBoundary:
		return prosody.Forbid
	case w.Boundary == reading.Major:
		return prosody.ForceMajor
	case w.Boundary == reading.Minor:
		return prosody.ForceBreak
	case w.Open && bound(options, w):
		return prosody.Avoid
	}
	return prosody.Free
}

func bound(options *reading.Options, w *sentences.Settled) bool {
	switch language := options.Language; {
	case w.Numbers || w.Gap.Together:
		return true
	case w.Gap.Space:
		return Pair(language, w.Text, w.Next) || options.ForVoice && !w.Gap.NewLine && leans(language, w.Text, w.Next)
	default:
		return language.StartsWord == nil && units(w.Text, w.Next)
	}
}

const honorificPrefixes = "おご"

// units takes two pieces of a script with no spaces, whose language cannot find
// its words, and says whether they may be parts of one. Japanese shows where a
// word starts, by leaving hiragana.
func units(word, next string) bool {
	left, right := chars.Last(word), chars.First(next)
	if unicode.Is(unicode.Hiragana, left) {
		return unicode.Is(unicode.Hiragana, right) || strings.ContainsRune(honorificPrefixes, left)
	}
	return chars.IsAlphanumeric(left) && (chars.IsUnspaced(left) || chars.IsUnspaced(right))
}
