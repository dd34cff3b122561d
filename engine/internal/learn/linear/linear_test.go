package linear

import (
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTableFindsEveryRowAndNoOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// Rows crowd the top of the range, so that probing runs past the last slot.
	for _, spread := range []uint32{1 << 31, 1 << 20, 300} {
		weights := map[Feature]int8{}
		var present []Feature
		for range 200 {
			present = append(present, Feature(^random.Uint32N(spread)))
		}
		slices.Sort(present)
		var rows []byte
		var previous Feature
		var want int32
		for i, f := range slices.Compact(slices.Clone(present)) {
			if i%2 == 0 {
				weights[f] = int8(random.IntN(256))
				rows, previous = append(binary.AppendUvarint(rows, uint64(f-previous)), 1, 7, byte(weights[f])), f
			}
		}
		for _, f := range present {
			want += int32(weights[f])
		}
		table, err := Decode(rows)
		if err != nil {
			t.Fatal(err)
		}
		var scores Scores
		if table.Score(&scores, present); scores != (Scores{7: want}) {
			t.Errorf("spread %d: got %d, want %d", spread, scores[7], want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte{5, 1, 3, 200, 0x80, 1, 0}, uint32(5))
	f.Add([]byte{5, 9, 3}, uint32(0))
	f.Fuzz(func(t *testing.T, rows []byte, feature uint32) {
		table, err := Decode(rows)
		if err != nil {
			return
		}
		var once, twice Scores
		table.Score(&once, []Feature{Feature(feature)})
		table.Score(&twice, []Feature{Feature(feature), Feature(feature)})
		for class, score := range once {
			if twice[class] != 2*score {
				t.Fatalf("class %d: %d once and %d twice", class, score, twice[class])
			}
		}
	})
}
