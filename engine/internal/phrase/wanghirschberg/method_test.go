package wanghirschberg

import (
	"math"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions/questionstest"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func TestTheCallersParseMovesTheBreak(t *testing.T) {
	p := questionstest.Shipped(t, Method, en.Language)
	s, _ := questionstest.Sentence("they saw the old men and the women left")
	beforeAnd := func(parse string) float64 {
		s.Parse = parse
		return questionstest.Phrase(t, p, s, 1).PBreak[4]
	}
	clauses := beforeAnd("(S (S (NP they) (VP saw (NP the old men))) and (S (NP the women) (VP left)))")
	nouns := beforeAnd("(S (NP they) (VP saw (S (NP the old men and the women) (VP left))))")
	if clauses < nouns+0.1 {
		t.Errorf("p_break is %v between clauses and %v between nouns", clauses, nouns)
	}
}

func TestProbabilitiesAgreeWithTheLogProbability(t *testing.T) {
	p := questionstest.Shipped(t, Method, en.Language)
	s, _ := questionstest.Sentence(questionstest.Style[0])
	got, want := questionstest.Phrase(t, p, s, 1), 0.0
	for i, b := range got.Breaks {
		shares := []float64{1 - got.PBreak[i], got.PBreak[i] - got.PMajor[i], got.PMajor[i]}
		want += math.Log(shares[min(b, prosody.Major)])
	}
	if !got.HasLogProb || !(math.Abs(got.LogProb-want) < 1e-4) {
		t.Errorf("got %v, want %v", got.LogProb, want)
	}
	questionstest.CheckRate(t, p, s)
}

func TestLoadRefusesDamage(t *testing.T) {
	for want, bad := range map[string]*modelv1.WangHirschberg{
		"bonus":         {Bonus: math.Inf(1)},
		"no question 0": {Questions: []uint32{0}},
		"no nodes":      {},
	} {
		if _, err := questionstest.Load(Method, bad); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
