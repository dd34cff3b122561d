package questionstrain

import (
	"sort"

	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// Sample is an even spread of the sentences, large enough to calibrate on.
func (l *Training) Sample() []Sentence {
	words := 0
	for _, s := range l.Sentences {
		words += len(s.Words)
	}
	var sample []Sentence
	for i := 0; i < len(l.Sentences); i += 1 + words/questions.CalibrationWords {
		sample = append(sample, l.Sentences[i])
	}
	return sample
}

// Calibrate finds the bonus at which phrase, given the index of a sentence of
// the sample, reaches the training's rate of false breaks or breaks as often as the
// speakers, whichever comes first. The paper sets its error costs this way.
func (l *Training) Calibrate(sample []Sentence, phrase func(i int, bonus float64) ([]prosody.Break, error)) (float64, error) {
	bonusAt := func(step int) float64 { return float64(step)*questions.BonusStep - questions.MaxBonus }
	var err error
	measured := map[int]float64{}
	excessAt := func(step int) float64 {
		if _, ok := measured[step]; !ok && err == nil {
			measured[step], err = l.excess(sample, bonusAt(step), phrase)
		}
		return measured[step]
	}
	// A small corpus is phrased alike over a range of bonuses: take its middle.
	const steps = 2 * questions.MaxBonus / questions.BonusStep
	from := sort.Search(steps, func(step int) bool { return excessAt(step) >= 0 })
	to := sort.Search(steps, func(step int) bool { return excessAt(step) > 0 })
	return bonusAt(max(from+to-1, 0) / 2), err
}

// excess is above 0 when a bonus gives too many breaks.
func (l *Training) excess(sample []Sentence, bonus float64, phrase func(int, float64) ([]prosody.Break, error)) (float64, error) {
	var unbroken, falseBreaks, missed float64
	for i, s := range sample {
		breaks, err := phrase(i, bonus)
		if err != nil {
			return 0, err
		}
		for k, known := range s.Known {
			switch predicted := breaks[k] != prosody.None; {
			case !known:
			case s.Breaks[k] == prosody.None:
				unbroken++
				if predicted {
					falseBreaks++
				}
			case !predicted:
				missed++
			}
		}
	}
	return falseBreaks - min(missed, l.falseRate*unbroken), nil
}
