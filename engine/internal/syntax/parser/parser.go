// Package parser is a shift-reduce constituency parser with a beam. Its time
// grows linearly with the sentence.
package parser

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const (
	// MaxBeam is the widest beam.
	MaxBeam = 64
	// maxPiece is the most tokens parsed as one. It bounds the search's memory,
	// and keeps a tree's depth below penn.MaxDepth.
	maxPiece = 200
)

// Parser is safe for concurrent use.
type Parser struct {
	*Grammar
	Weights  linear.Weights
	Width    int
	searches sync.Pool
}

// Load checks a model and makes its parser.
func Load(model *modelv1.ParserModel) (*Parser, error) {
	if model.GetBeam() < 1 || model.GetBeam() > MaxBeam {
		return nil, fmt.Errorf("the parser's beam is %d, not from 1 to %d", model.GetBeam(), MaxBeam)
	}
	var steps []Step
	for _, a := range model.GetActions() {
		steps = append(steps, Step{a.GetLabel(), a.GetPartial(), a.GetHeadOnLeft(), a.GetWrappers()})
	}
	g, err := NewGrammar(steps)
	if err != nil {
		return nil, err
	}
	weights, err := linear.Decode(model.GetWeights())
	if err != nil {
		return nil, err
	}
	return &Parser{Grammar: g, Weights: weights, Width: int(model.GetBeam())}, nil
}

// Parse returns a phrase with a leaf for each of one or more tagged tokens. A
// run-on is parsed in pieces, which become the children of one root.
func (p *Parser) Parse(ctx context.Context, tokens []token.Token) (*penn.Node, error) {
	x, _ := p.searches.Get().(*Search)
	if x == nil {
		x = &Search{Parser: p}
	}
	defer p.searches.Put(x)

	root := &penn.Node{Label: penn.Root}
	for len(tokens) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		piece := tokens[:pieceLength(tokens)]
		for range x.Begin(WordsOf(piece)) {
			x.Advance()
		}
		adopt(root, Build(&x.Beam[0], piece), false)
		tokens = tokens[len(piece):]
	}
	if len(root.Children) == 1 && !root.Children[0].IsLeaf() {
		root = root.Children[0]
	}
	return root.Number(), nil
}

// pieceLength cuts a run-on at the likeliest end of a clause in the second half
// of the longest piece.
func pieceLength(tokens []token.Token) int {
	if len(tokens) <= maxPiece {
		return len(tokens)
	}
	best := maxPiece
	for i := maxPiece - 1; i > maxPiece/2; i-- {
		if cutStrength(&tokens[i]) > cutStrength(&tokens[best]) {
			best = i
		}
	}
	return best
}

func cutStrength(next *token.Token) int {
	switch {
	case next.Before&(prosody.Period|prosody.Question|prosody.Exclamation|prosody.Semicolon) != 0:
		return 3
	case next.Before&prosody.Pausing != 0:
		return 2
	case next.Tag == "CC":
		return 1
	}
	return 0
}

// Build makes the phrase on top of a state's stack.
func Build(s *State, tokens []token.Token) *penn.Node {
	var n *penn.Node
	if s.Action.Shifts() {
		n = &penn.Node{Label: tokens[s.head-1].Tag, Word: tokens[s.head-1].Form}
	} else {
		n = &penn.Node{Label: s.Action.Label}
		for _, child := range [...]*State{s.Previous.below, s.Previous} {
			adopt(n, Build(child, tokens), child.Action.Partial)
		}
	}
	for label := range strings.FieldsSeq(s.Action.Wrappers) {
		n = &penn.Node{Label: label, Children: []*penn.Node{n}}
	}
	return n
}

// adopt adds a child to a phrase. A partial phrase gives its own children
// instead, and so does a root, which belongs only on top.
func adopt(parent, child *penn.Node, partial bool) {
	if partial || child.Label == penn.Root && !child.IsLeaf() {
		parent.Children = append(parent.Children, child.Children...)
	} else {
		parent.Children = append(parent.Children, child)
	}
}
