package main

import (
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// byCharacters gives a sentence of an unspaced script a row for each character, so
// that the teacher needs no word cutter and can teach one. A word's last character
// takes its labels. Inside it there is no break, and if its edges are those of a
// real word, "inside" says so.
func (s sentence) byCharacters(realWords bool) sentence {
	var pieces []string
	var ends []int
	for _, word := range s.Words {
		pieces = append(pieces, characters(word)...)
		ends = append(ends, len(pieces)-1)
	}
	cut := newSentence(s.ID, pieces)
	cut.Unspaced, cut.Punctuated = true, make([]bool, len(pieces))
	start := 0
	for word, end := range ends {
		for name, values := range s.Values {
			if values[word] != nil {
				cut.set(name, end, *values[word])
			}
		}
		for i := start; i < end; i++ {
			if s.Values["pause"] != nil {
				cut.mark("pause", i, false)
			}
			if realWords {
				cut.mark("inside", i, true)
				cut.mark("bound", i, true)
			}
		}
		if end+1 < len(pieces) && (realWords || s.Values["pause"] != nil) {
			cut.mark("inside", end, false)
		}
		for name, classes := range s.Classes {
			cut.Classes[name] = append(append(cut.Classes[name], make([]string, end-start)...), classes[word])
		}
		cut.Punctuated[end], start = s.Punctuated != nil && s.Punctuated[word], end+1
	}
	return cut
}

// characters parts text at its unspaced letters. Punctuation stays with its letter,
// and a number or a Latin word stays whole.
func characters(text string) (pieces []string) {
	start, opening := 0, -1
	var letter rune
	parted := false
	for i, r := range text {
		switch {
		case unicode.In(r, unicode.Ps, unicode.Pi):
			if opening < 0 {
				opening = i
			}
		case !unicode.IsLetter(r) && !unicode.IsNumber(r):
			parted = parted || strings.ContainsRune("，、。；！？", r)
		default:
			if letter != 0 && (treebank.IsUnspaced(letter) || treebank.IsUnspaced(r) || parted && !unicode.IsDigit(r)) {
				cut := i
				if opening >= 0 {
					cut = opening
				}
				pieces, start = append(pieces, text[start:cut]), cut
			}
			letter, opening, parted = r, -1, false
		}
	}
	return append(pieces, text[start:])
}
