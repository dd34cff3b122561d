package cart

import (
	"errors"
	"fmt"
	"math"

	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// MaxDepth bounds the time that one case takes, whatever a file holds.
const MaxDepth = 48

// Proto is the tree as a model file holds it.
func (t *Tree) Proto() *modelv1.CartTree {
	message := &modelv1.CartTree{}
	for _, n := range t.Nodes {
		out := &modelv1.CartNode{}
		if n.isLeaf() {
			for _, v := range t.Values(int(n.Right)) {
				out.Values = append(out.Values, float32(v))
			}
		} else {
			out.Split, out.Surrogate = n.proto(), n.Surrogate.proto()
			out.Left, out.Right = uint32(n.Left), uint32(n.Right)
		}
		message.Nodes = append(message.Nodes, out)
	}
	return message
}

func (s *Split) proto() *modelv1.CartSplit {
	if s == nil {
		return nil
	}
	return &modelv1.CartSplit{Question: uint32(s.Question), Categories: s.Categories, Threshold: s.Threshold, Inverted: s.Inverted}
}

// Load checks a tree from a file against the questions that it will be asked
// and its number of classes, which is 0 for a regression tree.
func Load(message *modelv1.CartTree, questions []Question, classes int) (*Tree, error) {
	nodes := message.GetNodes()
	if len(nodes) == 0 {
		return nil, errors.New("the tree has no nodes")
	}
	t := &Tree{Nodes: make([]Node, len(nodes)), Width: max(classes, 1)}
	depths := make([]int, len(nodes))
	for i, in := range nodes {
		var err error
		if in.GetSplit() == nil {
			t.Nodes[i].Right = int32(t.Leaves())
			err = t.loadLeaf(in.GetValues(), classes > 0)
		} else if err = descend(depths, i, in); err == nil {
			t.Nodes[i], err = loadBranch(in, questions)
		}
		if err != nil {
			return nil, fmt.Errorf("tree node %d: %w", i, err)
		}
	}
	return t, nil
}

func descend(depths []int, parent int, in *modelv1.CartNode) error {
	if depths[parent] >= MaxDepth {
		return fmt.Errorf("it is more than %d levels deep", MaxDepth)
	}
	for _, child := range []uint32{in.GetLeft(), in.GetRight()} {
		if int64(child) <= int64(parent) || int64(child) >= int64(len(depths)) {
			return fmt.Errorf("child %d is not a later node", child)
		}
		depths[child] = max(depths[child], depths[parent]+1)
	}
	return nil
}

func (t *Tree) loadLeaf(values []float32, probabilities bool) error {
	if len(values) != t.Width {
		return fmt.Errorf("it has %d values, not %d", len(values), t.Width)
	}
	sum := 0.0
	for _, v := range values {
		value := float64(v)
		if math.IsNaN(value) || math.IsInf(value, 0) || probabilities && (value <= 0 || value > 1) {
			return fmt.Errorf("value %v is out of range", v)
		}
		sum += value
		t.LeafValues = append(t.LeafValues, value)
	}
	if probabilities && math.Abs(sum-1) > 1e-3 {
		return fmt.Errorf("its probabilities add up to %v", sum)
	}
	return nil
}

func loadBranch(in *modelv1.CartNode, questions []Question) (Node, error) {
	primary, err := loadSplit(in.GetSplit(), questions)
	if err != nil {
		return Node{}, err
	}
	n := Node{Split: *primary, Left: int32(in.GetLeft()), Right: int32(in.GetRight())}
	if in.GetSurrogate() != nil {
		n.Surrogate, err = loadSplit(in.GetSurrogate(), questions)
	}
	return n, err
}

func loadSplit(in *modelv1.CartSplit, questions []Question) (*Split, error) {
	q := in.GetQuestion()
	if int64(q) >= int64(len(questions)) {
		return nil, fmt.Errorf("question %d does not exist", q)
	}
	if IsMissing(in.GetThreshold()) {
		return nil, errors.New("its threshold is not a number")
	}
	return &Split{
		Question: int32(q), Numeric: questions[q].Categories == 0,
		Categories: in.GetCategories(), Threshold: in.GetThreshold(), Inverted: in.GetInverted(),
	}, nil
}
