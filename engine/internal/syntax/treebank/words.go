package treebank

import (
	"strings"
	"unicode"
)

// Word is a spoken word: clitics and hyphenated parts are joined, and
// punctuation is attached.
type Word struct {
	Text string
	// Start and End bound its tokens, punctuation included.
	Start, End int
	// Main is the token that speaks for the word: the host of a clitic, or the
	// head of a compound.
	Main int
}

// Words lists the spoken words. They cover every token, unless the sentence is
// all punctuation and so has none.
func (s *Sentence) Words() []Word {
	var words []Word
	start := 0
	for i := 0; i < len(s.Tokens); {
		if s.Tokens[i].silent() {
			i++
			continue
		}
		last := s.lastOfWord(i)
		end := s.endOfPunctuation(last + 1)
		words = append(words, Word{Start: start, End: end, Main: s.mainToken(i, last)})
		start, i = end, end
	}
	forms := s.writtenForms()
	for i, w := range words {
		words[i].Text = strings.Join(forms[w.Start:w.End], "")
	}
	return words
}

// Texts lists words as written, for prosody.NewSentence.
func Texts(words []Word) []string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.Text
	}
	return texts
}

func (t *Token) silent() bool { return Silent(t.Form) }

// Silent says whether a token is punctuation. It goes by the form, as the engine
// must: "&" and "%" are spoken.
func Silent(form string) bool { return !strings.ContainsFunc(form, isSpoken) }

func isSpoken(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.Is(unicode.Sc, r) || strings.ContainsRune("&%@+", r)
}

// lastOfWord follows the tokens that are written as one word with token i.
func (s *Sentence) lastOfWord(i int) int {
	for !s.Tokens[i].SpaceAfter && i+1 < len(s.Tokens) {
		switch next := &s.Tokens[i+1]; {
		case s.startsUnspacedWord(i + 1):
			return i
		case !next.silent():
			i++
		case (next.Form == "-" || next.Form == "/") && !next.SpaceAfter && i+2 < len(s.Tokens) && !s.Tokens[i+2].silent():
			i += 2
		default:
			return i
		}
	}
	return i
}

// endOfPunctuation finds where the punctuation that starts at token i stops
// belonging to the word before it.
func (s *Sentence) endOfPunctuation(i int) int {
	end := i
	for end < len(s.Tokens) && s.Tokens[end].silent() {
		end++
	}
	if end == len(s.Tokens) {
		return end
	}
	for j := i; j < end; j++ {
		t := &s.Tokens[j]
		leansRight := s.Tokens[j-1].SpaceAfter && !t.SpaceAfter
		if t.XPOS == "``" || strings.ContainsAny(t.Form, "([{„（「『《〈【¿¡") || t.Form == "“" && j+1 == end && !t.SpaceAfter || leansRight && strings.ContainsAny(t.Form, "\"'“‘«»") {
			return j
		}
	}
	return end
}

func (s *Sentence) mainToken(first, last int) int {
	if first < last && s.Tokens[first].UPOS == "SYM" && !s.Tokens[first+1].silent() {
		return first + 1
	}
	for i := first; i <= last; i++ {
		if t := &s.Tokens[i]; !t.silent() && (t.Head < first || t.Head > last) {
			return i
		}
	}
	return first
}

// writtenForms gives a multiword's form to its first token, and none to the rest.
func (s *Sentence) writtenForms() []string {
	forms := make([]string, len(s.Tokens))
	for i, t := range s.Tokens {
		forms[i] = t.Form
	}
	for _, m := range s.Multiwords {
		clear(forms[m.Start:m.End])
		forms[m.Start] = m.Form
	}
	return forms
}
