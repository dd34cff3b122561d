package neural

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/learn/nn"
)

func TestVocabularyFindsWhatAPlainSearchFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		// Shifting crowds the features at either end of their range.
		asked := []Feature{0, math.MaxUint32}
		for range random.IntN(100) {
			asked = append(asked, random.Uint32()>>random.IntN(1+trial%32)^Feature(-random.IntN(2)))
		}
		slices.Sort(asked)
		asked = slices.Compact(asked)
		features := slices.DeleteFunc(slices.Clone(asked), func(Feature) bool { return random.IntN(3) == 0 })
		if trial%3 == 0 {
			slices.Reverse(features)
		}
		var got, want nn.Input
		v := NewVocabulary(features)
		v.AddWord(&got, asked)
		for _, f := range asked {
			if row := slices.Index(features, f); row >= 0 {
				want.Add(int32(row))
			}
		}
		if want.EndWord(); !reflect.DeepEqual(got, want) {
			t.Fatalf("features %v give %v for %v, want %v", features, got, asked, want)
		}
	}
}
