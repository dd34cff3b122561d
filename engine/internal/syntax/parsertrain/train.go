package parsertrain

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/lineartrain"
	"github.com/caesura-tts/caesura/engine/internal/syntax/parser"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const (
	// A step with wrappers that is seen less often than this loses them.
	rareStep   = 4
	maxWeights = 1_200_000
)

// Example is a tree to learn from.
type Example struct {
	Tree *penn.Node
	// Tokens gives the tree's leaves in a style, tagged as they would be in use.
	Tokens func(token.Style) []token.Token
}

// Train learns by the structured perceptron, and updates where the best analysis
// is furthest ahead of the right one (Huang, Fayong and Guo 2012). It calls
// progress after each epoch.
func Train(ctx context.Context, examples []Example, beam, epochs int, progress func(done int)) (*modelv1.ParserModel, error) {
	derivations := make([][]parser.Step, len(examples))
	for i, e := range examples {
		derivations[i] = derive(nil, e.Tree)
	}
	steps := inventory(derivations)
	g, err := parser.NewGrammar(steps)
	if err != nil {
		return nil, err
	}
	t := trainer{learner: lineartrain.NewLearner(), actionOf: map[parser.Step]*parser.Action{}}
	t.Parser = &parser.Parser{Grammar: g, Weights: t.learner, Width: beam}
	for i, s := range steps {
		t.actionOf[s] = &g.Actions[i]
	}
	random := rand.New(rand.NewPCG(1, 1))
	for epoch := range epochs {
		for _, i := range random.Perm(len(examples)) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t.Salt = random.Uint32()
			t.learn(parser.WordsOf(examples[i].Tokens(token.RandomStyle(random))), derivations[i])
		}
		progress(epoch + 1)
	}
	model := &modelv1.ParserModel{Weights: t.learner.Encode(maxWeights), Beam: uint32(beam)}
	for _, s := range steps {
		model.Actions = append(model.Actions, &modelv1.ParserAction{Label: s.Label, Partial: s.Partial, HeadOnLeft: s.HeadOnLeft, Wrappers: s.Wrappers})
	}
	return model, nil
}

// inventory simplifies the rare steps of the derivations, and lists the steps
// that are left with those that finish each kind of phrase.
func inventory(derivations [][]parser.Step) []parser.Step {
	counts := map[parser.Step]int{}
	for _, derivation := range derivations {
		for _, s := range derivation {
			counts[s]++
		}
	}
	var steps []parser.Step
	listed := map[parser.Step]bool{}
	for _, derivation := range derivations {
		for i, s := range derivation {
			if counts[s] < rareStep {
				derivation[i].Wrappers = ""
			}
			for _, needed := range [...]parser.Step{derivation[i], {Label: s.Label}, {Label: s.Label, HeadOnLeft: !s.Shifts()}} {
				if !listed[needed] {
					steps, listed[needed] = append(steps, needed), true
				}
			}
		}
	}
	return steps
}

type trainer struct {
	parser.Search
	learner  *lineartrain.Learner
	actionOf map[parser.Step]*parser.Action
	gold     []parser.State
}

func (t *trainer) learn(words []parser.Word, derivation []parser.Step) {
	t.Begin(words)
	t.learner.Step()
	t.gold = slices.Grow(t.gold[:0], len(derivation))
	right, onTrack := parser.Bottom, &t.Beam[0]
	var worstRight, worstWrong *parser.State
	for _, s := range derivation {
		a := t.actionOf[s]
		t.Weights.Score(&t.Scores, t.Features(right))
		t.gold = append(t.gold, right.After(a, right.Score+a.Score(&t.Scores), words))
		right = &t.gold[len(t.gold)-1]
		t.Advance()
		onTrack = successor(t.Beam, onTrack, a)
		wrong := &t.Beam[0]
		if wrong != onTrack && (worstWrong == nil || wrong.Score-right.Score >= worstWrong.Score-worstRight.Score) {
			worstRight, worstWrong = right, wrong
		}
	}
	if worstWrong != nil {
		t.update(worstRight, worstWrong)
	}
}

// successor finds the analysis that an action made of another, or nil.
func successor(beam []parser.State, from *parser.State, a *parser.Action) *parser.State {
	for i := range beam {
		if beam[i].Previous == from && beam[i].Action == a {
			return &beam[i]
		}
	}
	return nil
}

// update rewards one analysis and penalizes another of the same length, from
// the step at which they part.
func (t *trainer) update(right, wrong *parser.State) {
	var pairs [][2]*parser.State
	parted := 0
	for ; right.Previous != nil; right, wrong = right.Previous, wrong.Previous {
		if pairs = append(pairs, [2]*parser.State{right, wrong}); right.Action != wrong.Action {
			parted = len(pairs)
		}
	}
	for _, pair := range pairs[:parted] {
		for i, change := range [...]int16{1, -1} {
			present := t.Features(pair[i].Previous)
			for _, class := range pair[i].Action.Classes {
				t.learner.Update(present, class, change)
			}
		}
	}
}
