// Package carttrain grows and prunes the trees of package cart.
package carttrain

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
)

// Options tune the design of a tree. The zero value is usable.
type Options struct {
	// Costs holds, for each class, the cost of mistaking it for another. Costs
	// weigh the choice of splits and the pruning, but not the leaves'
	// probabilities. Nil means equal costs.
	Costs []float64
	// Asked holds the indices of the questions that may be used. Nil means all.
	Asked []int
	// MinLeaf is the fewest cases in a leaf; 0 means 10.
	MinLeaf int
	// Smoothing is how many cases' worth of its parent's distribution a node
	// takes; 0 means 5.
	Smoothing float64
}

const (
	defaultMinLeaf   = 10
	defaultSmoothing = 5
	minGain          = 1e-9
	minProbability   = 1e-6
	// heldOutRun is the most neighbouring cases that are set aside together, so
	// that one sentence seldom lies on both sides.
	heldOutRun = 64
)

// Grow designs a tree. It grows one on two thirds of the cases, finds the price
// of a leaf at which pruning does best on the other third, then grows a tree on
// all the cases and prunes it at that price. It is deterministic.
func Grow(ctx context.Context, d *Data, options Options) (*cart.Tree, error) {
	g, err := newGrower(d, options)
	if err != nil {
		return nil, err
	}
	var all, twoThirds, heldOut []int32
	run := min(heldOutRun, 1+d.Len()/300)
	for i := range int32(d.Len()) {
		all = append(all, i)
		if int(i)/run%3 == 2 {
			heldOut = append(heldOut, i)
		} else {
			twoThirds = append(twoThirds, i)
		}
	}
	trial := g.grow(ctx, twoThirds, 0)
	g.holdOut(trial, heldOut)
	price := bestPrice(trial)
	root := g.grow(ctx, all, 0)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	root.prune(price * root.cases.weight())
	return g.flatten(root), nil
}

// A branch is a node of a tree under design.
type branch struct {
	cart.Node
	children       []*branch // none, or left and right
	cases, heldOut tally
}

type grower struct {
	*Data
	Options
	columns   []*column
	histogram []tally
}

func newGrower(d *Data, options Options) (*grower, error) {
	g := &grower{Data: d, Options: options}
	if err := g.check(); err != nil {
		return nil, err
	}
	if g.MinLeaf <= 0 {
		g.MinLeaf = defaultMinLeaf
	}
	if g.Smoothing <= 0 {
		g.Smoothing = defaultSmoothing
	}
	if g.Asked == nil {
		for q := range d.Questions {
			g.Asked = append(g.Asked, q)
		}
	}
	for _, q := range g.Asked {
		c, err := d.column(q)
		if err != nil {
			return nil, err
		}
		g.columns = append(g.columns, c)
	}
	for range missingBin + 1 {
		g.histogram = append(g.histogram, g.newTally())
	}
	return g, nil
}

func (g *grower) check() error {
	if g.Len() == 0 {
		return errors.New("there are no cases to grow a tree from")
	}
	if g.Costs != nil && len(g.Costs) != g.Classes {
		return fmt.Errorf("%d costs were given for %d classes", len(g.Costs), g.Classes)
	}
	for class, cost := range g.Costs {
		if !(cost > 0) || math.IsInf(cost, 0) {
			return fmt.Errorf("the cost of class %d is %v: it must be above 0", class, cost)
		}
	}
	for i, class := range g.responses {
		if g.Classes > 0 && (class < 0 || int(class) >= g.Classes) {
			return fmt.Errorf("case %d: class %v is not one of %d", i, class, g.Classes)
		}
	}
	return nil
}

func (g *grower) newTally() tally { return make(tally, tallyHead+max(g.Classes, 1)) }

func (g *grower) cost(class int) float64 {
	if g.Costs == nil {
		return 1
	}
	return g.Costs[class]
}

func (g *grower) count(t tally, row int32) {
	t[0]++
	if g.Classes == 0 {
		t[1]++
		t[tallyHead] += float64(g.responses[row])
		return
	}
	class := int(g.responses[row])
	cost := g.cost(class)
	t[1] += cost
	t[tallyHead+class] += cost
}

func (g *grower) sum(rows []int32) tally {
	t := g.newTally()
	for _, row := range rows {
		g.count(t, row)
	}
	return t
}

func (g *grower) grow(ctx context.Context, rows []int32, depth int) *branch {
	b := &branch{cases: g.sum(rows)}
	if len(rows) < 2*g.MinLeaf || depth == cart.MaxDepth || ctx.Err() != nil {
		return b
	}
	primary, c := g.bestSplit(rows)
	if primary == nil {
		return b
	}
	b.Split = *primary
	if c.hasMissing {
		b.Surrogate = g.bestSurrogate(rows, primary)
	}
	left, right := g.partition(b, rows)
	b.children = []*branch{g.grow(ctx, left, depth+1), g.grow(ctx, right, depth+1)}
	return b
}

