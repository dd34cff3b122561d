package neural

import "math"

// Pauses are the usual silences at rate 1.
type Pauses struct {
	MajorMS, SentenceMS, ParagraphMS float64
}

// predict gives the silence of a major break after each word.
func (p Pauses) predict(outputs []Outputs, open bool) []float64 {
	const widestLogRatio = 1.5
	lengths := make([]float64, len(outputs))
	for i := range outputs {
		lengths[i] = p.MajorMS * math.Exp(Clamp(float64(outputs[i][DurationOutput]), widestLogRatio))
	}
	if !open {
		lengths[len(lengths)-1] = p.SentenceMS
	}
	return lengths
}
