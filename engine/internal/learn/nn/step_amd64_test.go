//go:build !purego

package nn

import (
	"math/rand/v2"
	"testing"
)

func TestThePortableStepGivesTheAssemblysBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		var gates, carried [gatesWidth]float32
		var previous, got, want [state]float32
		for _, values := range [][]float32{gates[:], carried[:], previous[:]} {
			for i := range values {
				values[i] = float32(2 * random.NormFloat64())
			}
		}
		stepPortably(new(gates), &carried, &previous, &got)
		if step(&gates, &carried, &previous, &want); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
