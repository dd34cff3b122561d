package tagger

import (
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
)

const (
	Reach       = 2 // tokens seen on each side
	FeatureRoom = 48
)

// View is what the features know of a token before it is tagged.
type View struct {
	lower string
	word  uint32 // 0 if the lexicon lacks it
	// fine and coarse stand for the tags and the universal tags that the word takes.
	fine, coarse uint32
	// relative stands for the tags of a known word that this one is built on.
	relative      uint32
	shape         uint32
	before, after uint32
}

// The views beyond a sentence's ends, and of tokens that have not arrived.
var (
	edge   = View{word: 1, fine: 1, coarse: 1}
	Unseen = View{word: 2, fine: 2, coarse: 2}
)

// View describes the tokens, with reach views of padding on each side.
func (x Lexicon) View(tokens []token.Token, open bool) []View {
	views := make([]View, len(tokens)+2*Reach)
	var upper, lower bool
	for i := range tokens {
		t, v := &tokens[i], &views[i+Reach]
		*v = View{lower: t.Lower, shape: shapeOf(t.Form), before: uint32(t.Before), after: uint32(t.After)}
		upper, lower = upper || v.shape&(initialUpper|innerUpper) != 0, lower || v.shape&hasLower != 0
		x.describe(v)
	}
	for i := range tokens {
		switch v := &views[i+Reach]; {
		case !upper || !lower:
			v.shape = v.shape&^(initialUpper|innerUpper|hasLower) | caseless
		case i == 0 || tokens[i].Before&(token.Opening|prosody.Period|prosody.Colon) != 0:
			v.shape |= mayStart
		}
	}
	for i := range Reach {
		views[i], views[len(views)-1-i] = edge, edge
		if open {
			views[len(views)-1-i] = Unseen
		}
	}
	return views
}

// The bits of a shape.
const (
	initialUpper = 1 << iota
	innerUpper
	hasLower
	hasDigit
	hasHyphen
	hasDot
	hasOther
	caseless // the sentence is all in one case, so case says nothing
	mayStart // a capital may only mean that a sentence starts here
)

func shapeOf(form string) (shape uint32) {
	for i, r := range form {
		switch {
		case unicode.IsLower(r):
			shape |= hasLower
		case unicode.IsUpper(r) && i == 0:
			shape |= initialUpper
		case unicode.IsUpper(r):
			shape |= innerUpper
		case unicode.IsDigit(r):
			shape |= hasDigit
		case r == '-':
			shape |= hasHyphen
		case r == '.':
			shape |= hasDot
		default:
			shape |= hasOther
		}
	}
	return shape
}

// History is what has been decided. Its tags are classes plus 1.
type History struct {
	tag1, tag2 uint32
	// verb and verbWord are the last verb or subordinator of the clause, which
	// decides between finite and other forms from afar.
	verb, verbWord uint32
}

func (h *History) Push(l Label, universal string, v *View) {
	h.tag1, h.tag2 = uint32(l.Tag)+1, h.tag1
	switch universal {
	case "AUX":
		h.verb, h.verbWord = h.tag1, v.word
	case "VERB", "SCONJ":
		h.verb, h.verbWord = h.tag1, 0
	}
}

// Features describes the token whose view is window[reach].
func Features(dst []linear.Feature, window []View, past *History) []linear.Feature {
	p2, p1, v, n1, n2 := &window[0], &window[1], &window[2], &window[3], &window[4]
	ending := suffix(v.lower, 2)
	return linear.Features(dst,
		v.word, v.fine, v.coarse, v.relative, v.shape, linear.Join(v.shape, v.fine), linear.Join(v.shape, v.word),
		suffix(v.lower, 1), ending, suffix(v.lower, 3), suffix(v.lower, 4), suffix(v.lower, 5),
		prefix(v.lower, 2), prefix(v.lower, 3), linear.Join3(v.shape, ending, linear.Bit(v.word == 0)),

		linear.Join(past.tag1, v.before), linear.Join(past.tag1, past.tag2), linear.Join(past.tag1, v.word), linear.Join(past.tag1, v.fine),
		linear.Join(past.tag1, ending), linear.Join(past.tag1, n1.coarse),
		linear.Join(past.verb, v.fine), linear.Join(past.verbWord, ending), linear.Join3(past.verb, v.after, ending),

		p1.word, p2.word, n1.word, n2.word, linear.Join(p1.word, v.word), linear.Join(v.word, n1.word),
		linear.Join(n1.fine, v.after), linear.Join(n1.coarse, n2.coarse), linear.Join(v.word, n1.coarse), linear.Join(v.coarse, n1.coarse),
		linear.Join(p1.word, v.coarse), linear.Join(v.coarse, n1.word), suffix(p1.lower, 2), suffix(n1.lower, 2),
		linear.Join3(p1.shape, v.shape, n1.shape), linear.Join3(v.word, v.before, v.after),
	)
}

func suffix(word string, bytes int) uint32 { return linear.Hash(word[max(0, len(word)-bytes):]) }

func prefix(word string, bytes int) uint32 { return linear.Hash(word[:min(len(word), bytes)]) }
