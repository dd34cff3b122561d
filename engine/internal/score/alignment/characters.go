package alignment

import (
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// In a script with no spaces a recognizer and a candidate seldom agree on where words
// end, so both are aligned a character at a time.

// characters cuts a word on both sides of each character of such a script.
// Punctuation stays with the piece before it.
func characters(word string) []string {
	var pieces []string
	start, previous := 0, rune(0)
	for at, r := range word {
		if !isSpelled(r) {
			continue
		}
		if previous != 0 && (treebank.IsUnspaced(r) || treebank.IsUnspaced(previous)) {
			pieces, start = append(pieces, word[start:at]), at
		}
		previous = r
	}
	return append(pieces, word[start:])
}

// inCharacters gives a sentence whose words are the pieces of another's, and for
// each piece the index of its word.
func inCharacters(s *prosody.Sentence) (pieces *prosody.Sentence, owners []int) {
	var texts []string
	for i := range s.Words {
		for _, piece := range characters(s.Words[i].Text) {
			texts, owners = append(texts, piece), append(owners, i)
		}
	}
	if len(texts) == len(s.Words) {
		return s, owners
	}
	return prosody.NewSentence(s.Language, texts), owners
}

// inWords joins the times of pieces. A silence inside a word lengthens it.
func (t *timing) inWords(owners []int) timing {
	words := newTiming(t.transcript, owners[len(owners)-1]+1)
	for piece, w := range owners {
		words.durationsMS[w] += words.pausesMS[w] + t.durationsMS[piece]
		words.pausesMS[w], words.punctuated[w] = t.pausesMS[piece], t.punctuated[piece]
	}
	return words
}
