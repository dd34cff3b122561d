package ostendorfveilleux

import (
	"fmt"
	"math"

	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// Weights give a juncture a strength, in place of the decision trees. A tree puts
// two attachments in one leaf about half the time, and then cannot tell them apart.
//
//	P(major)             = σ(w[MajorBias] + strength)
//	P(minor | not major) = σ(w[MinorBias] + MinorShare·strength)
type Weights []float64

// MinorShare is how much less a juncture's strength says of a minor break.
const MinorShare = 0.6

// terms are the questions, and pairs of them, whose answers have weights. Model
// files depend on their order. Questions 12 and 13 are left out: a move changes their
// counts at the far end of the phrase too, where a break says nothing of its attachment.
var terms = [...][2]int{
	{2, 2}, {3, 3}, {4, 4}, {5, 5}, {6, 6}, {7, 7}, {9, 9}, {10, 10}, {11, 11},
	{11, 9}, {11, 10}, {9, 10}, {11, 3},
}

// maxAnswers is the most that any of those questions has.
const maxAnswers = 8

// Where each group of weights starts in a set. There are two sets: the second serves
// the junctures before a phrase that could be attached elsewhere.
const (
	MajorBias = iota
	MinorBias
	FirstLength
	FirstTerm  = FirstLength + 3
	SetSize    = FirstTerm + len(terms)*maxAnswers*maxAnswers
	NumWeights = 2 * SetSize
)

// MaxWeight bounds each weight.
const MaxWeight = 8

// Juncture is what the weights see of one.
type Juncture struct {
	// Attaches says that a prepositional phrase, an adverb phrase or a subordinate clause starts here.
	Attaches bool
	// Answers holds the index in a set of each term's weight, or 0 if it is not asked.
	Answers [len(terms)]uint16
	// Lengths are the logarithms of the words in the units of questions 9 and 10, and
	// in the shorter of the two.
	Lengths [FirstTerm - FirstLength]float32
}

// Junctures describes the juncture after each word but the last.
func Junctures(asked questions.Set, r scoring.Reading) []Juncture {
	all, answers := make([]Juncture, len(r.Words)-1), asked.AnswerFromTree(r.Sentence, r.Tree)
	for i, meeting := range r.Tree.Junctures() {
		for t, term := range terms {
			if a, b := term[0]-1, term[1]-1; asked.Has(a) && asked.Has(b) {
				all[i].Answers[t] = uint16(FirstTerm + (t*maxAnswers+int(answers[i][a]))*maxAnswers + int(answers[i][b]))
			}
		}
		left := float32(math.Log(float64(meeting.Left.End - meeting.Left.Start)))
		right := float32(math.Log(float64(meeting.Right.End - meeting.Right.Start)))
		switch meeting.Right.Kind() {
		case penn.Prepositional, penn.Adverbial, penn.Subordinate:
			all[i].Attaches = true
		default:
		}
		all[i].Lengths = [...]float32{left, right, min(left, right)}
	}
	return all
}

// For gives the set of weights that serves a juncture.
func (w Weights) For(j *Juncture) Weights {
	if j.Attaches {
		return w[SetSize:]
	}
	return w[:SetSize]
}

// Probabilities are those of a major break, and of a minor one if there is no major.
func (w Weights) Probabilities(j *Juncture) (major, minor float64) {
	w = w.For(j)
	strength := 0.0
	for i, length := range j.Lengths {
		strength += w[FirstLength+i] * float64(length)
	}
	for _, answer := range j.Answers {
		if answer != 0 {
			strength += w[answer]
		}
	}
	return logistic(w[MajorBias] + strength), logistic(w[MinorBias] + MinorShare*strength)
}

// logistic stays clear of 0 and 1.
func logistic(x float64) float64 { return 1 / (1 + math.Exp(-min(max(x, -20), 20))) }

func loadWeights(saved []float32) (Weights, error) {
	if len(saved) != NumWeights {
		return nil, fmt.Errorf("it has %d weights where this program needs %d: train it again", len(saved), NumWeights)
	}
	w := make(Weights, len(saved))
	for i, weight := range saved {
		if w[i] = float64(weight); !(math.Abs(w[i]) <= MaxWeight) {
			return nil, fmt.Errorf("weight %d is %v and must be within ±%d", i, weight, MaxWeight)
		}
	}
	return w, nil
}

func (w Weights) evidence(asked questions.Set, r scoring.Reading) hierarchy.Evidence {
	junctures := Junctures(asked, r)
	evidence, scores := hierarchy.Evidence{Junctures: make([]*hierarchy.BreakScores, len(junctures))}, make([]hierarchy.BreakScores, len(junctures))
	for i := range junctures {
		major, minor := w.Probabilities(&junctures[i])
		var byEighth [hierarchy.Eighths]float64
		for e := range byEighth {
			byEighth[e] = minor
		}
		scores[i] = hierarchy.NewBreakScores(&byEighth, major, 1-major)
		evidence.Junctures[i] = &scores[i]
	}
	return evidence
}
