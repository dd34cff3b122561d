package alignment

import (
	"slices"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/text"
)

// Cuts makes candidates with the same letters agree on their words. In a script with
// no spaces a comma can end a word that would otherwise go on, and the candidate
// without it would then have no juncture at which to answer for the pause.
//
// It maps the letters to the places where any candidate ends a word, in order.
type Cuts map[string][]int

func isSpelled(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }

// spell gives the letters of the tokens, and how many bytes of them end with each.
func spell(tokens []text.Token) (letters string, ends []int) {
	var all strings.Builder
	for i := range tokens {
		for _, r := range tokens[i].Text {
			if isSpelled(r) {
				all.WriteRune(r)
			}
		}
		ends = append(ends, all.Len())
	}
	return all.String(), ends
}

// Add records where a candidate's words end.
func (c Cuts) Add(tokens []text.Token) {
	letters, ends := spell(tokens)
	ends = append(ends, c[letters]...)
	slices.Sort(ends)
	c[letters] = slices.Compact(ends)
}

// Apply cuts a candidate's words wherever another's end.
func (c Cuts) Apply(tokens []text.Token) []text.Token {
	letters, _ := spell(tokens)
	ends, cut, done := c[letters], make([]text.Token, 0, len(tokens)), 0
	for _, token := range tokens {
		start, first := 0, done
		for at, r := range token.Text {
			if !isSpelled(r) {
				continue
			}
			if _, found := slices.BinarySearch(ends, done); found && done > first {
				cut, start = append(cut, text.Token{Text: token.Text[start:at], Glued: true}), at
			}
			done += len(string(r))
		}
		token.Text = token.Text[start:]
		cut = append(cut, token)
	}
	return cut
}
