package veilleuxostendorf

import (
	"slices"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring/scoringtest"
)

func TestTheFifteenQuestions(t *testing.T) {
	r := scoringtest.Reading(t, scoringtest.Far)
	want := []float32{0, 1, 0, float32(lang.Preposition), 0, 1, 0, 5, nounPhrase, prepositionalPhrase, verbPhrase, 1, 1, 3, 2}
	for i, answers := range Ask(r) {
		if len(answers) != len(Questions) || (answers[0] == 1) != (i == 6) {
			t.Errorf("word %d: %v", i, answers)
		}
		if i == 3 && !slices.Equal(answers, want) {
			t.Errorf("between thief and with: got %v, want %v", answers, want)
		}
	}
}
