package carttrain

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

var questions = []cart.Question{{Name: "colour", Categories: 6}, {Name: "size"}, {Name: "noise", Categories: 4}}

// sample draws cases whose response comes from rule.
func sample(n, classes int, rule func(r *rand.Rand, answers []float32) int) *Data {
	r := rand.New(rand.NewPCG(1, 2))
	d := &Data{Questions: questions, Classes: classes}
	for range n {
		answers := []float32{float32(r.IntN(5)), float32(r.IntN(20)), float32(r.IntN(4))}
		response := rule(r, answers)
		d.Add(answers, response)
	}
	return d
}

func mustGrow(t *testing.T, d *Data, options Options) *cart.Tree {
	t.Helper()
	tree, err := Grow(t.Context(), d, options)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func noisyRule(r *rand.Rand, a []float32) int {
	p := 0.1
	if (a[0] == 1 || a[0] == 3) && a[1] > 7 {
		p = 0.8
	}
	return int(cart.Bool(r.Float64() < p))
}

func TestPruningKeepsTheRuleAndDropsTheNoise(t *testing.T) {
	tree := mustGrow(t, sample(6000, 2, noisyRule), Options{Costs: []float64{1, 3}})
	if tree.Leaves() != 3 || tree.Asks(2) || !slices.Equal(tree.Thresholds(1), []float32{7}) {
		t.Fatalf("got %v", tree.Proto())
	}
	for want, answers := range map[float64][]float32{0.8: {3, 8, 0}, 0.1: {2, 8, 0}} {
		if got := tree.Values(tree.Leaf(answers))[1]; math.Abs(got-want) > 0.03 {
			t.Errorf("p(%v) = %v, want about %v whatever the costs", answers, got, want)
		}
	}
	if unseen := []float32{5, 8, 0}; tree.Leaf(unseen) != tree.Leaf([]float32{2, 8, 0}) {
		t.Error("an unseen category did not go with the majority")
	}
}

func TestCostsChooseTheSplit(t *testing.T) {
	// Colour tells class 0 from the rest; size finds the rare class 2.
	d := sample(3000, 3, func(_ *rand.Rand, a []float32) int {
		if a[1] == 19 {
			return 2
		}
		return int(cart.Bool(a[0] < 2))
	})
	for want, costs := range [][]float64{nil, {1, 1, 30}} {
		if got := mustGrow(t, d, Options{Costs: costs}).Nodes[0].Question; int(got) != want {
			t.Errorf("costs %v: the root asks %d, want %d", costs, got, want)
		}
	}
}

func TestGroupingsAreTheBestOfAll(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	const categories = 7
	for trial := range 60 {
		d := &Data{Questions: []cart.Question{{Categories: categories}}, Classes: []int{0, 2, 3, 7}[trial%4]}
		for range 150 {
			d.Add([]float32{float32(r.IntN(categories))}, r.IntN(max(d.Classes, 2)))
		}
		g, err := newGrower(d, Options{MinLeaf: 1})
		if err != nil {
			t.Fatal(err)
		}
		rows := make([]int32, d.Len())
		for i := range rows {
			rows[i] = int32(i)
		}
		fit := func(s cart.Split) float64 {
			left, right := g.partition(&branch{Node: cart.Node{Split: s}}, rows)
			return g.sum(left).fit(g.sum(left)) + g.sum(right).fit(g.sum(right))
		}
		found, _ := g.bestSplit(rows)
		for mask := range uint64(1 << categories) {
			if other := fit(cart.Split{Categories: mask}); other > fit(*found)+1e-6 {
				t.Fatalf("%d classes: grouping %b fits %v, above %v", d.Classes, mask, other, fit(*found))
			}
		}
	}
}

func TestManyCategoriesAndManyValues(t *testing.T) {
	d := &Data{Questions: []cart.Question{{Categories: cart.MaxCategories}, {}}, Classes: 4}
	class := func(i int) int { return max(i%cart.MaxCategories%3, 3*int(cart.Bool(i >= 4000))) }
	for i := range 5100 {
		d.Add([]float32{float32(i % cart.MaxCategories), float32(i)}, class(i))
	}
	tree := mustGrow(t, d, Options{})
	for i := range d.Len() {
		if p := tree.Values(tree.Leaf(d.row(int32(i)))); p[class(i)] < 0.9 || slices.Min(p) <= 0 {
			t.Fatalf("case %d of class %d got %v", i, class(i), p)
		}
	}
}

func TestRegressionFindsSteps(t *testing.T) {
	d := sample(3000, 0, func(r *rand.Rand, a []float32) int { return 4*int(a[1]/7) + r.IntN(3) })
	tree := mustGrow(t, d, Options{Asked: []int{1}})
	if got := tree.Thresholds(1); !slices.Equal(got, []float32{6, 13}) {
		t.Fatalf("thresholds %v", got)
	}
	if got := tree.Values(tree.Leaf([]float32{0, 10, 0}))[0]; math.Abs(got-5) > 0.1 {
		t.Errorf("mean %v, want 5", got)
	}
}

func TestSurrogateAnswersForAMissingValue(t *testing.T) {
	for _, cut := range []float32{5, 13} {
		d := sample(3000, 2, func(r *rand.Rand, a []float32) int {
			class := int(cart.Bool(a[1] > cut))
			if r.IntN(5) > 0 {
				a[0] = float32(class)
			}
			if r.IntN(10) == 0 {
				a[1] = cart.Missing()
			}
			return class
		})
		tree := mustGrow(t, d, Options{})
		for class := range 2 {
			if p := tree.Values(tree.Leaf([]float32{float32(class), cart.Missing(), 0})); p[class] < 0.8 {
				t.Errorf("cut %v, class %d: got %v", cut, class, p)
			}
		}
	}
}

func TestGrowRefusesBadTrainings(t *testing.T) {
	constant := func(class int) *Data { return sample(5, 2, func(*rand.Rand, []float32) int { return class }) }
	category := constant(0)
	category.Add([]float32{6, 0, 0}, 0)
	for want, c := range map[string]struct {
		*Data
		Options
	}{
		"no cases":       {Data: &Data{Questions: questions}},
		"not one of 2":   {Data: constant(2)},
		"not a category": {Data: category},
		"above 0":        {constant(0), Options{Costs: []float64{1, math.NaN()}}},
	} {
		if _, err := Grow(t.Context(), c.Data, c.Options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Grow(ctx, constant(0), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestLoad(t *testing.T) {
	good := mustGrow(t, sample(3000, 2, noisyRule), Options{}).Proto()
	loaded, err := cart.Load(good, questions, 2)
	if err != nil || !proto.Equal(loaded.Proto(), good) {
		t.Fatalf("the tree did not survive its file: %v", err)
	}
	last := len(good.GetNodes()) - 1
	for want, damage := range map[string]func(*modelv1.CartTree){
		"no nodes":         func(m *modelv1.CartTree) { m.Nodes = nil },
		"not a later node": func(m *modelv1.CartTree) { m.Nodes[0].Left = 0 },
		"child 99":         func(m *modelv1.CartTree) { m.Nodes[0].Right = 99 },
		"does not exist":   func(m *modelv1.CartTree) { m.Nodes[0].Surrogate = &modelv1.CartSplit{Question: 3} },
		"not a number":     func(m *modelv1.CartTree) { m.Nodes[0].Split.Threshold = cart.Missing() },
		"1 values":         func(m *modelv1.CartTree) { m.Nodes[last].Values = []float32{1} },
		"out of range":     func(m *modelv1.CartTree) { m.Nodes[last].Values = []float32{0, 1} },
		"add up":           func(m *modelv1.CartTree) { m.Nodes[last].Values = []float32{1, 1} },
		"levels deep": func(m *modelv1.CartTree) {
			m.Nodes = make([]*modelv1.CartNode, 100)
			for i := range uint32(100) {
				m.Nodes[i] = &modelv1.CartNode{Split: &modelv1.CartSplit{}, Left: i + 1, Right: i + 1}
			}
		},
	} {
		bad := proto.CloneOf(good)
		damage(bad)
		if _, err := cart.Load(bad, questions, 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
