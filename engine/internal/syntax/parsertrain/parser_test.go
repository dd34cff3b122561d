package parsertrain

import (
	"math/rand/v2"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/syntax/parser"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/trainingdata"
)

func randomTree(random *rand.Rand, depth int) *penn.Node {
	pick := func(labels ...string) string { return labels[random.IntN(len(labels))] }
	if depth == 0 {
		return &penn.Node{Label: pick("NN", "VBD", "IN", "DT"), Word: pick("a", "b", "c")}
	}
	n := &penn.Node{Label: pick("S", "NP", "VP", "PP")}
	for range 1 + random.IntN(4) {
		n.Children = append(n.Children, randomTree(random, random.IntN(depth)))
	}
	return n
}

func TestEveryTreeIsRebuiltFromItsSteps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		tokens, tree := trainingdata.FromTree(randomTree(random, 3))
		steps, words, s := derive(nil, tree), parser.WordsOf(tokens), parser.Bottom
		for _, step := range steps {
			next := s.After(&parser.Action{Step: step}, 0, words)
			s = &next
		}
		if got := parser.Build(s, tokens); len(steps) != 2*len(tokens)-1 || got.String() != tree.String() {
			t.Fatalf("%d steps made %v of %v", len(steps), got, tree)
		}
	}
}

// noise scores at random, to lead the search wherever the grammar lets it go.
type noise struct{ *rand.Rand }

func (n noise) Score(scores *linear.Scores, _ []linear.Feature) {
	for i := range scores {
		scores[i] = n.Int32N(100)
	}
}

func TestNoWeightsLeadToADeadEnd(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var derivations [][]parser.Step
	for range 50 {
		derivations = append(derivations, derive(nil, randomTree(random, 4)))
	}
	g, err := parser.NewGrammar(inventory(derivations))
	if err != nil {
		t.Fatal(err)
	}
	for trial := range 300 {
		p := &parser.Parser{Grammar: g, Weights: noise{random}, Width: 1 + trial%3}
		tokens, _ := trainingdata.FromTree(randomTree(random, 4))
		if tree, err := p.Parse(t.Context(), tokens); err != nil || tree.End != len(tokens) || tree.IsLeaf() {
			t.Fatalf("%d tokens gave %v, %v", len(tokens), tree, err)
		}
	}
}
