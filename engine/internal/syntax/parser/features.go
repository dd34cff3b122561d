package parser

import (
	"math/bits"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
)

const (
	padding     = 5 // one blank word before the sentence and four after
	featureRoom = 80
)

// Word is what features see of a token.
type Word struct {
	form, tag uint32
	// gap is the punctuation before the word. It tells a sentence that has none
	// at all from one that merely has none here.
	gap          uint32
	pausesBefore bool
	contents     uint32
	// ahead sums up what is to come: how the next verb and the next pause stand.
	ahead uint32
}

// What a phrase may hold.
const (
	holdsFiniteVerb = 1 << iota
	holdsConjunction
	holdsPause
)

func contentsOf(tag string) uint32 {
	switch tag {
	case "VBD", "VBZ", "VBP", "MD":
		return holdsFiniteVerb
	case "CC":
		return holdsConjunction
	}
	return 0
}

func WordsOf(tokens []token.Token) []Word {
	words := make([]Word, len(tokens)+padding)
	punctuated := false
	for _, t := range tokens {
		punctuated = punctuated || t.After&prosody.Pausing != 0
	}
	gap := func(marks prosody.Marks) uint32 { return uint32(marks)<<1 | linear.Bit(punctuated) }
	words[len(tokens)+1].gap = gap(tokens[len(tokens)-1].After)
	var ahead uint32
	for i := len(tokens) - 1; i >= 0; i-- {
		t := &tokens[i]
		if contentsOf(t.Tag) != 0 || strings.HasPrefix(t.Tag, "W") || t.After&prosody.Pausing != 0 {
			ahead = linear.Join(contentsOf(t.Tag), linear.Bit(strings.HasPrefix(t.Tag, "W")))
		}
		words[i+1] = Word{
			form: linear.Hash(t.Lower), tag: linear.Hash(t.Tag), gap: gap(t.Before),
			pausesBefore: t.Before&prosody.Pausing != 0, contents: contentsOf(t.Tag), ahead: ahead,
		}
	}
	return words
}

func (s *State) size() uint32 { return uint32(min(bits.Len32(uint32(s.end-s.start)), 5)) }

// features follows Zhang and Clark (2009) in looking at the categories and heads
// of the top phrases s0 to s3 and at the next words q0 to q3. It adds the words
// at the edges of phrases, and punctuation.
func features(dst []linear.Feature, s0 *State, words []Word) []linear.Feature {
	s1 := s0.below
	s2 := s1.below
	c0, c1, c2, c3 := s0.category, s1.category, s2.category, s2.below.category
	h0, h1, h2 := &words[s0.head], &words[s1.head], &words[s2.head]
	q0, q1, q2, q3 := &words[s0.end], &words[s0.end+1], &words[s0.end+2], &words[s0.end+3]
	first0, last0, first1, last1 := &words[s0.start], &words[s0.end-1], &words[s1.start], &words[s1.end-1]
	c01 := linear.Join(c0, c1)
	return linear.Features(dst,
		j2(c0, h0.tag), j2(c0, h0.form), j2(c1, h1.tag), j2(c1, h1.form), j2(c2, h2.tag), j2(c2, h2.form),
		q0.form, j2(q0.tag, q1.tag), j2(q0.tag, q1.form), j2(q0.form, q1.tag), j3(q0.tag, q1.tag, q2.tag), j4(q0.tag, q1.tag, q2.tag, q3.tag),
		j2(q0.form, q1.form),

		c01, j2(c01, h0.form), j2(c01, h1.form), j2(h0.form, h1.form), j3(c01, h0.tag, h1.tag),
		j2(c0, q0.tag), j2(c0, q0.form), j3(c0, h0.form, q0.tag), j2(h0.form, q0.form), j3(c0, q0.tag, q1.tag),
		j2(c1, q0.tag), j2(c1, q0.form), j3(c1, h1.form, q0.tag), j2(h1.form, q0.form),
		j2(c01, q0.tag), j2(c01, q0.form), j3(c01, q0.tag, q1.tag), j4(h0.tag, h1.tag, q0.tag, q1.tag),
		j2(c01, c2), j3(c01, c2, q0.tag), j3(c01, c2, c3), j3(c01, c2, h0.form), j3(c01, c2, h1.form), j2(c01, h2.form),
		j3(c0, h2.form, q0.form),

		j3(c0, s0.left, s0.right), j3(c1, s1.left, s1.right), j2(c01, s0.left), j2(c01, s0.right), j2(c01, s1.right),
		j4(c0, s0.left, s0.right, q0.tag), j2(c0, words[s0.leftHead].form), j2(c0, words[s0.rightHead].form),
		j2(c1, words[s1.rightHead].form),

		j2(c0, first0.form), j3(c0, first0.tag, last0.tag), j2(c0, last0.form), j3(c0, last0.tag, q0.tag),
		j2(c1, first1.form), j3(c01, first1.tag, last1.tag), j2(c0, last1.form), j3(c01, last1.tag, first0.tag),
		j3(c01, s0.size(), s1.size()), j3(c01, s0.contents, s1.contents), j3(c0, s0.size(), q0.tag),

		j3(c0, q0.gap, q0.tag), j3(c01, first0.gap, q0.gap), j3(c1, first1.gap, q0.gap), j3(q0.gap, q0.form, q1.gap),
		j4(c0, q0.gap, q0.tag, q1.tag), j3(c0, s0.contents, q0.gap), j3(c0, q0.tag, q1.ahead), j3(c01, q0.ahead, q0.gap),
	)
}

func j2(a, b uint32) uint32       { return linear.Join(a, b) }
func j3(a, b, c uint32) uint32    { return linear.Join3(a, b, c) }
func j4(a, b, c, d uint32) uint32 { return linear.Join4(a, b, c, d) }
