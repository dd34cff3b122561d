package ostendorfveilleuxtrain

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/phrase/ostendorfveilleux"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions/questionstest"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func trained(t *testing.T, marked []string, settings map[string]string) *ostendorfveilleux.Phraser {
	t.Helper()
	return questionstest.Train(t, Trainer, questionstest.Training(Trainer, marked, settings)).(*ostendorfveilleux.Phraser)
}

func TestEachSettingLearnsAStyle(t *testing.T) {
	for _, questions := range []string{"1-8", "1-13", "1-8,14", "1-15"} {
		p := trained(t, questionstest.Style, map[string]string{"questions": questions})
		questionstest.Expect(t, p, "The young cook looked | into the oven, || and the guests sat | at the table.")
		questionstest.Expect(t, p, "Yes.")
	}
}

func TestOneTreeLeavesMajorBreaksToTheLengths(t *testing.T) {
	p := trained(t, questionstest.Style, map[string]string{"major-tree": "false"})
	s, _ := questionstest.Sentence("The guests sat at the table, and ate")
	evidence, err := p.Evidence(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	// The lengths are the same both ways, and only the second follows the comma.
	early := p.Hierarchy.LogProb(evidence, []prosody.Break{0, 2, 1, 0, 0, 0, 0, 3})
	late := p.Hierarchy.LogProb(evidence, []prosody.Break{0, 0, 1, 0, 0, 2, 0, 3})
	if p.MajorTree != nil || !(late > early) || math.IsInf(early, 0) {
		t.Errorf("log-probabilities %v and %v", early, late)
	}
	questionstest.Expect(t, p, "She opened the letter | with a knife.")
}

func TestNoCommasIgnoresPunctuation(t *testing.T) {
	p := trained(t, questionstest.Style, map[string]string{"commas": "false"})
	with, _ := questionstest.Sentence("The, young cook; looked into, the oven and the guests sat.")
	without, _ := questionstest.Sentence("The young cook looked into the oven and the guests sat")
	if a, b := questionstest.Phrase(t, p, with, 1), questionstest.Phrase(t, p, without, 1); a.LogProb != b.LogProb {
		t.Errorf("%v with punctuation, %v without", a.Phrasing, b.Phrasing)
	}
}

func TestLengthRatioIsLearned(t *testing.T) {
	// The first phrase ends at the comma, and the others are as long.
	echo := func(length, phrases int) string {
		phrase := strings.Repeat("word ", length-1) + "word"
		return phrase + "," + strings.Repeat(" | "+phrase, phrases-1)
	}
	training := []string{echo(2, 4), echo(3, 4), echo(4, 3), echo(2, 6), echo(3, 3), echo(4, 4), echo(3, 5)}
	p := trained(t, training, map[string]string{"questions": "1,6,14"})
	questionstest.Expect(t, p, echo(2, 5))
	questionstest.Expect(t, p, echo(4, 5))
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, phraseErr := questionstest.Shipped(t, ostendorfveilleux.Method, en.Language).Phrase(ctx, questionstest.RunOn(2000), prosody.Options{Rate: 1})
	_, trainErr := Trainer.Train(ctx, questionstest.Training(Trainer, questionstest.Style, nil))
	if !errors.Is(phraseErr, context.Canceled) || !errors.Is(trainErr, context.Canceled) {
		t.Errorf("got %v and %v", phraseErr, trainErr)
	}
}

func parameters(t testing.TB, questions string) *modelv1.OstendorfVeilleux {
	t.Helper()
	got, err := Trainer.Train(t.Context(), questionstest.Training(Trainer, questionstest.Style, map[string]string{"questions": questions}))
	if err != nil {
		t.Fatal(err)
	}
	return got.Parameters.(*modelv1.OstendorfVeilleux)
}

func TestLoadRefusesDamage(t *testing.T) {
	good := parameters(t, "1-8")
	if !proto.Equal(good, parameters(t, "1-8")) {
		t.Fatal("training is not deterministic")
	}
	for want, damage := range map[string]func(*modelv1.OstendorfVeilleux){
		"bonus":          func(m *modelv1.OstendorfVeilleux) { m.Bonus = math.NaN() },
		"no question 16": func(m *modelv1.OstendorfVeilleux) { m.Questions[0] = 16 },
		"1 levels":       func(m *modelv1.OstendorfVeilleux) { m.Hierarchy = nil },
		"4 levels": func(m *modelv1.OstendorfVeilleux) {
			m.Hierarchy.Levels = append(m.Hierarchy.Levels, m.Hierarchy.Levels[0])
		},
		"no nodes":     func(m *modelv1.OstendorfVeilleux) { m.Tree = nil },
		"major breaks": func(m *modelv1.OstendorfVeilleux) { m.MajorTree.Nodes[0].Left = 0 },
	} {
		bad := proto.CloneOf(good)
		damage(bad)
		if _, err := questionstest.Load(ostendorfveilleux.Method, bad); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	seed, err := proto.Marshal(parameters(f, "1-8,14"))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := ostendorfveilleux.Method.LoadPhraser(en.Language, data)
		if err != nil {
			return
		}
		if got := questionstest.Phrase(t, p, questionstest.RunOn(40), 1); len(got.Breaks) != 40 || !(got.LogProb <= 0 && got.LogProb > -1e6) {
			t.Errorf("got %v", got.Phrasing)
		}
	})
}
