package audio

import (
	"math"
	"slices"
	"testing"
)

func sine(hertz float64, rate, length int) []int16 {
	samples := make([]int16, length)
	for i := range samples {
		samples[i] = Clip(float32(20000 * math.Sin(2*math.Pi*hertz*float64(i)/float64(rate))))
	}
	return samples
}

// errorDB is the difference, beside the sine's own power and away from the edges.
func errorDB(got, want []int16) float64 {
	var energy float64
	for i := 200; i < len(want)-200; i++ {
		energy += math.Pow(float64(got[i])-float64(want[i]), 2)
	}
	return 10 * math.Log10(energy/float64(len(want)-400)/(20000*20000/2))
}

func TestResamplingKeepsATone(t *testing.T) {
	for _, c := range []struct {
		from, to int
		mostDB   float64
	}{{22050, 24000, -75}, {16000, 24000, -75}, {44100, 24000, -75}, {24000, 8000, -75}, {22051, 24000, -60}} {
		for _, share := range []float64{0.02, 0.4, 0.79} {
			hertz, r := share*float64(min(c.from, c.to))/2, NewResampler(c.from, c.to)
			input := sine(hertz, c.from, c.from)
			whole := append(r.Write(input), r.Flush()...)
			if len(whole) != c.to {
				t.Fatalf("%v: a second has %d samples", c, len(whole))
			}
			if db := errorDB(whole, sine(hertz, c.to, c.to)); db > c.mostDB {
				t.Errorf("%v at %.0f Hz: the error is %.0f dB", c, hertz, db)
			}
			var pieces []int16
			for piece := range slices.Chunk(input, 37) {
				pieces = append(pieces, r.Write(piece)...)
			}
			if !slices.Equal(append(pieces, r.Flush()...), whole) {
				t.Errorf("%v: the pieces differ from the whole", c)
			}
		}
	}
}

func TestResamplingFoldsNothingBack(t *testing.T) {
	for _, hertz := range []float64{12100, 15000, 21000} {
		out := NewResampler(44100, 24000).Write(sine(hertz, 44100, 22050))
		if db := errorDB(out, make([]int16, len(out))); db > -75 {
			t.Errorf("%v Hz comes through at %.0f dB", hertz, db)
		}
	}
}

func BenchmarkResampleOneSecond(b *testing.B) {
	r, input := NewResampler(22050, 24000), sine(440, 22050, 22050)
	for b.Loop() {
		r.Write(input)
	}
}
