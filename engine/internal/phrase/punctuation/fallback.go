package punctuation

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// Fallback phrases the languages that have no model. It takes a rate, which
// scales its pauses, so that one configuration serves every language.
var Fallback = &method.Method{
	ID:          "fallback",
	Description: "a major break at the punctuation of any script; the baseline, and the fallback for languages with no model",
	Abilities:   method.Rate,
	LoadPhraser: func(*lang.Language, []byte) (prosody.Phraser, error) { return phraser(pausesInAnyScript), nil },
}

func pausesInAnyScript(s *prosody.Sentence, i int) bool {
	if s.Punctuated(i) {
		return true
	}
	word := &s.Words[i]
	last, _ := utf8.DecodeLastRuneInString(word.Core)
	next, _ := utf8.DecodeRuneInString(s.Words[i+1].Core)
	if unicode.Is(unicode.Terminal_Punctuation, last) {
		return last != ethiopicWordSpace
	}
	return !word.Glued && spacesPhrases(last) && spacesPhrases(next) && !strings.ContainsAny(string(last)+string(next), repeatSigns)
}

const (
	ethiopicWordSpace = '፡'
	// repeatSigns say a word twice, and are spaced inside a phrase.
	repeatSigns = "ๆໆៗ"
)

// spacesPhrases knows the scripts that put a space where others put a comma or a
// full stop, and none between words.
func spacesPhrases(r rune) bool {
	return unicode.In(r, unicode.Thai, unicode.Lao, unicode.Khmer) && !unicode.IsDigit(r)
}
