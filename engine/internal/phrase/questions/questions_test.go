package questions

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions/questionstest"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

func expectColumns(t *testing.T, questions string, s *prosody.Sentence, want map[int][]int) {
	t.Helper()
	set, err := parseSet(questions)
	if err != nil {
		t.Fatal(err)
	}
	answers, err := set.Answer(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	for column, values := range want {
		var got []int
		for _, a := range answers {
			got = append(got, int(a[column]))
		}
		if !slices.Equal(got, values) {
			t.Errorf("%s: got %v, want %v", Questions[column].Name, got, values)
		}
	}
}

func TestWordQuestions(t *testing.T) {
	s, _ := questionstest.Sentence(`Cold grey rain, and "snow" hit Oslo; I left.`)
	expectColumns(t, "1-8", s, map[int][]int{
		contentThenFunction: {0, 0, 1, 0, 0, 0, 1, 0},
		functionWordType:    {0, 0, int(lang.Conjunction), 0, 0, 0, int(lang.Pronoun), 0},
		properName:          {0, 0, 0, 0, 0, 1, 1, 0},
		contentRun:          {1, 2, 3, 0, 1, 2, 3, 0},
		punctuation:         {0, 0, comma, quotationMark, quotationMark, 0, strongMark, 0},
		sentenceEighth:      {0, 1, 2, 3, 4, 5, 6, 7},
	})
	s.Words[0].Tag, s.Words[6].Tag = "NNP", "NN"
	expectColumns(t, "1-8", s, map[int][]int{properName: {1, 0, 0, 0, 0, 0, 0, 0}})
}

func TestSyntaxQuestionsMatchFigure1(t *testing.T) {
	s, _ := questionstest.Sentence("is free on bail after facing charges")
	s.Parse = "(VP is (ADJP free (PP on (NP bail)) (PP after (NP (VP facing charges)))))"
	expectColumns(t, "9-13", s, map[int][]int{
		leftConstituent:   {same, same, same, prepositionalPhrase, same, same},
		rightConstituent:  {modifierPhrase, prepositionalPhrase, nounPhrase, prepositionalPhrase, nounPhrase, same},
		commonConstituent: {verbPhrase, modifierPhrase, prepositionalPhrase, modifierPhrase, prepositionalPhrase, verbPhrase},
		constituentsBegun: {1, 1, 1, 1, 2, 0},
		constituentsEnded: {0, 0, 0, 2, 0, 0},
	})
}

func TestTagsFindParticlesAndNames(t *testing.T) {
	s, _ := questionstest.Sentence("ash tried out new plugs")
	for i, tag := range strings.Fields("NNP VBD RP JJ NNS") {
		s.Words[i].Tag = tag
	}
	expectColumns(t, "15", s, map[int][]int{
		leftLabel:        {name, verb, particle, adjective},
		rightLabel:       {verb, particle, adjective, noun},
		functionWordType: {0, particle, 0, 0},
		properName:       {1, 0, 0, 0},
	})
}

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
			for i := range min(int(bonus/bonusStep), 120) {
				breaks[i] = prosody.Minor
			}
			return breaks, nil
		})
		if err != nil || bonus != want*bonusStep {
			t.Errorf("false-rate %s: %v steps, %v", rate, bonus/bonusStep, err)
		}
	}
}
