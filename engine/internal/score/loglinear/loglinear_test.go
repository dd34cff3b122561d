package loglinear

import (
	"slices"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/score/scoring/scoringtest"
)

func TestRelations(t *testing.T) {
	for parse, want := range map[string][]relation{
		scoringtest.Far:  {subject, afterVerb, inside, laterInPredicate, afterOpener, inside},
		scoringtest.Near: {subject, afterVerb, inside, modifier, afterOpener, inside},
		"(S (ADVP Then) (NP Al) (VP put (PRT on) (NP hats)) (SQ did (NP he)))": {fronted, subject, beforeParticle, afterParticle, aside, afterVerb},
		"(NP (NP (NP Al) (NP my son)) (NP Bo) and (NP Cy))":                    {apposition, inside, conjunct, conjunct, afterCoordinator},
		"(S (NP Al) will (VP go) (PP at (NP one)))":                            {subject, afterVerb, onClause, afterOpener},
	} {
		var got []relation
		for _, j := range Analyze(scoringtest.Reading(t, parse)) {
			got = append(got, j.relation)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", parse, got, want)
		}
	}
}
