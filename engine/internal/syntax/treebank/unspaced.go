package treebank

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsUnspaced knows the letters of the scripts whose words no space parts.
func IsUnspaced(r rune) bool {
	return r >= 0xE00 && (r == 'ー' || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar))
}

// startsUnspacedWord parts the tokens of Chinese and Japanese. A word keeps its
// auxiliaries and suffixes, which makes it about as long as an English one.
func (s *Sentence) startsUnspacedWord(i int) bool {
	t := &s.Tokens[i]
	left, _ := utf8.DecodeLastRuneInString(s.Tokens[i-1].Form)
	right, _ := utf8.DecodeRuneInString(t.Form)
	return (IsUnspaced(left) || IsUnspaced(right)) && (t.Head == Root || t.Head > i || !t.isEnding()) && t.Relation != "fixed"
}

// Space is what stands between two words in running text: nothing beside an
// unspaced script or its punctuation, and otherwise a space.
func Space(word, next string) string {
	left, _ := utf8.DecodeLastRuneInString(word)
	first := strings.TrimLeftFunc(next, unicode.IsPunct)
	right, _ := utf8.DecodeRuneInString(first)
	last, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(word, unicode.IsPunct))
	if wide := 0x3000 <= left && left < 0x3040 || 0xFF00 <= left && left < 0xFF66; wide || IsUnspaced(last) || IsUnspaced(right) {
		return ""
	}
	return " "
}

// Join writes words as running text.
func Join(words []string) string {
	var text strings.Builder
	for i, word := range words {
		if i > 0 {
			text.WriteString(Space(words[i-1], word))
		}
		text.WriteString(word)
	}
	return text.String()
}

// Letters counts the letters, digits and signs of a text. Two ways of cutting it
// are compared by this count, since they may give its punctuation to different words.
func Letters(text string) (count int) {
	for _, r := range text {
		if isSpoken(r) {
			count++
		}
	}
	return count
}

// LetterEnds gives the Letters up to the end of each word.
func LetterEnds(words []string) []int {
	ends, count := make([]int, len(words)), 0
	for i, word := range words {
		count += Letters(word)
		ends[i] = count
	}
	return ends
}
