package scoring

import (
	"errors"
	"math"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// LastIndex is the distribution of the index after the last word, which is the
// same under every reading.
var LastIndex = [NumIndices]float64{0.002, 0.004, 0.002, 0.004, 0.019, 0.019, 0.95}

// BreakProbabilities are those of no break, a minor and a major one after a word.
type BreakProbabilities [prosody.End]float64

// NewBreakProbabilities takes a phraser's probabilities of any break and of a major one.
func NewBreakProbabilities(pBreak, pMajor float64) BreakProbabilities {
	return BreakProbabilities{max(1-pBreak, 0), max(pBreak-pMajor, 0), pMajor}
}

// Emissions holds P(index | break). A minor break often leaves no silence, and
// a speaker may hesitate where there is no break.
type Emissions [prosody.End][NumIndices]float64

// probability is Σ P(break)·P(index | break).
func (e *Emissions) probability(breaks BreakProbabilities, index int) float64 {
	sum := 0.0
	for level, p := range breaks {
		sum += p * e[level][index]
	}
	return sum
}

// Observation is an index that was heard, beside what a phraser expected there.
type Observation struct {
	Breaks BreakProbabilities
	Index  int
}

// FitEmissions maximizes the observations' likelihood by EM, with one added to each count.
func FitEmissions(observations []Observation) *Emissions {
	const iterations = 30
	var e Emissions
	for level := range e {
		for index := range e[level] {
			e[level][index] = 1.0 / NumIndices
		}
	}
	for range iterations {
		var counts Emissions
		var totals BreakProbabilities
		for _, o := range observations {
			scale := 1 / e.probability(o.Breaks, o.Index)
			for level, p := range o.Breaks {
				posterior := scale * p * e[level][o.Index]
				counts[level][o.Index] += posterior
				totals[level] += posterior
			}
		}
		for level := range e {
			for index, count := range counts[level] {
				e[level][index] = (count + 1) / (totals[level] + NumIndices)
			}
		}
	}
	return &e
}

// Save lists the probabilities for a model file.
func (e *Emissions) Save() []float32 {
	var saved []float32
	for _, row := range e {
		for _, p := range row {
			saved = append(saved, float32(p))
		}
	}
	return saved
}

// LoadEmissions checks what Save gave. It returns nil for none.
func LoadEmissions(saved []float32) (*Emissions, error) {
	if len(saved) == 0 {
		return nil, nil
	}
	var e Emissions
	if len(saved) != len(e)*NumIndices {
		return nil, errors.New("it has the wrong number of emissions: train it again")
	}
	for i, p := range saved {
		if !(0 < p && p <= 1) {
			return nil, errors.New("an emission is not a probability above 0")
		}
		e[i/NumIndices][i%NumIndices] = float64(p)
	}
	return &e, nil
}

// PhrasedText is the scorer of one text, given a phraser's breaks for its words.
type PhrasedText struct {
	Breaks    []BreakProbabilities
	Emissions *Emissions
}

// NewPhrasedText takes the breaks of a phraser with no probabilities as certain.
func NewPhrasedText(prediction *prosody.Prediction, emissions *Emissions) PhrasedText {
	breaks := make([]BreakProbabilities, len(prediction.Breaks))
	for i, level := range prediction.Breaks {
		if prediction.PMajor != nil {
			breaks[i] = NewBreakProbabilities(prediction.PBreak[i], prediction.PMajor[i])
		} else {
			breaks[i][min(level, prosody.Major)] = 1
		}
	}
	return PhrasedText{breaks, emissions}
}

// Predict gives each expected index.
func (t PhrasedText) Predict(Reading) []float64 {
	means := make([]float64, len(t.Breaks))
	for i, breaks := range t.Breaks {
		for index := range NumIndices {
			means[i] += float64(index) * t.Emissions.probability(breaks, index)
		}
	}
	means[len(means)-1] = Final
	return means
}

// LogProbability is that of hearing an index after word i, which is not the last.
func (t PhrasedText) LogProbability(i, index int) float64 {
	return math.Log(t.Emissions.probability(t.Breaks[i], index))
}

// LogProbabilities takes the indices to be independent, given the text.
func (t PhrasedText) LogProbabilities(_ Reading, heard []int) []float64 {
	logs, last := make([]float64, len(heard)), len(heard)-1
	for i, index := range heard[:last] {
		logs[i] = t.LogProbability(i, index)
	}
	logs[last] = math.Log(LastIndex[heard[last]])
	return logs
}
