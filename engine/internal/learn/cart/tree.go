// Package cart grows classification and regression trees (Breiman, Friedman,
// Olshen and Stone 1984) and serves them from flat arrays.
package cart

import (
	"math"
	"slices"
)

// MaxCategories is the most answers that a categorical question may have.
const MaxCategories = 64

// Question describes one column of answers. A categorical question is answered
// from 0 to Categories-1; one with no Categories is numeric.
type Question struct {
	Name       string
	Categories int
}

// Missing is the answer to a question that does not apply.
func Missing() float32 { return float32(math.NaN()) }

// Bool is the answer to a question with two categories.
func Bool(yes bool) float32 {
	if yes {
		return 1
	}
	return 0
}

func IsMissing(answer float32) bool { return math.IsNaN(float64(answer)) }

type Split struct {
	Categories uint64
	Threshold  float32
	Question   int32
	Numeric    bool
	Inverted   bool
}

func (s *Split) GoesLeft(answer float32) bool {
	if s.Numeric {
		return (answer <= s.Threshold) != s.Inverted
	}
	return (s.Categories>>uint(int(answer))&1 != 0) != s.Inverted
}

// A Node is a leaf when it has no left child; Right is then the leaf's number.
type Node struct {
	Split
	Surrogate   *Split
	Left, Right int32
}

func (n *Node) isLeaf() bool { return n.Left == 0 }

func (n *Node) Child(answers []float32) int32 {
	s := &n.Split
	if IsMissing(answers[s.Question]) {
		if s = n.Surrogate; s == nil || IsMissing(answers[s.Question]) {
			return n.Left
		}
	}
	if s.GoesLeft(answers[s.Question]) {
		return n.Left
	}
	return n.Right
}

// Tree is immutable and safe for concurrent use.
type Tree struct {
	Nodes      []Node
	LeafValues []float64 // width of them a leaf
	Width      int
}

// Leaves is the number of leaves.
func (t *Tree) Leaves() int { return len(t.LeafValues) / t.Width }

// Leaf is the number of the leaf that a case reaches, given one answer a question.
func (t *Tree) Leaf(answers []float32) int {
	n := &t.Nodes[0]
	for !n.isLeaf() {
		n = &t.Nodes[n.Child(answers)]
	}
	return int(n.Right)
}

// Values holds a leaf's class probabilities, all above 0, or its mean
// response. The caller must not change them.
func (t *Tree) Values(leaf int) []float64 { return t.LeafValues[leaf*t.Width : (leaf+1)*t.Width] }

// Asks says whether any leaf depends on a question.
func (t *Tree) Asks(question int) bool {
	return slices.ContainsFunc(t.Nodes, func(n Node) bool {
		return !n.isLeaf() && (int(n.Question) == question || n.Surrogate != nil && int(n.Surrogate.Question) == question)
	})
}

// Thresholds lists, in rising order, the values at which the tree's splits cut
// a numeric question. An answer equal to a threshold lies below the cut.
func (t *Tree) Thresholds(question int) []float32 {
	var cuts []float32
	for _, n := range t.Nodes {
		if n.isLeaf() {
			continue
		}
		for _, s := range []*Split{&n.Split, n.Surrogate} {
			if s != nil && int(s.Question) == question {
				cuts = append(cuts, s.Threshold)
			}
		}
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}
