// Package scoringtest holds the fixtures that the scorers' tests share.
package scoringtest

import (
	"math"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// Two readings of one sentence.
const (
	Far  = "(S (NP She) (VP hit (NP the thief) (PP with (NP the umbrella))))"
	Near = "(S (NP She) (VP hit (NP (NP the thief) (PP with (NP the umbrella)))))"
)

var spoken = map[string][]int{Far: {1, 1, 0, 4, 1, 0, 6}, Near: {1, 3, 0, 1, 1, 0, 6}}

// Reading reads English brackets.
func Reading(t *testing.T, parse string) scoring.Reading {
	t.Helper()
	english, err := languages.Find("en")
	if err != nil {
		t.Fatal(err)
	}
	tree, err := penn.Parse(parse)
	if err != nil {
		t.Fatal(err)
	}
	return scoring.NewReading(english, tree)
}

// Training has both readings many times over, as trees and break indices.
func Training(t *testing.T) *learning.Training {
	t.Helper()
	const copies = 200
	r := Reading(t, Far)
	c := &corpus.Corpus{Name: "readings.tsv"}
	for i := range 2 * copies {
		var s corpus.Sentence
		for w, index := range spoken[[]string{Far, Near}[i%2]] {
			s.Words = append(s.Words, corpus.Word{Text: r.Words[w].Text, WordMS: corpus.Missing, SevenLevelIndex: index})
		}
		c.Sentences = append(c.Sentences, s)
	}
	return &learning.Training{
		Language: r.Language, Corpora: []*corpus.Corpus{c},
		Treebanks: []learning.File{{Name: "readings.mrg", Text: strings.Repeat(Far+Near, copies)}},
		Progress:  func(string, int, int) {},
	}
}

// CheckLearned fails unless a model tells the training's readings apart by six to one.
func CheckLearned(t *testing.T, model scoring.Probabilistic) {
	t.Helper()
	for meant, other := range map[string]string{Far: Near, Near: Far} {
		lead := 0.0
		rival := model.LogProbabilities(Reading(t, other), spoken[meant])
		for i, logP := range model.LogProbabilities(Reading(t, meant), spoken[meant]) {
			lead += logP - rival[i]
		}
		if !(lead > math.Log(6)) {
			t.Errorf("%s leads by %v on its own breaks", meant, lead)
		}
	}
}
