package lattice

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// place is a break: a node and an index into its row.
type place struct{ node, sinceMajor int }

// way is a break that can come directly before another, and its share of the
// other's weight.
type way struct {
	place
	weight float64
}

func (l *Lattice) waysTo(ways []way, s *sweep, to place) []way {
	var buffer [longestMinor]float64
	minors := l.minorWeights(s, to.node, &buffer)
	add := func(sinceMajor int, ending float64) {
		for i, minor := range minors[:min(len(minors), sinceMajor)] {
			from := place{to.node - 1 - i, sinceMajor - 1 - i}
			if weight := s.rows[from.node][from.sinceMajor] * minor * ending; weight > 0 {
				ways = append(ways, way{from, weight})
			}
		}
	}
	if to.sinceMajor > 0 {
		add(to.sinceMajor, 1)
		return ways
	}
	for d, length := range l.majors[to.node][:min(to.node, longestMajor)] {
		add(d+1, length*l.nodes[to.node].major)
	}
	return ways
}

// bestWayTo is the first of the heaviest ways that waysTo lists.
func (l *Lattice) bestWayTo(to place) (best way) {
	var buffer [longestMinor]float64
	minors, rows := l.minorWeights(&l.best, to.node, &buffer), l.best.rows[:to.node]
	first, last := to.sinceMajor, to.sinceMajor
	if to.sinceMajor == 0 {
		first, last = 1, min(to.node, longestMajor)
	}
	for sinceMajor := first; sinceMajor <= last; sinceMajor++ {
		ending := 1.0
		if to.sinceMajor == 0 {
			ending = l.majors[to.node][sinceMajor-1] * l.nodes[to.node].major
		}
		for i, minor := range minors[:min(len(minors), sinceMajor)] {
			if weight := rows[len(rows)-1-i][sinceMajor-1-i] * minor * ending; weight > best.weight {
				best = way{place{to.node - 1 - i, sinceMajor - 1 - i}, weight}
			}
		}
	}
	return best
}

const mostWays = longestMinor * longestMajor

func (l *Lattice) parse(path []place, logProb float64) prosody.Phrasing {
	breaks := make([]prosody.Break, len(l.sentence.Words))
	for _, at := range path[:len(path)-1] {
		level := prosody.Minor
		if at.sinceMajor == 0 {
			level = prosody.Major
		}
		breaks[l.nodes[at.node].word] = level
	}
	breaks[len(breaks)-1] = prosody.End
	return prosody.Phrasing{Breaks: breaks, LogProb: min(logProb, 0)}
}

// detour is a parse that follows another from the sentence's end, steps aside
// once, and from there takes the best way to the start.
type detour struct {
	shared []place
	aside  place
	// odds is its weight over that of the best parse.
	odds float64
}

// Best lists the most probable parses, best first. There may be fewer than count.
func (l *Lattice) Best(ctx context.Context, count int) ([]prosody.Phrasing, error) {
	l.run(&l.best, true)
	var parses []prosody.Phrasing
	waiting := []detour{{aside: place{node: l.end()}, odds: 1}}
	for len(waiting) > 0 && len(parses) < count {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next := waiting[0]
		var path []place
		path, waiting = l.follow(next, waiting[1:], count-len(parses)-1)
		parses = append(parses, l.parse(path, l.best.logWeight-l.sums.logWeight+math.Log(next.odds)))
	}
	return parses, nil
}

// follow completes a detour, and adds the detours that leave its new part to
// waiting, which it keeps sorted and within room.
func (l *Lattice) follow(d detour, waiting []detour, room int) ([]place, []detour) {
	const usualBreaks = 12
	path := append(append(make([]place, 0, len(d.shared)+usualBreaks), d.shared...), d.aside)
	l.ways = slices.Grow(l.ways[:0], mostWays)
	for at := d.aside; at.node > 0; path = append(path, at) {
		best := l.bestWayTo(at)
		var ways []way
		if room > 0 {
			ways = l.waysTo(l.ways, &l.best, at)
		}
		for i := range ways {
			odds := d.odds * (ways[i].weight / best.weight)
			rank := sort.Search(len(waiting), func(j int) bool { return waiting[j].odds < odds })
			if ways[i].place != best.place && rank < room && odds > 0 {
				waiting = slices.Insert(waiting[:min(len(waiting), room-1)], rank, detour{path, ways[i].place, odds})
			}
		}
		at = best.place
	}
	return path, waiting
}

// Sample draws a parse in proportion to its probability.
func (l *Lattice) Sample(random *rand.Rand) prosody.Phrasing {
	path, logProb := []place{{node: l.end()}}, 0.0
	l.ways = slices.Grow(l.ways[:0], mostWays)
	for at := path[0]; at.node > 0; path = append(path, at) {
		ways, total := l.waysTo(l.ways, &l.sums, at), 0.0
		for _, w := range ways {
			total += w.weight
		}
		left := total * random.Float64()
		for len(ways) > 1 && left >= ways[0].weight {
			left, ways = left-ways[0].weight, ways[1:]
		}
		at, logProb = ways[0].place, logProb+math.Log(ways[0].weight/total)
	}
	return l.parse(path, logProb)
}
