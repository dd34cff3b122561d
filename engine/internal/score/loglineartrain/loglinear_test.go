package loglineartrain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/score/loglinear"
	"github.com/caesura-tts/caesura/engine/internal/score/rivals"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring/scoringtest"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func randomTrainer() *trainer {
	tr, random := newTrainer([]string{"and"}), rand.New(rand.NewPCG(1, 2))
	for i := range tr.Weights {
		tr.Weights[i] += random.Float64() / 4
	}
	tr.cacheBiases()
	return tr
}

func coordinated(t *testing.T) speech.Utterance {
	r := scoringtest.Reading(t, "(S (NP We) (VP saw (NP (NP old men) (CC and) (NP women) (CC and) (NP boys)) (PP in (NP (NP town) (PP at (NP one))))))")
	heard := []int{0, 2, 3, 2, 1, 4, 1, 3, 1, 4, 1, 6}
	return speech.Utterance{Reading: r, Indices: heard, Certainty: make([]speech.Certainty, len(heard)), Parsed: true}
}

func TestTrainingSeesTheProbabilityThatIsScored(t *testing.T) {
	tr, u := randomTrainer(), coordinated(t)
	want := 0.0
	for _, logP := range tr.LogProbabilities(u.Reading, u.Indices)[:len(u.Indices)-1] {
		want += logP
	}
	if got := tr.observe(&sentence{examples: sentencesOf(tr.Model, u)[0].examples}); math.Abs(got-want) > 1e-9 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestGradientMatchesTheObjective(t *testing.T) {
	tr := randomTrainer()
	s := &sentencesOf(tr.Model, coordinated(t))[0]
	if len(s.rivals) < 2 {
		t.Fatalf("there are only %d rivals", len(s.rivals))
	}
	for i := range s.rivals {
		s.rivals[i].weight = 1 / float64(i+1)
	}
	before := tr.observe(s)
	for i, gradient := range slices.Clone(tr.gradient) {
		const step = 1e-6
		tr.Weights[i] += step
		tr.cacheBiases()
		slope := (tr.observe(s) - before) / step
		tr.Weights[i] -= step
		if math.Abs(slope-gradient) > 1e-3 {
			t.Errorf("weight %d: the gradient is %v and the slope %v", i, gradient, slope)
		}
	}
}

func TestTrainsAndRefusesDamagedWeights(t *testing.T) {
	training := scoringtest.Training(t)
	training.Treebanks = append(training.Treebanks, learning.File{Name: "unspoken.mrg", Text: "(S (NP Al) (VP left (PP at (NP one))))"})
	training.Settings = map[string]string{phrasedTreebanks.Name: "1"}
	trained, err := train(t.Context(), training)
	if err != nil {
		t.Fatal(err)
	}
	parameters := trained.Parameters.(*modelv1.ListenerParameters)
	reload := func() (scoring.Scorer, error) {
		data, err := proto.Marshal(parameters)
		if err != nil {
			t.Fatal(err)
		}
		return loglinear.Method.LoadScorer(nil, data)
	}
	loaded, err := reload()
	if err != nil {
		t.Fatal(err)
	}
	scoringtest.CheckLearned(t, loaded.(scoring.Probabilistic))
	for _, weights := range [][]float32{parameters.Weights[1:], append(slices.Clone(parameters.Weights[1:]), float32(math.NaN()))} {
		parameters.Weights = weights
		if _, err := reload(); err == nil {
			t.Errorf("%d weights that end in %v were loaded", len(weights), weights[len(weights)-1])
		}
	}
}

func TestBothDirectionsOfRivalWeighTheSame(t *testing.T) {
	sentences := []sentence{{rivals: []rival{{change: rivals.Raised}, {change: rivals.Raised}}}, {rivals: []rival{{change: rivals.Lowered}}}}
	balance(sentences)
	if raised, lowered := sentences[0].rivals[0].weight+sentences[0].rivals[1].weight, sentences[1].rivals[0].weight; raised != 1.5 || lowered != 1.5 {
		t.Errorf("the higher rivals weigh %v and the lower %v, want half of 3 each", raised, lowered)
	}
}
