package evaluate

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// The kinds of rival text.
const (
	commaMoved = iota
	commaAdded
	commaRemoved
	commaMisplaced

	numCommaRivals
)

const noJuncture = -1

// commaEdit takes the comma from after one word, and puts one after another.
type commaEdit struct{ remove, add int }

// commaHabits is how a corpus uses commas.
type commaHabits struct {
	// comma is the commonest of the marks, such as "," or "，".
	comma string
	// openers are the words before which a comma is plausible, such as "and", "which"
	// and "in".
	openers map[string]bool
}

// finalComma is the comma that ends word i, if no other mark is at that juncture.
func finalComma(s *prosody.Sentence, i int) string {
	last, _ := utf8.DecodeLastRuneInString(s.Words[i].Text)
	if s.MarksAt(i) != prosody.Comma || prosody.MarksOf(string(last)) != prosody.Comma {
		return ""
	}
	return string(last)
}

// learnHabits takes as an opener a word that follows a comma three times or more: in
// one of four of its uses or, for a conjunction or preposition, in one of twenty.
func learnHabits(utterances []speech.Utterance) commaHabits {
	habits := commaHabits{comma: ",", openers: map[string]bool{}}
	marks, uses, afterComma, oneIn := map[string]int{}, map[string]int{}, map[string]int{}, map[string]int{}
	for _, u := range utterances {
		for i, next := range u.Words[1:] {
			uses[next.Lower]++
			if oneIn[next.Lower] = 4; next.Class == lang.Conjunction || next.Class == lang.Preposition {
				oneIn[next.Lower] = 20
			}
			if comma := finalComma(u.Sentence, i); comma != "" {
				afterComma[next.Lower]++
				if marks[comma]++; marks[comma] > marks[habits.comma] {
					habits.comma = comma
				}
			}
		}
	}
	for word, count := range afterComma {
		habits.openers[word] = count >= 3 && count*oneIn[word] >= uses[word]
	}
	return habits
}

// edits lists every rival of each kind.
func (h *commaHabits) edits(s *prosody.Sentence) (edits [numCommaRivals][]commaEdit) {
	last := len(s.Words) - 1
	bare := func(i int) bool { return 0 <= i && i < last && s.MarksAt(i) == 0 }
	for i := range last {
		if bare(i) {
			edits[commaAdded] = append(edits[commaAdded], commaEdit{noJuncture, i})
		}
		if finalComma(s, i) == "" {
			continue
		}
		edits[commaRemoved] = append(edits[commaRemoved], commaEdit{i, noJuncture})
		for _, to := range [...]int{i - 1, i + 1} {
			if bare(to) {
				edits[commaMoved] = append(edits[commaMoved], commaEdit{i, to})
			}
		}
		for to := range min(last, maxMisplacedWords) {
			if h.openers[s.Words[i+1].Lower] && bare(to) && h.openers[s.Words[to+1].Lower] {
				edits[commaMisplaced] = append(edits[commaMisplaced], commaEdit{i, to})
			}
		}
	}
	return edits
}

// maxMisplacedWords keeps the pairs of places in a very long sentence few.
const maxMisplacedWords = 500

// commaPair is a sentence and one rival to it.
type commaPair struct {
	commaEdit
	kind         int
	truth, rival string
	heard        []int
}

// commaPairs draws one rival of each kind that a sentence has a place for.
func commaPairs(utterances []speech.Utterance) (pairs []commaPair) {
	habits, near, far := learnHabits(utterances), rand.New(rand.NewPCG(1, 1)), rand.New(rand.NewPCG(2, 2))
	for _, u := range utterances {
		texts := make([]string, len(u.Words))
		for i := range texts {
			texts[i] = u.Words[i].Text
		}
		for kind, edits := range habits.edits(u.Sentence) {
			if len(edits) == 0 {
				continue
			}
			random := near
			if kind == commaMisplaced {
				random = far
			}
			e, edited := edits[random.IntN(len(edits))], slices.Clone(texts)
			if e.remove != noJuncture {
				edited[e.remove] = strings.TrimSuffix(edited[e.remove], finalComma(u.Sentence, e.remove))
			}
			if e.add != noJuncture {
				edited[e.add] += habits.comma
			}
			pairs = append(pairs, commaPair{e, kind, treebank.Join(texts), treebank.Join(edited), u.Pauses()})
		}
	}
	return pairs
}
