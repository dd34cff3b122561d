package evaluate

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring/scoringtest"
)

func TestAttachmentCountsPausedPairsApart(t *testing.T) {
	const table = "word\tbreak\tpause_ms\n" +
		"She\tnone\t0\nhit\tnone\t0\nthe\tnone\t0\nthief\tpause\t300\nwith\tnone\t0\nthe\tnone\t0\numbrella\tsentence\t0\n\n" +
		"She\tnone\t0\nhit\tnone\t0\nthe\tnone\t0\nthief\tnone\t0\nwith\tnone\t0\nthe\tnone\t0\numbrella\tsentence\t0\n"
	words, trees := filepath.Join(t.TempDir(), "a.tsv"), filepath.Join(t.TempDir(), "a.mrg")
	for path, text := range map[string]string{words: table, trees: scoringtest.Far + scoringtest.Near} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	c, err := corpus.Open(words)
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New()
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := AttachmentTest{Corpus: c, Treebank: trees, Scorers: []Scorer{{e, "default"}}}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	// With no pauses both sentences sound alike, so exactly one is won.
	r := outcome.Reports[0]
	if r.All != (Choices{2, 1, 0.5}) || r.Paused != (Choices{1, 1, 0}) || r.PausedLower != r.Paused || r.PausedHigher.Pairs != 0 {
		t.Errorf("got %+v", r)
	}
	if r.Balanced.Pairs != 0 || !(0 < r.LogLoss && r.LogLoss < math.Ln2) || !(0 < r.CalibrationError && r.CalibrationError < 0.5) {
		t.Errorf("got %+v", r)
	}
	if !strings.Contains(outcome.String(), "50.0") {
		t.Errorf("got %s", outcome)
	}
}

func TestALikingForLowGetsFiftyOnTheBalancedMeasure(t *testing.T) {
	var tally attachmentTally
	for i := range 10 {
		// Eight true trees are low, and the scorer is 80% sure of low each time.
		low := i < 8
		choice := choice{credit: float64(one(low)), posterior: 0.2 + 0.6*float64(one(low)), hasPosterior: true}
		tally.add(low, true, choice, choice)
	}
	r := tally.report("low")
	if r.Balanced != (Choices{10, 0.5, 0.5}) || math.Abs(r.Paused.WithPauses-0.8) > 1e-9 || r.CalibrationError > 1e-9 {
		t.Errorf("got %+v", r)
	}
}

func TestAMisplacedCommaGoesBeforeAnotherOpener(t *testing.T) {
	var utterances []speech.Utterance
	for range 3 {
		s := prosody.NewSentence(en.Language, strings.Fields("We ate， and he and I of course slept"))
		utterances = append(utterances, speech.Utterance{Reading: scoring.Reading{Sentence: s}, Indices: []int{1, 1, 1, 4, 1, 1, 1, 1, 6}})
	}
	pair := commaPairs(utterances)[commaMisplaced]
	var report CommaReport
	report.add(&pair, pair.count(pair.heard), pair.count(make([]int, 9)))
	if pair.rival != "We ate and he，and I of course slept" || report.Misplaced != (Choices{1, 0, 0.5}) || report.PausedAtFalse != report.Misplaced {
		t.Errorf("got %+v, %+v", pair, report)
	}
}

func TestCommasAreToldByPauses(t *testing.T) {
	const table = "word\tbreak\tpause_ms\nWhen\tnone\t0\nwe\tnone\t0\nleft,\tpause\t300\nthe\tnone\t0\nrain\tnone\t0\nstopped.\tsentence\t0\n"
	path := filepath.Join(t.TempDir(), "a.tsv")
	if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := corpus.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New()
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := CommaTest{Corpus: c, Scorers: []Scorer{{e, "default"}}}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	r := outcome.Reports[0]
	if r.Removed != (Choices{1, 1, 0}) || r.Mean.Pairs != 3 || r.Mean.WithPauses != 1 || !strings.Contains(outcome.String(), "comma moved") {
		t.Errorf("got %+v", r)
	}
}
