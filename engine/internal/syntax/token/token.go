// Package token cuts spoken words as treebanks do, which is how the tagger and
// the parser see them: "don't" and "well-known" are two tokens each.
// Punctuation is no token, but a property of the gap between two.
package token

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// Gaps hold these beside the kinds of punctuation.
const (
	// Hyphen joins two parts of a word.
	Hyphen prosody.Marks = 1 << (prosody.NumMarks + iota)
	// Opening says that a bracket or a quotation begins.
	Opening
)

// Token is a syntactic word.
type Token struct {
	Form  string
	Lower string
	// Tag and Universal are empty where they are not known.
	Tag, Universal string
	// Before and After are the whole gap on each side.
	Before, After prosody.Marks
	// Word is the index of the spoken word that holds the token.
	Word int
}

// Split returns at least one token for each word, and the token that speaks for
// each word. That token has the caller's tag.
func Split(s *prosody.Sentence) (tokens []Token, main []int) {
	tokens, main = make([]Token, 0, len(s.Words)+len(s.Words)/8+1), make([]int, len(s.Words))
	var gap prosody.Marks
	for i := range s.Words {
		w := &s.Words[i]
		if gap |= w.Before; w.Before&(prosody.Bracket|prosody.Quote) != 0 {
			gap |= Opening
		}
		whole := Token{Form: norm.NFC.String(w.Core), Lower: w.Lower, Tag: w.Tag, Before: gap, Word: i}
		tokens, main[i] = appendParts(tokens, whole, &s.Language.Syntax)
		gap = w.After
	}
	CloseGaps(tokens, gap)
	return tokens, main
}

func CloseGaps(tokens []Token, last prosody.Marks) {
	for i := len(tokens) - 1; i >= 0; i-- {
		tokens[i].After, last = last, tokens[i].Before
	}
}

const maxParts = 6

func appendParts(tokens []Token, rest Token, rules *lang.Syntax) (_ []Token, main int) {
	if !strings.ContainsAny(rest.Lower, "-'$£€%") && rules.Fused[rest.Lower] == 0 {
		return append(tokens, rest), len(tokens)
	}
	rest.Form = strings.ReplaceAll(rest.Form, "’", "'")
	if len(rest.Form) != len(rest.Lower) {
		rest.Form = rest.Lower
	}
	// cut moves the first n bytes of rest into a token, and drops the next skip.
	cut := func(n, skip int, gap prosody.Marks) {
		tokens = append(tokens, Token{Form: rest.Form[:n], Lower: rest.Lower[:n], Before: rest.Before, Word: rest.Word})
		rest.Form, rest.Lower, rest.Before = rest.Form[n+skip:], rest.Lower[n+skip:], gap
	}
	if r, size := utf8.DecodeRuneInString(rest.Lower); unicode.Is(unicode.Sc, r) && size < len(rest.Lower) {
		cut(size, 0, 0)
	}
	for range maxParts - 1 {
		first, after, _ := strings.Cut(rest.Lower, "-")
		if !isLetters(first) || after == "" || rules.BoundPrefixes[first] {
			break
		}
		cut(len(first), 1, Hyphen)
	}
	main = len(tokens)
	if n := hostLength(rest.Lower, rules); n > 0 {
		cut(n, 0, 0)
	}
	tag := rest.Tag
	rest.Tag = ""
	tokens = append(tokens, rest)
	tokens[main].Tag = tag
	return tokens, main
}

// hostLength is the length of a word without its clitic or per cent sign, or 0
// if it has neither.
func hostLength(word string, rules *lang.Syntax) int {
	if strings.HasSuffix(word, "%") {
		return len(word) - 1
	}
	for _, clitic := range rules.Clitics {
		if strings.HasSuffix(word, clitic) {
			return len(word) - len(clitic)
		}
	}
	return rules.Fused[word]
}

func isLetters(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsLetter(r) })
}

// Style says what a text has lost, as a recognizer's output has.
type Style struct {
	Lowercased, Unpunctuated bool
}

// Styles names the styles that models are measured on.
var Styles = map[string]Style{
	"":                    {},
	"_lower":              {Lowercased: true},
	"_lower_unpunctuated": {Lowercased: true, Unpunctuated: true},
}

// RandomStyle draws from the mix of styles that models learn from.
func RandomStyle(random *rand.Rand) Style {
	n := random.IntN(20)
	return Style{Lowercased: n < 7, Unpunctuated: n >= 3 && n < 9}
}

// Apply returns a copy of the tokens in the style.
func (s Style) Apply(tokens []Token) []Token {
	tokens = slices.Clone(tokens)
	for i := range tokens {
		t := &tokens[i]
		if s.Lowercased {
			t.Form = t.Lower
		}
		if s.Unpunctuated {
			t.Before &= Hyphen
			t.After &= Hyphen
		}
	}
	return tokens
}
