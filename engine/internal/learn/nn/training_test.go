package nn

import (
	"slices"
	"testing"
)

func TestProductsOfEveryHeightMatchThePortableCode(t *testing.T) {
	random := seeded()
	for rows := 1; rows <= 17; rows++ {
		a, b := randomMatrix(random, rows, rows), randomMatrix(random, rows, 3*Lane).columns(0, 2*Lane)
		got := randomMatrix(random, rows, 2*Lane)
		want := Matrix{rows, 2 * Lane, 2 * Lane, slices.Clone(got.data)}
		mulAdd(got, a, b)
		mulAddTransposed(got, a, b)
		multiplyPortably(want, a.data, a.stride, 1, b)
		multiplyPortably(want, a.data, 1, a.stride, b)
		assertClose(t, "product", got.data, want.data, 1e-4)
	}
}

func TestTrainingKernelsMatchThePortableCode(t *testing.T) {
	// Each case works in place on four rows of random values.
	type kernel func(m Matrix)
	lanes := func(f func(a, b *[Lane]float32)) kernel {
		return func(m Matrix) {
			rectify(m.Row(1))
			f(laneAt(m.Row(0), 0), laneAt(m.Row(1), 0))
		}
	}
	back := func(f func(gates, carried *[gatesWidth]float32, previous, gradient *[state]float32)) kernel {
		return func(m Matrix) {
			f(gatesAt(m.Row(0), 0, 0), gatesAt(m.Row(1), 0, 0), stateAt(m.Row(2), 0, 0), stateAt(m.Row(3), 0, 0))
		}
	}
	update := func(f func(s *adamStep, values, momentum, variance, gradient []float32)) kernel {
		return func(m Matrix) {
			rectify(m.Row(2))
			f(&adamStep{average{0.9, 0.1, 0.01}, average{0.8, 0.2, 0.02}, 0.3, 0.7}, m.Row(0), m.Row(1), m.Row(2), m.Row(3))
		}
	}
	adapt := func(f func(to, from Matrix)) kernel {
		return func(m Matrix) { f(Matrix{8, 32, 40, m.data}, Matrix{32, 8, 12, m.rows(2, 4).data}) }
	}
	for name, pair := range map[string][2]kernel{
		"addScaled": {
			lanes(func(a, b *[Lane]float32) { addScaled(a, b, 0.3) }),
			lanes(func(a, b *[Lane]float32) { addScaledPortably(a, b, 0.3) }),
		},
		"sumOfSquares": {
			lanes(func(a, _ *[Lane]float32) { a[0] = sumOfSquares(a) }),
			lanes(func(a, _ *[Lane]float32) { a[0] = sumOfSquaresPortably(a) }),
		},
		"scaleEach":   {lanes(scaleEach), lanes(scaleEachPortably)},
		"rectifyBack": {lanes(rectifyBack), lanes(rectifyBackPortably)},
		"stepBack":    {back(stepBack), back(stepBackPortably)},
		"adam":        {update(adam), update(adamPortably)},
		"transpose":   {adapt(transpose), adapt(transposePortably)},
	} {
		got, want := randomMatrix(seeded(), 4, gatesWidth), randomMatrix(seeded(), 4, gatesWidth)
		pair[0](got)
		pair[1](want)
		assertClose(t, name, got.data, want.data, 1e-4)
	}
}

func TestSoftmax(t *testing.T) {
	got := []float32{1000, 1001, -1000}
	Softmax(got, got)
	assertClose(t, "probability", got, []float32{0.268941, 0.731059, 0}, 1e-5)
	random := seeded()
	for count := 1; count <= Lane+2; count++ {
		scores, got, want := randomMatrix(random, 1, count).data, make([]float32, count+1), make([]float32, count+1)
		for i := range scores {
			scores[i] = 4*scores[i] - 50
		}
		Softmax(got, scores)
		softmaxPortably(want[:count], scores)
		assertClose(t, "probability", got, want, 1e-5)
	}
}

func BenchmarkTrainingBatch(b *testing.B) {
	const features, sentences, perWord = 150_000, 32, 13
	random := seeded()
	trainer := NewTrainer(New(Shape{Features: features, Layers: 2, Outputs: 4 * Lane}, random), 1, 0.1, random)
	var in Input
	words := 0
	for b.Loop() {
		for range sentences {
			in.Reset()
			for range 8 + random.IntN(24) {
				for range perWord {
					in.Add(random.Int32N(features) >> random.IntN(12))
				}
				in.EndWord()
				words++
			}
			trainer.Workers[0].Learn(&in, Lane, func(outputs, gradients Matrix) {
				for i := range outputs.Rows {
					gradients.Row(i)[0] = outputs.Row(i)[0] - random.Float32()
				}
			})
		}
		trainer.Step(0.001)
	}
	b.ReportMetric(float64(words)/float64(b.N), "words/op")
}
