package questions

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions/questionstest"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

func expectColumns(t *testing.T, questions string, s *prosody.Sentence, want map[int][]int) {
	t.Helper()
	set, err := ParseSet(questions)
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
		Punctuation:         {0, 0, comma, quotationMark, quotationMark, 0, strongMark, 0},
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
