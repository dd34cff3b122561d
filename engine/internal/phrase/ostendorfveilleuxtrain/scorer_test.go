package ostendorfveilleuxtrain

import (
	"math"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/phrase/ostendorfveilleux"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions/questionstest"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring/scoringtest"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func asScorer(t *testing.T, p prosody.Phraser) scoring.Probabilistic {
	t.Helper()
	scorer, err := p.(scoring.Convertible).AsScorer()
	if err != nil {
		t.Fatal(err)
	}
	return scorer.(scoring.Probabilistic)
}

func TestScorerLearnsFromTheTreebanksTrees(t *testing.T) {
	training := scoringtest.Training(t)
	training.Settings = map[string]string{}
	for _, setting := range ScorerTrainer.Settings {
		training.Settings[setting.Name] = setting.Default
	}
	learned, err := ScorerTrainer.Train(t.Context(), training)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := questionstest.Load(ostendorfveilleux.Method, learned.Parameters.(*modelv1.OstendorfVeilleux))
	if err != nil {
		t.Fatal(err)
	}
	scoringtest.CheckLearned(t, asScorer(t, loaded))

	training.Settings["questions"] = "1-8"
	if _, err := ScorerTrainer.Train(t.Context(), training); err == nil || !strings.Contains(err.Error(), "9 to 13") {
		t.Errorf("with no question about the tree: got %v", err)
	}
}

func TestAPhraserScoresItsOwnPhrasingAlike(t *testing.T) {
	p, r := trained(t, questionstest.Style, map[string]string{"questions": "1-14"}), scoringtest.Reading(t, scoringtest.Far)
	r.Parse = scoringtest.Far
	phrasing := questionstest.Phrase(t, p, r.Sentence, 1)
	heard := make([]int, len(phrasing.Breaks))
	for i, level := range phrasing.Breaks {
		heard[i] = []int{scoring.Plain, scoring.Intermediate, scoring.Intonational, scoring.Final}[level]
	}
	total := 0.0
	for _, share := range asScorer(t, p).LogProbabilities(r, heard) {
		total += share
	}
	if math.Abs(total-phrasing.LogProb) > 1e-9 {
		t.Errorf("the score is %v and the phrasing's log-probability %v", total, phrasing.LogProb)
	}
	if _, err := trained(t, questionstest.Style, nil).AsScorer(); err == nil {
		t.Error("a phraser that never reads the tree was made a scorer")
	}
}

func TestWeightsLearnFromRivals(t *testing.T) {
	training := scoringtest.Training(t)
	training.Settings = map[string]string{"questions": "1-13", "commas": "false", "miss-cost": "3", "junctures": "weights"}
	learned, err := ScorerTrainer.Train(t.Context(), training)
	if err != nil {
		t.Fatal(err)
	}
	model := learned.Parameters.(*modelv1.OstendorfVeilleux)
	load := func() (scoring.Scorer, error) {
		parameters, err := proto.Marshal(model)
		if err != nil {
			t.Fatal(err)
		}
		return ostendorfveilleux.ScorerMethod.LoadScorer(training.Language, parameters)
	}
	scorer, err := load()
	if err != nil {
		t.Fatal(err)
	}
	scoringtest.CheckLearned(t, scorer.(scoring.Probabilistic))

	model.Weights[0] = float32(math.NaN())
	if _, err := load(); err == nil {
		t.Error("a weight that is not a number was loaded")
	}
	model.Weights = model.GetWeights()[1:]
	if _, err := load(); err == nil {
		t.Error("too few weights were loaded")
	}
}
