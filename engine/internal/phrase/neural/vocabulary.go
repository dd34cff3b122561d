package neural

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/nn"
)

// vocabulary gives the row of each feature's embedding. Features are hashes, so
// their top bits tell nearly where each stands in order. That is quicker than Go's
// map, and takes one pass to build.
type vocabulary struct {
	// sorted has room after it for a glance from its end.
	sorted []Feature
	// starts[i] counts the features whose top bits are below i.
	starts []int32
	shift  int
	// rows is nil if the features came in order, as training leaves them.
	rows []int32
}

// glance is the number of features that are compared at once, with no branch to
// mispredict. Few groups with the same top bits have more.
const glance = 4

func NewVocabulary(features []Feature) vocabulary {
	width := bits.Len(uint(len(features)))
	v := vocabulary{starts: make([]int32, 1<<width+1), shift: 32 - width}
	v.sorted = slices.Concat(features, slices.Repeat([]Feature{math.MaxUint32}, glance))[:len(features)]
	if !slices.IsSorted(features) {
		slices.Sort(v.sorted)
		v.rows = make([]int32, len(features))
		for i := range v.rows {
			v.rows[i] = int32(i)
		}
		slices.SortFunc(v.rows, func(a, b int32) int { return cmp.Compare(features[a], features[b]) })
	}
	for _, f := range features {
		v.starts[f>>v.shift+1]++
	}
	for i := 1; i < len(v.starts); i++ {
		v.starts[i] += v.starts[i-1]
	}
	return v
}

// below is 1 if a < b, and otherwise 0.
func below(a, b Feature) int { return int((uint64(a) - uint64(b)) >> 63) }

// AddWord gives the network a word, without the features that it never met.
func (v *vocabulary) AddWord(in *nn.Input, features []Feature) {
	var room [32]int32
	addKnown(in, v.find(room[:0], features))
}

// unmet is the row of a feature that the network never met.
const unmet = -1

// find gives each feature's row, in the memory of spare. Most of its time is spent
// waiting for memory, and the more features it has, the more those waits overlap.
func (v *vocabulary) find(spare []int32, features []Feature) []int32 {
	rows := slices.Grow(spare[:0], len(features))[:len(features)]
	starts, sorted, shift := v.starts, v.sorted, v.shift&63
	for i, f := range features {
		rows[i] = starts[uint64(f)>>shift]
	}
	// This short loop starts many more loads at once than the next could.
	for i, at := range rows {
		rows[i] += int32(below(sorted[:at+1][at], features[i]))
	}
	for i, f := range features {
		at := int(rows[i])
		near := (*[glance]Feature)(sorted[at : at+glance])
		ahead := below(near[0], f) + below(near[1], f) + below(near[2], f)
		there := near[ahead&(glance-1)]
		if at += ahead; there < f {
			more, _ := slices.BinarySearch(sorted[at:], f)
			at += more
			there = sorted[:at+1][at]
		}
		found := below(there^f, 1) & below(Feature(at), Feature(len(sorted)))
		rows[i] = int32(at | (found - 1)) // unmet has every bit set
	}
	for i := 0; v.rows != nil && i < len(rows); i++ {
		if rows[i] != unmet {
			rows[i] = v.rows[rows[i]]
		}
	}
	return rows
}

// addKnown gives the network a word's rows, and spoils them.
func addKnown(in *nn.Input, rows []int32) {
	known := 0
	for _, row := range rows {
		rows[known] = row
		known += int(^uint32(row) >> 31)
	}
	in.Add(rows[:known]...)
	in.EndWord()
}
