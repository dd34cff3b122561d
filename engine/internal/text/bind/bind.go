// Package bind says where a break is to be avoided: inside a name, a date, an
// address or a quantity. It is the last stage, and keeps no state.
package bind

import (
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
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
	case segment.Unlisted(language) && abbreviated(w.Text, w.Next):
		return true
	case w.Gap.Space:
		return Pair(language, w.Text, w.Next) || options.ForVoice && !w.Gap.NewLine && leans(language, w.Text, w.Next)
	default:
		return language.StartsWord == nil && units(w.Text, w.Next)
	}
}

// abbreviated takes a word after which the sentence goes on, and says whether its
// full stop is the word's own.
func abbreviated(text, next string) bool {
	const longest = 5
	if !strings.HasSuffix(text, ".") {
		return false
	}
	word, following := chars.ShapeOf(text), chars.ShapeOf(next)
	return word.Tail == "." && !chars.IsDash(chars.First(next)) && (chars.Letters(word.Core) <= longest || !following.Lower())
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
