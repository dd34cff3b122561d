package carttrain

import "math"

// holdOut drops cases that the tree did not grow from down to its leaves.
func (g *grower) holdOut(b *branch, rows []int32) {
	b.heldOut = g.sum(rows)
	if b.children != nil {
		left, right := g.partition(b, rows)
		g.holdOut(b.children[0], left)
		g.holdOut(b.children[1], right)
	}
}

// bestPrice is the price of a leaf, for each unit of training weight, at which
// the pruned tree has the least Gini risk on its held-out cases. Of equal
// trees it takes the smallest. It leaves only the root.
func bestPrice(root *branch) float64 {
	best, bestFit := 0.0, math.Inf(-1)
	for price := 0.0; ; {
		root.prune(price)
		next := math.Inf(1)
		root.weakestLink(&next)
		if fit := root.heldOutFit(); fit >= bestFit-minGain {
			// The middle of the range of prices that give this tree.
			best, bestFit = math.Sqrt(price*next), fit
			if root.children == nil {
				best = math.Inf(1)
			}
		}
		if root.children == nil {
			return best / root.cases.weight()
		}
		// Steps of at least 2% keep the number of passes small on a large tree.
		price = max(next+minGain, price*1.02)
	}
}

// prune keeps the smallest subtree whose fit, less the price of its leaves, is
// greatest, and returns that value.
func (b *branch) prune(price float64) float64 {
	alone := b.cases.fit(b.cases) - price
	if b.children != nil {
		if divided := b.children[0].prune(price) + b.children[1].prune(price); divided > alone {
			return divided
		}
		b.children = nil
	}
	return alone
}

// weakestLink lowers price to the least at which some subtree is pruned.
func (b *branch) weakestLink(price *float64) (fit float64, leaves int) {
	alone := b.cases.fit(b.cases)
	if b.children == nil {
		return alone, 1
	}
	for _, child := range b.children {
		f, n := child.weakestLink(price)
		fit, leaves = fit+f, leaves+n
	}
	*price = min(*price, (fit-alone)/float64(leaves-1))
	return fit, leaves
}

func (b *branch) heldOutFit() float64 {
	if b.children == nil {
		return b.heldOut.fit(b.cases)
	}
	return b.children[0].heldOutFit() + b.children[1].heldOutFit()
}
