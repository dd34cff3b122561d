package audio

import (
	"math"
	"slices"
)

// The filter is a sinc under a Kaiser window. It is flat to 80% of the lower
// rate's Nyquist frequency, and 80 dB down from that frequency on.
const (
	halfTaps   = 26
	cutoff     = 0.9
	kaiserBeta = 8
	// Rates with no simple ratio take the nearest of so many phases.
	maxPhases = 1024
)

// Resampler changes the rate of one sound after another, with no delay and no
// change of length.
type Resampler struct {
	from, to     int
	phases, taps int
	kernels      []float32 // taps for each phase

	input []float32
	// position is the next output's place in input, in units of 1/to of a sample.
	position int64
}

// NewResampler converts between two rates, each from MinRate to MaxRate.
func NewResampler(from, to int) *Resampler {
	r := &Resampler{from: from, to: to}
	if from == to {
		return r
	}
	scale := min(float64(to)/float64(from), 1)
	half := int(math.Ceil(halfTaps / scale))
	r.phases, r.taps = min(to/gcd(from, to), maxPhases), 2*half
	r.kernels = make([]float32, 0, (r.phases+1)*r.taps)
	gain := scale * cutoff / bessel(kaiserBeta)
	for phase := range r.phases + 1 {
		for tap := range r.taps {
			x := float64(tap-half+1) - float64(phase)/float64(r.phases)
			window := bessel(kaiserBeta * math.Sqrt(max(1-x*x/float64(half*half), 0)))
			r.kernels = append(r.kernels, float32(gain*sinc(scale*cutoff*x)*window))
		}
	}
	r.Reset()
	return r
}

// From is the rate that it takes.
func (r *Resampler) From() int { return r.from }

// Reset forgets the sound so far.
func (r *Resampler) Reset() {
	r.input, r.position = make([]float32, max(r.taps/2-1, 0)), 0
}

// Write takes samples and gives those that they decide.
func (r *Resampler) Write(samples []int16) []int16 {
	if r.from == r.to {
		return samples
	}
	for _, sample := range samples {
		r.input = append(r.input, float32(sample))
	}
	to := int64(r.to)
	out := make([]int16, 0, int64(len(samples))*to/int64(r.from)+1)
	for ; int(r.position/to)+r.taps <= len(r.input); r.position += int64(r.from) {
		phase := int((r.position%to*int64(r.phases) + to/2) / to)
		kernel := r.kernels[phase*r.taps:][:r.taps]
		window := r.input[r.position/to:][:len(kernel)]
		var even, odd float32
		for i := 1; i < len(kernel); i += 2 {
			even, odd = even+kernel[i-1]*window[i-1], odd+kernel[i]*window[i]
		}
		out = append(out, Clip(even+odd))
	}
	r.input, r.position = slices.Delete(r.input, 0, int(r.position/to)), r.position%to
	return out
}

// Flush gives the end of the sound, and makes ready for the next.
func (r *Resampler) Flush() []int16 {
	defer r.Reset()
	return r.Write(make([]int16, r.taps/2))
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// bessel is the modified Bessel function I₀, by its series.
func bessel(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-9*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
