package veilleuxostendorf

import (
	"iter"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// The paper's syntactic units.
const (
	noUnit = iota
	embeddedSentence
	mainClause
	nounPhrase
	verbPhrase
	prepositionalPhrase
	whPhrase
	modifierPhrase
	otherUnit

	numUnits
)

var unitOfKind = [penn.NumKinds]float32{
	penn.Word: noUnit, penn.Subordinate: embeddedSentence, penn.Clause: mainClause, penn.Inverted: mainClause,
	penn.Nominal: nounPhrase, penn.Verbal: verbPhrase, penn.Prepositional: prepositionalPhrase, penn.Wh: whPhrase,
	penn.Adjectival: modifierPhrase, penn.Adverbial: modifierPhrase,
	penn.Particle: otherUnit, penn.Aside: otherUnit, penn.Other: otherUnit,
}

// Questions are those of section 4.1, in its order and with its abbreviations.
var Questions = []cart.Question{
	{Name: "sent", Categories: 2},
	{Name: "cw-fw", Categories: 2},
	{Name: "fw-cw", Categories: 2},
	{Name: "fw-type", Categories: lang.NumClasses},
	{Name: "cap", Categories: 2},
	{Name: "# cw"},
	{Name: "# fw"},
	{Name: "sloc", Categories: 9},
	{Name: "dom lft", Categories: numUnits},
	{Name: "dom rt", Categories: numUnits},
	{Name: "dom both", Categories: numUnits},
	{Name: "# ]"},
	{Name: "# ["},
	{Name: "depth"},
	{Name: "height"},
}

// Ask yields the answers for the juncture after each word, in a slice that it reuses.
func Ask(r scoring.Reading) iter.Seq2[int, []float32] {
	return func(yield func(int, []float32) bool) {
		answers := make([]float32, 0, len(Questions))
		var contentRun, functionRun float32
		for i, j := range r.Tree.Junctures() {
			left, right := &r.Words[i], &r.Words[i+1]
			leftContent, rightContent := left.Class == lang.Content, right.Class == lang.Content
			if leftContent {
				contentRun, functionRun = contentRun+1, 0
			} else {
				contentRun, functionRun = 0, functionRun+1
			}
			answers = append(answers[:0],
				cart.Bool(false),
				cart.Bool(leftContent && !rightContent),
				cart.Bool(!leftContent && rightContent),
				float32(right.Class),
				cart.Bool(isName(r, i) || isName(r, i+1)),
				contentRun,
				functionRun,
				float32((8*(i+1)+len(r.Words)/2)/len(r.Words)),
				unitOfKind[j.Left.Kind()],
				unitOfKind[j.Right.Kind()],
				unitOfKind[j.Parent.Kind()],
				float32(j.Closes),
				float32(j.Opens),
				float32(j.Depth),
				float32(j.Closes+j.Opens),
			)
			if !yield(i, answers) {
				return
			}
		}
		// No other question has an answer at the end of the sentence.
		answers = answers[:len(Questions)]
		clear(answers)
		answers[0] = cart.Bool(true)
		yield(len(r.Words)-1, answers)
	}
}

// isName passes over the capitals of a first word and of "I".
func isName(r scoring.Reading, i int) bool {
	return i > 0 && r.Words[i].Capitalized && r.Words[i].Class == lang.Content
}
