// Package linear is a sparse multi-class linear model over hashed features, and
// the averaged perceptron that learns one.
package linear

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"slices"
)

// MaxClasses is the most classes that a model can have.
const MaxClasses = 255

// Scores holds a score for each class.
type Scores [MaxClasses + 1]int32

// Weights is a model, finished or still learning.
type Weights interface {
	// Score sets the score of every class, given the features that are present.
	Score(scores *Scores, features []Feature)
}

// Table is a finished model. It is safe for concurrent use.
//
// Its encoding is a row for each feature, in order: the difference from the
// feature before as a uvarint, a count, and that many pairs of a class and a
// signed weight, each one byte.
type Table struct {
	rows  []byte
	slots []tableSlot // open addressing on the feature's high bits
	shift uint
}

type tableSlot struct {
	feature Feature
	row     uint32 // the offset of the row's count; 0 in an empty slot
}

// Decode indexes an encoded table, and keeps rows.
func Decode(rows []byte) (*Table, error) {
	count := 0
	if !eachRow(rows, func(Feature, int) { count++ }) {
		return nil, errors.New("the weights are damaged")
	}
	size := bits.Len(uint(count + count/2))
	t := &Table{rows: rows, slots: make([]tableSlot, 1<<size+1), shift: uint(32 - size)}
	// Rows are in order, so probing never goes back and need not wrap round.
	free := 0
	eachRow(rows, func(f Feature, row int) {
		free = max(free, int(f>>t.shift))
		t.slots[free] = tableSlot{f, uint32(row)}
		if free++; free == len(t.slots) {
			t.slots = append(t.slots, tableSlot{})
		}
	})
	return t, nil
}

// eachRow reports whether the encoding is sound.
func eachRow(rows []byte, visit func(f Feature, row int)) bool {
	var feature uint64
	for at := 0; at < len(rows); {
		step, size := binary.Uvarint(rows[at:])
		if size <= 0 || step > math.MaxUint32-feature || at+size >= len(rows) {
			return false
		}
		feature += step
		row := at + size
		if at = row + 1 + 2*int(rows[row]); at > len(rows) {
			return false
		}
		visit(Feature(feature), row)
	}
	return true
}

// Batch is how many features are looked up together. A look-up is mostly a wait
// for memory, and loads that no branch depends on wait at the same time.
const Batch = 80

// Score implements Weights.
func (t *Table) Score(scores *Scores, features []Feature) {
	*scores = Scores{}
	var slots [Batch]tableSlot
	var counts [Batch]byte
	for some := range slices.Chunk(features, Batch) {
		for i, f := range some {
			slots[i] = t.slots[f>>t.shift]
		}
		found := 0
		for i, f := range some {
			slot := slots[i]
			for at := f>>t.shift + 1; slot.row != 0 && slot.feature < f; at++ {
				slot = t.slots[at]
			}
			if slot.row != 0 && slot.feature == f {
				slots[found] = slot
				found++
			}
		}
		for i, slot := range slots[:found] {
			counts[i] = t.rows[slot.row]
		}
		for i, slot := range slots[:found] {
			pairs := t.rows[slot.row+1:][:2*int(counts[i])]
			for j := 1; j < len(pairs); j += 2 {
				scores[pairs[j-1]] += int32(int8(pairs[j]))
			}
		}
	}
}
