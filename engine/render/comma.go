package render

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/internal/lang"
)

// CommaAfter gives the comma of the script in which a text ends.
func CommaAfter(text string) string {
	kana := func(r rune) bool { return 0x3040 <= r && r <= 0x30FF }
	letter, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsLetter(r) }))
	han := 0x3400 <= letter && letter <= 0x9FFF || letter == '々'
	switch {
	case 0x0600 <= letter && letter <= 0x06FF:
		return "،"
	case kana(letter), han && strings.ContainsFunc(text, kana):
		return "、"
	case han:
		return "，"
	}
	return ","
}

// addedComma puts one at each major break that has no punctuation. A Latin comma
// needs a space after it.
func addedComma(language *lang.Language) func([]engine.Word, int) string {
	return func(words []engine.Word, i int) string {
		if words[i].Break != engine.MajorBreak || punctuated(language, words, i) {
			return ""
		}
		const enough = 8 // words to show whether Chinese characters are Japanese
		var before strings.Builder
		for _, word := range words[max(i-enough, 0) : i+1] {
			before.WriteString(word.Text)
		}
		if comma := CommaAfter(before.String()); comma != "," || !words[i].Glued {
			return comma
		}
		return ""
	}
}
