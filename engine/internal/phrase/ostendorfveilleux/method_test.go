package ostendorfveilleux

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang/de"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions/questionstest"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// example is from section 1 of the paper.
const example = "Those on early release must check in with correction officials fifty times a week according to Ash, " +
	"who says about half the contacts for a select group will now be made by the computerized phone calls."

func runOn(words int) *prosody.Sentence {
	texts := strings.Fields(strings.NewReplacer(",", "", ".", "").Replace(example))
	return prosody.NewSentence(en.Language, slices.Repeat(texts, words/len(texts)+1)[:words])
}

func trained(t *testing.T, marked []string, settings map[string]string) *phraser {
	t.Helper()
	return questionstest.Train(t, Trainer, questionstest.Training(Trainer, marked, settings)).(*phraser)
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
	evidence, err := p.evidence(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	// The lengths are the same both ways, and only the second follows the comma.
	early := p.hierarchy.LogProb(evidence, []prosody.Break{0, 2, 1, 0, 0, 0, 0, 3})
	late := p.hierarchy.LogProb(evidence, []prosody.Break{0, 0, 1, 0, 0, 2, 0, 3})
	if p.majorTree != nil || !(late > early) || math.IsInf(early, 0) {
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

func TestShippedModelsBreakAtClauses(t *testing.T) {
	questionstest.Expect(t, questionstest.Shipped(t, Method, en.Language), "When the bell rang, || the children went home.")
	s := prosody.NewSentence(de.Language, strings.Fields("Als die Glocke läutete, gingen die Kinder heim."))
	got := questionstest.Phrase(t, questionstest.Shipped(t, Method, de.Language), s, 1)
	if !slices.Equal(got.Breaks, []prosody.Break{0, 0, 0, 2, 0, 0, 0, 3}) || !got.HasLogProb || !(got.LogProb < 0) || got.PBreak != nil {
		t.Errorf("got %+v", got)
	}
}

func TestSlowerNeverGivesFewerBreaks(t *testing.T) {
	p := questionstest.Shipped(t, Method, en.Language)
	s, _ := questionstest.Sentence(example)
	for _, s := range []*prosody.Sentence{s, runOn(12), runOn(100), runOn(300)} {
		questionstest.CheckRate(t, p, s)
	}
}

func TestRunOnIsPhrasedWhole(t *testing.T) {
	p := questionstest.Shipped(t, Method, en.Language)
	for _, s := range []*prosody.Sentence{runOn(2000), runOn(100000), prosody.NewSentence(en.Language, slices.Repeat([]string{"the"}, 2000))} {
		got := questionstest.Phrase(t, p, s, 1)
		words := len(s.Words)
		if slices.Index(got.Breaks, prosody.End) != words-1 || !(got.LogProb > -2*float64(words)) {
			t.Fatalf("%d words: log-probability %v", words, got.LogProb)
		}
		since := 0
		for i, b := range got.Breaks {
			if since++; since > hierarchy.MaxMajorWords {
				t.Fatalf("%d words: no major break before word %d", words, i)
			}
			if b >= prosody.Major {
				since = 0
			}
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, phraseErr := questionstest.Shipped(t, Method, en.Language).Phrase(ctx, runOn(2000), prosody.Options{Rate: 1})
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
		if _, err := questionstest.Load(Method, bad); err == nil || !strings.Contains(err.Error(), want) {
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
		p, err := load(en.Language, data)
		if err != nil {
			return
		}
		if got := questionstest.Phrase(t, p, runOn(40), 1); len(got.Breaks) != 40 || !(got.LogProb <= 0 && got.LogProb > -1e6) {
			t.Errorf("got %v", got.Phrasing)
		}
	})
}

func BenchmarkPhrase(b *testing.B) {
	p := questionstest.Shipped(b, Method, en.Language)
	sentence, _ := questionstest.Sentence(example)
	for name, s := range map[string]*prosody.Sentence{"sentence": sentence, "run-on-2000": runOn(2000), "run-on-20000": runOn(20000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				questionstest.Phrase(b, p, s, 1)
			}
			b.ReportMetric(float64(b.N*len(s.Words))/b.Elapsed().Seconds(), "words/s")
		})
	}
}
