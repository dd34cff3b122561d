package questionstrain

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions/questionstest"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

func TestSettings(t *testing.T) {
	m := &learning.Trainer{Settings: Settings("1-8")}
	read := func(marked []string, changes map[string]string) (*Training, error) {
		return ReadTraining(t.Context(), questionstest.Training(m, marked, changes))
	}
	training, err := read(questionstest.Style, map[string]string{"questions": "4-7, 14,15", "commas": "false"})
	if err != nil || !slices.Equal(training.Asked.Numbers(), []uint32{4, 5, 7, 14, 15}) {
		t.Fatalf("got %v, %v", training, err)
	}
	for _, bad := range strings.Fields("questions= questions=0 questions=1-16 questions=8-1 questions=x commas=some " +
		"miss-cost=NaN miss-cost=0 false-rate=2 corpus-lang=fr") {
		key, value, _ := strings.Cut(bad, "=")
		if _, err := read(questionstest.Style, map[string]string{key: value}); err == nil || !strings.Contains(err.Error(), "setting "+key) {
			t.Errorf("%s: got %v", bad, err)
		}
	}
	if _, err := read([]string{"Yes."}, nil); err == nil || !strings.Contains(err.Error(), "no corpus has a labelled juncture") {
		t.Errorf("one-word sentences: got %v", err)
	}
}

func TestCalibrateStopsAtTheFalseRate(t *testing.T) {
	// The speaker breaks at the last 20 of 120 junctures, and the model at one
	// more from the left for each step of bonus.
	marked := strings.Repeat("word ", 100) + strings.Repeat("word | ", 20) + "word"
	for rate, want := range map[string]float64{"0.05": 5, "0.5": 20} {
		from := questionstest.Training(&learning.Trainer{Settings: Settings("1-8")}, []string{marked}, map[string]string{"false-rate": rate})
		training, err := ReadTraining(t.Context(), from)
		if err != nil {
			t.Fatal(err)
		}
		bonus, err := training.Calibrate(training.Sample(), func(_ int, bonus float64) ([]prosody.Break, error) {
			breaks := make([]prosody.Break, 121)
			breaks[120] = prosody.End
			for i := range min(int(bonus/questions.BonusStep), 120) {
				breaks[i] = prosody.Minor
			}
			return breaks, nil
		})
		if err != nil || bonus != want*questions.BonusStep {
			t.Errorf("false-rate %s: %v steps, %v", rate, bonus/questions.BonusStep, err)
		}
	}
}