// bestSplit judges each question on the cases that answer it.
func (g *grower) bestSplit(rows []int32) (best *cart.Split, of *column) {
	gain := func(left, right tally) float64 {
		if min(left.cases(), right.cases()) < float64(g.MinLeaf) {
			return 0
		}
		distance := 0.0
		for k, sum := range left.sums() {
			d := sum/left.weight() - right.sums()[k]/right.weight()
			distance += d * d
		}
		return distance * left.weight() * right.weight() / (left.weight() + right.weight())
	}
	bestGain := 0.0
	for _, c := range g.columns {
		if len(c.tops) < 2 {
			continue
		}
		histogram := g.histogram[:len(c.tops)]
		for _, t := range histogram {
			clear(t)
		}
		for _, row := range rows {
			g.count(g.histogram[c.bins[row]], row)
		}
		s := newSplitter(histogram, gain)
		if found := s.find(c); found != nil && s.best > bestGain+minGain {
			best, of, bestGain = found, c, s.best
		}
	}
	return best, of
}

// bestSurrogate finds the split on another question that most often agrees
// with primary, if any does better than sending every case left.
func (g *grower) bestSurrogate(rows []int32, primary *cart.Split) (best *cart.Split) {
	bestGain := 0.0
	for _, c := range g.columns {
		if c.question == primary.Question || len(c.tops) < 2 {
			continue
		}
		sides := g.sides(rows, primary, c)
		s := newSplitter(sides, agreement)
		found := s.find(c)
		if found == nil || s.best <= bestGain+minGain {
			continue
		}
		lead := 0.0
		for bin, t := range sides {
			if found.GoesLeft(c.tops[bin]) {
				lead += t.sums()[0] - t.sums()[1]
			}
		}
		found.Inverted = found.Inverted != (lead < 0)
		best, bestGain = found, s.best
	}
	return best
}

// sides is a histogram of c whose two classes are the sides that primary picks.
func (g *grower) sides(rows []int32, primary *cart.Split, c *column) []tally {
	histogram := make([]tally, len(c.tops))
	for bin := range histogram {
		histogram[bin] = make(tally, tallyHead+2)
	}
	for _, row := range rows {
		answer := g.row(row)[primary.Question]
		if cart.IsMissing(answer) || c.bins[row] == missingBin {
			continue
		}
		t := histogram[c.bins[row]]
		t[0]++
		t[1]++
		t.sums()[int(cart.Bool(!primary.GoesLeft(answer)))]++
	}
	return histogram
}

// agreement is how many more cases a division sorts rightly than no division.
func agreement(left, right tally) float64 {
	l, r := left.sums(), right.sums()
	return max(l[0]+r[1], l[1]+r[0]) - max(l[0]+r[0], l[1]+r[1])
}

// partition reorders rows in place.
func (g *grower) partition(b *branch, rows []int32) (left, right []int32) {
	router := b.Node
	router.Left, router.Right = 1, 2
	n := 0
	for i, row := range rows {
		if router.Child(g.row(row)) == router.Left {
			rows[i], rows[n] = rows[n], row
			n++
		}
	}
	return rows[:n], rows[n:]
}

func (g *grower) flatten(root *branch) *cart.Tree {
	t := &cart.Tree{Width: max(g.Classes, 1)}
	uniform := make([]float64, t.Width)
	for k := range uniform {
		uniform[k] = 1 / float64(t.Width)
	}
	g.emit(t, root, uniform)
	return t
}

func (g *grower) emit(t *cart.Tree, b *branch, parent []float64) int32 {
	at := int32(len(t.Nodes))
	t.Nodes = append(t.Nodes, cart.Node{Right: int32(t.Leaves())})
	values := g.estimate(b.cases, parent)
	if b.children == nil {
		for _, v := range values {
			t.LeafValues = append(t.LeafValues, float64(float32(v))) // as a file will hold it
		}
		return at
	}
	n := b.Node
	n.Left = g.emit(t, b.children[0], values)
	n.Right = g.emit(t, b.children[1], values)
	t.Nodes[at] = n
	return at
}

// estimate is a node's mean response, or its relative frequencies drawn toward
// its parent's so that no class is impossible.
func (g *grower) estimate(cases tally, parent []float64) []float64 {
	if g.Classes == 0 {
		return []float64{cases.sums()[0] / cases.weight()}
	}
	values := make([]float64, g.Classes)
	for class, sum := range cases.sums() {
		p := (sum/g.cost(class) + g.Smoothing*parent[class]) / (cases.cases() + g.Smoothing)
		values[class] = minProbability + p*(1-minProbability*float64(g.Classes))
	}
	return values
}
