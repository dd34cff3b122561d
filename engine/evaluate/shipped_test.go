package evaluate_test

import (
	"flag"
	"path/filepath"
	"testing"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/evaluate"
)

var dataFolder = flag.String("data", "", "the data `FOLDER`, to hold the shipped models to their floors on real speech")

// floor is the least that the default model may score on a corpus, in per cent.
// A measure that the corpus cannot judge is left at 0.
type floor struct {
	language, corpus                 string
	majorF1, anyF1, averagePrecision float64
}

func (f floor) check(t *testing.T, folder string) {
	c, err := corpus.OpenIn(f.language, filepath.Join(folder, f.corpus))
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New()
	if err != nil {
		t.Fatal(err)
	}
	phraser, err := e.Phraser(engine.Config{Language: f.language})
	if err != nil {
		t.Fatal(err)
	}
	comparison, err := evaluate.Compare(t.Context(), c, []evaluate.Model{{Name: "default", Phraser: phraser}}, evaluate.Options{Language: f.language})
	if err != nil {
		t.Fatal(err)
	}
	atLeast := func(measure string, share, floor float64) {
		if got := 100 * share; got < floor {
			t.Errorf("%s has fallen to %.1f, below its floor of %.1f", measure, got, floor)
		} else if floor > 0 {
			t.Logf("%s is %.1f, and its floor %.1f", measure, got, floor)
		}
	}
	report := comparison.Reports[0]
	atLeast("F1 of major breaks", report.Major.F1.Value, f.majorF1)
	atLeast("F1 of all breaks", report.Any.F1.Value, f.anyF1)
	atLeast("average precision away from punctuation", report.Probabilities.AveragePrecision.Value, f.averagePrecision)
}

// These sets are small, so the floors leave room for the chance in a retraining.
// Even so, no other shipped method reaches them.
func TestShippedPhrasersOnWorkedExamples(t *testing.T) {
	for _, f := range []floor{
		{language: "en", corpus: "examples-en.txt", majorF1: 80, anyF1: 74, averagePrecision: 90},
		{language: "de", corpus: "examples-de.txt", anyF1: 72, averagePrecision: 88},
	} {
		t.Run(f.language, func(t *testing.T) { f.check(t, "testdata") })
	}
}

// Each floor is about the lower end of its score's 95% interval.
func TestShippedPhrasersOnRealSpeech(t *testing.T) {
	if *dataFolder == "" {
		t.Skip("no data folder: run scripts/check/accuracy.sh DATA")
	}
	for _, f := range []floor{
		{language: "en", corpus: "breaks/ljspeech-dev.tsv", majorF1: 75.3, averagePrecision: 56.5},
		{language: "en", corpus: "breaks/earnings-dev.tsv", majorF1: 48.8, averagePrecision: 30.5},
		{language: "en", corpus: "breaks/alice-dev.tsv", anyF1: 72.1},
		{language: "de", corpus: "evaluation-only/pavoque-de.tsv", majorF1: 65, averagePrecision: 20.5},
		{language: "es", corpus: "languages/breaks/es-css10-dev.tsv", majorF1: 80.5, averagePrecision: 55},
		{language: "ru", corpus: "languages/breaks/ru-mailabs-dev.tsv", majorF1: 73, averagePrecision: 30},
		{language: "zh", corpus: "languages/evaluation-only/zh-baker-dev.tsv", majorF1: 79, averagePrecision: 18},
	} {
		t.Run(filepath.Base(f.corpus), func(t *testing.T) { f.check(t, *dataFolder) })
	}
}
