package treebank

import "slices"

// Bond is the reason why no reader would break at a juncture.
type Bond uint8

// The bonds. Where several hold, the first counts.
const (
	Unbound    Bond = iota
	Name            // "Angela | Merkel"
	Compound        // "a coin | toss"
	NounPhrase      // "the | red | box"
	Genitive        // "das Haus | des Vaters"
	Fixed           // "because | of", "gave | up"
	Introducer      // after a preposition or an article, however far its noun is
	Particle        // before a postposition, or an auxiliary after its verb: "पेरिस | में", "किया | गया"

	NumBonds
)

// bondReach is the most junctures between two words that a relation binds. A
// reader may breathe inside a longer name or noun phrase.
const bondReach = 3

// Bonds gives the bond at the juncture after each word. Punctuation frees a juncture.
func (s *Sentence) Bonds(words []Word) []Bond {
	bonds, heads := make([]Bond, len(words)), s.Heads(words)
	first, last := extents(heads)
	bind := func(from, to int, bond Bond) {
		for i := from; i < to && to-from <= bondReach; i++ {
			if (bonds[i] == Unbound || bond < bonds[i]) && !s.punctuated(words[i], words[i+1]) {
				bonds[i] = bond
			}
		}
	}
	for i, head := range heads {
		if i+1 < len(words) && s.introduces(words[i]) {
			bind(i, i+1, Introducer)
		}
		token := &s.Tokens[words[i].Main]
		switch relation := token.universalRelation(); {
		case token.Relation == "compound:prt":
			if i == head+1 {
				bind(head, i, Fixed)
			}
		case relation == "fixed":
			bind(head, i, Fixed)
		case relation == "flat":
			bind(head, i, Name)
		case relation == "compound":
			bind(i, head, Compound)
		case relation == "det", relation == "amod", relation == "nummod", token.Relation == "nmod:poss" && i < head:
			bind(i, head, NounPhrase)
			if i == head+1 && last[i] == i {
				bind(head, i, NounPhrase)
			}
		case relation == "case" && i > head:
			bind(i-1, i, Particle)
		case relation == "clf" && i > 0, i > head && s.leans(words, i, head):
			bind(i-1, i, Particle)
		case relation == "nmod" && first[i] == head+1 && s.bareGenitive(words[first[i]:i+1]):
			if last[i]-head <= bondReach {
				bind(head, head+1, Genitive)
			}
		}
	}
	return bonds
}

// introduces says whether a word ends in a preposition or an article of later words.
func (s *Sentence) introduces(word Word) bool {
	t := &s.Tokens[word.End-1]
	head := t.Head
	if t.Relation == "fixed" && head != Root {
		head = s.Tokens[head].Head // "because of"
	}
	return head >= word.End && (t.UPOS == "ADP" || t.universalRelation() == "det")
}

// leans says whether a word and all between it and its head are particles or
// auxiliaries, which are said as the head's ending.
func (s *Sentence) leans(words []Word, i, head int) bool {
	return i-head <= 2*bondReach && !slices.ContainsFunc(words[head+1:i+1], func(w Word) bool {
		t := &s.Tokens[w.Main]
		return !t.isEnding() && t.UPOS != "ADP" && t.Relation != "fixed"
	})
}

func (t *Token) isEnding() bool { return t.UPOS == "AUX" || t.UPOS == "PART" || t.UPOS == "SCONJ" }

// bareGenitive says whether a phrase is in the genitive, with no preposition.
func (s *Sentence) bareGenitive(phrase []Word) bool {
	tokens := s.Tokens[phrase[0].Start:phrase[len(phrase)-1].End]
	return Attribute(s.Tokens[phrase[0].Main].Feats, "Case") == "Gen" &&
		!slices.ContainsFunc(tokens, func(t Token) bool { return t.UPOS == "ADP" })
}

func (s *Sentence) punctuated(word, next Word) bool {
	return s.Tokens[word.End-1].silent() || s.Tokens[next.Start].silent()
}
