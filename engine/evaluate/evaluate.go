// Package evaluate measures phrasing models against speech whose breaks are
// known, always beside the punctuation baseline.
package evaluate

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
)

const baseline = "punctuation"

// Model is a configured model and what reports call it.
type Model struct {
	Name    string
	Phraser *engine.Phraser
}

// Options say how to measure.
type Options struct {
	// Language is that of the corpus. The default is English.
	Language string
	// Bare removes case and punctuation, as a recognizer would.
	Bare bool
	// Resamples is the size of the bootstrap; 0 gives no intervals.
	Resamples int
	// Seed fixes the bootstrap's draws.
	Seed uint64
	// Clock, if not nil, is used to measure speed.
	Clock func() time.Time
}

// MaxResamples is the size of the largest bootstrap.
const MaxResamples = 100_000

// Comparison is several models measured on one corpus.
type Comparison struct {
	Corpus    string `json:"corpus"`
	Sentences int    `json:"sentences"`
	Words     int    `json:"words"`
	// Junctures counts those inside sentences whose label is known.
	Junctures int `json:"junctures"`
	// BreakShare is the share of those at which the reader broke.
	BreakShare float64 `json:"break_share"`
	// HasMinorBreaks says that the corpus labels more than pauses.
	HasMinorBreaks bool `json:"has_minor_breaks"`
	// Reports has one for each model, in order, then the baseline's unless a
	// model has its name.
	Reports []Report `json:"models"`
}

// Report is one model's measures. Shares and scores run from 0 to 1. A
// reader's pause counts as a major break.
type Report struct {
	Model string `json:"model"`

	// Major and Any are over junctures inside sentences.
	Major Detection `json:"major"`
	Any   Detection `json:"any"`
	// MajorUnpunctuated and AnyUnpunctuated leave out those with punctuation.
	MajorUnpunctuated Detection `json:"major_unpunctuated"`
	AnyUnpunctuated   Detection `json:"any_unpunctuated"`
	// BreakShare and MajorShare are the shares of junctures at which the model breaks.
	BreakShare float64 `json:"break_share"`
	MajorShare float64 `json:"major_share"`

	// Probabilities is nil for a model that gives none.
	Probabilities *Probabilities `json:"probabilities,omitempty"`
	Versions      Versions       `json:"versions"`
	// Pauses is empty unless the corpus gives their lengths.
	Pauses []PauseError `json:"pauses,omitempty"`

	WordsPerSecond float64 `json:"words_per_second,omitempty"`
}

// Compare phrases each sentence of a corpus with each model.
func Compare(ctx context.Context, c *corpus.Corpus, models []Model, options Options) (*Comparison, error) {
	if options.Resamples < 0 || options.Resamples > MaxResamples {
		return nil, fmt.Errorf("%d resamples: use 0 to %d", options.Resamples, MaxResamples)
	}
	language, err := languages.Find(options.Language)
	if err != nil {
		return nil, err
	}
	readings, err := newReadings(c, language, options.Bare)
	if err != nil {
		return nil, err
	}
	if models, err = withBaseline(models, language); err != nil {
		return nil, err
	}
	comparison := describe(c.Name, readings)
	for _, model := range models {
		report, err := measure(ctx, model, readings, options)
		if err != nil {
			return nil, fmt.Errorf("%s on %s: %w", model.Name, c.Name, err)
		}
		comparison.Reports = append(comparison.Reports, report)
	}
	return comparison, nil
}

func withBaseline(models []Model, language *lang.Language) ([]Model, error) {
	if slices.ContainsFunc(models, func(m Model) bool { return m.Name == baseline }) {
		return models, nil
	}
	e, err := engine.New()
	if err != nil {
		return nil, err
	}
	phraser, err := e.Phraser(engine.Config{Language: language.Code, Model: baseline})
	if err != nil {
		return nil, err
	}
	return append(slices.Clone(models), Model{baseline, phraser}), nil
}

func describe(name string, readings []reading) *Comparison {
	c := &Comparison{Corpus: name, Sentences: len(readings)}
	breaks := 0
	for _, r := range readings {
		c.Words += len(r.Words)
		for _, heard := range r.junctures() {
			c.Junctures++
			breaks += one(heard >= engine.MinorBreak)
			c.HasMinorBreaks = c.HasMinorBreaks || heard == engine.MinorBreak
		}
	}
	c.BreakShare = ratio(breaks, c.Junctures)
	return c
}

func measure(ctx context.Context, model Model, readings []reading, options Options) (Report, error) {
	trials, speed, err := predict(ctx, model.Phraser, readings, options.Clock)
	if err != nil {
		return Report{}, err
	}
	report, err := score(ctx, trials, bootstrap{options.Resamples, options.Seed})
	report.Model, report.WordsPerSecond = model.Name, speed
	return report, err
}

// trial is a reading and the model's phrasing of the same words.
type trial struct {
	reading
	predicted engine.Phrasing
}

func predict(ctx context.Context, phraser *engine.Phraser, readings []reading, clock func() time.Time) ([]trial, float64, error) {
	if clock == nil {
		clock = func() time.Time { return time.Time{} }
	}
	trials := make([]trial, len(readings))
	var start time.Time
	timedWords := 0
	for i, r := range readings {
		predicted, err := r.phrase(ctx, phraser)
		if err != nil {
			return nil, 0, r.fault(i, err)
		}
		trials[i] = trial{r, predicted}
		// The first sentence pays for loading the model.
		if i == 0 {
			start = clock()
		} else {
			timedWords += len(r.Words)
		}
	}
	return trials, ratio(float64(timedWords), clock().Sub(start).Seconds()), nil
}

func score(ctx context.Context, trials []trial, b bootstrap) (Report, error) {
	report := Report{Versions: compareVersions(trials), Pauses: pauseErrors(trials)}
	var statistics []statistic
	for _, d := range []struct {
		into         *Detection
		level        engine.Break
		unpunctuated bool
	}{
		{&report.Major, engine.MajorBreak, false},
		{&report.Any, engine.MinorBreak, false},
		{&report.MajorUnpunctuated, engine.MajorBreak, true},
		{&report.AnyUnpunctuated, engine.MinorBreak, true},
	} {
		tallies := tallySentences(trials, d.level, d.unpunctuated)
		*d.into = tallies.sum(nil).detection()
		statistics = append(statistics, statistic{&d.into.F1, func(w weights) float64 { return tallies.sum(w).f1() }})
	}
	report.BreakShare, report.MajorShare = report.Any.share(), report.Major.share()
	if trials[0].predicted.HasProbabilities {
		ranking := rankUnpunctuated(trials)
		report.Probabilities = &Probabilities{
			AveragePrecision: Estimate{Value: ranking.averagePrecision(nil)},
			CalibrationError: calibrationError(trials),
		}
		statistics = append(statistics, statistic{&report.Probabilities.AveragePrecision, ranking.averagePrecision})
	}
	return report, b.addIntervals(ctx, len(trials), statistics)
}

// ratio is 0 when there is nothing to divide by, since JSON has no NaN.
func ratio[T int | float64](part, whole T) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

func one(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// quantile interpolates between neighbours. It sorts values.
func quantile(values []float64, q float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	position := q * float64(len(values)-1)
	below := int(position)
	above := min(below+1, len(values)-1)
	return values[below] + (position-float64(below))*(values[above]-values[below])
}
