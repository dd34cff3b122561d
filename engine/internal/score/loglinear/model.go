package loglinear

import (
	"math"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// NumStyles is how many ways of speaking, or of labelling, the model mixes. A
// sentence has one throughout, so its first breaks set the scale for the rest.
const NumStyles = 4

// Where each group of weights starts.
const (
	StylePriors   = 0
	StyleLevels   = StylePriors + NumStyles           // how readily each style uses each level
	LevelScale    = StyleLevels + NumStyles*NumLevels // how much strength favours each level
	ContrastCosts = LevelScale + NumLevels
	MeasureGains  = ContrastCosts + NumContrasts
	AfterPrevious = MeasureGains + numMeasures
	SinceBreak    = AfterPrevious + NumLevels + 1
	FirstCategory = SinceBreak + maxDistance + 1
)

var CategoryStarts, NumWeights = func() (starts [len(categorySizes)]int, end int) {
	end = FirstCategory
	for i, size := range categorySizes {
		starts[i], end = end, end+size
	}
	return starts, end
}()

// finalShare is the part of the top level that goes to index 6 inside a sentence.
// It is the same under every tree, and is not learned.
const finalShare = 0.05

// Model is a mixture of log-linear models, one for each style:
//
//	P(level) ∝ exp(bias[style][level] + scale[level]·strength − costs·contrasts(level))
type Model struct {
	words   map[string]int // from 1
	Weights []float64
	// emissions is nil in a file from before text could be scored.
	emissions *scoring.Emissions
}

// Emissions implements scoring.TextScorer.
func (m *Model) Emissions() *scoring.Emissions { return m.emissions }

func NewModel(words []string) *Model {
	m := &Model{words: map[string]int{}, Weights: make([]float64, NumWeights)}
	for i, word := range words {
		m.words[word] = i + 1
	}
	return m
}

// Predict gives each juncture's strength, with the end of the sentence above all.
func (m *Model) Predict(r scoring.Reading) []float64 {
	strengths := make([]float64, 0, len(r.Words))
	for _, c := range m.FeaturesOf(r, Analyze(r)) {
		strengths = append(strengths, m.Strength(&c))
	}
	if len(strengths) == 0 {
		return []float64{0}
	}
	return append(strengths, slices.Max(strengths)+1)
}

func (m *Model) LogProbabilities(r scoring.Reading, heard []int) []float64 {
	boundaries := Analyze(r)
	all := m.FeaturesOf(r, boundaries)
	logs := make([]float64, len(heard))
	styles := m.StylePriors()
	for i, h := range Histories(boundaries, heard) {
		levels := m.logLevels(m.Strength(&all[i])+m.Rhythm(h), h)
		for style := range styles {
			styles[style] += levels[style][LevelOf(heard[i])]
		}
		logs[i] = Normalize(styles[:])
		switch heard[i] {
		case scoring.Long:
			logs[i] += math.Log1p(-finalShare)
		case scoring.Final:
			logs[i] += math.Log(finalShare)
		}
	}
	last := len(heard) - 1
	logs[last] = math.Log(scoring.LastIndex[heard[last]])
	return logs
}

func (m *Model) StylePriors() [NumStyles]float64 {
	priors := [NumStyles]float64(m.Weights[StylePriors:])
	Normalize(priors[:])
	return priors
}

func (m *Model) Strength(c *Features) float64 {
	strength := 0.0
	for i, measure := range c.Measures {
		strength += m.Weights[MeasureGains+i] * float64(measure)
	}
	for i, value := range c.Categories {
		strength += m.Weights[CategoryStarts[i]+int(value)]
	}
	return strength
}

// Rhythm is the part of a juncture's strength that earlier breaks give it.
func (m *Model) Rhythm(h History) float64 {
	return m.Weights[AfterPrevious+int(h.Previous)] + m.Weights[SinceBreak+int(h.SinceBreak)]
}

// LogOdds is the part of a level's log-odds that all styles share.
func (m *Model) LogOdds(level int, strength float64, contrasts *[NumContrasts]float64) float64 {
	odds := m.Weights[LevelScale+level] * strength
	for i, contrast := range contrasts {
		odds -= m.Weights[ContrastCosts+i] * contrast
	}
	return odds
}

// logLevels gives each style's log-probability of each level.
func (m *Model) logLevels(strength float64, h History) (levels [NumStyles][NumLevels]float64) {
	for level := range NumLevels {
		contrasts := h.Contrasts(level)
		odds := m.LogOdds(level, strength, &contrasts)
		for style := range levels {
			levels[style][level] = odds + m.Weights[StyleLevels+style*NumLevels+level]
		}
	}
	for style := range levels {
		Normalize(levels[style][:])
	}
	return levels
}

// Normalize makes log-odds into log-probabilities, and returns what it took off.
func Normalize(logs []float64) float64 {
	total := logSum(logs)
	for i := range logs {
		logs[i] -= total
	}
	return total
}

func logSum(logs []float64) float64 {
	top, sum := slices.Max(logs), 0.0
	for _, x := range logs {
		sum += math.Exp(x - top)
	}
	return top + math.Log(sum)
}
