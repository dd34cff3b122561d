package ostendorfveilleux

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/de"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions/questionstest"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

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
	s, _ := questionstest.Sentence(questionstest.Example)
	for _, s := range []*prosody.Sentence{s, questionstest.RunOn(12), questionstest.RunOn(100), questionstest.RunOn(300)} {
		questionstest.CheckRate(t, p, s)
	}
}

func TestRunOnIsPhrasedWhole(t *testing.T) {
	p := questionstest.Shipped(t, Method, en.Language)
	for _, s := range []*prosody.Sentence{questionstest.RunOn(2000), questionstest.RunOn(100000), prosody.NewSentence(en.Language, slices.Repeat([]string{"the"}, 2000))} {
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

func BenchmarkPhrase(b *testing.B) {
	p := questionstest.Shipped(b, Method, en.Language)
	sentence, _ := questionstest.Sentence(questionstest.Example)
	for name, s := range map[string]*prosody.Sentence{"sentence": sentence, "run-on-2000": questionstest.RunOn(2000), "run-on-20000": questionstest.RunOn(20000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				questionstest.Phrase(b, p, s, 1)
			}
			b.ReportMetric(float64(b.N*len(s.Words))/b.Elapsed().Seconds(), "words/s")
		})
	}
}
