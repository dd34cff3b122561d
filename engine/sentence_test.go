package engine_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine"
)

func TestBadConfigurationsNameTheirField(t *testing.T) {
	for _, c := range []struct {
		field  string
		config engine.Config
	}{
		{"language", engine.Config{Language: "fr!"}},
		{"model", engine.Config{Model: "none"}},
		{"model", engine.Config{Model: "gee-grosjean"}},
		{"model", engine.Config{Model: "yoon", Language: "de"}},
		{"rate", engine.Config{Rate: math.NaN()}},
		{"rate", engine.Config{Rate: -1}},
		{"rate", engine.Config{Rate: 0.7, Model: "punctuation"}},
		{"max_chars", engine.Config{MaxChars: -1}},
		{"n_best", engine.Config{NBest: 101}},
		{"n_best", engine.Config{NBest: 2, Model: "punctuation"}},
		{"n_best", engine.Config{NBest: 2, Live: &engine.Live{}}},
		{"seed", engine.Config{Seed: new(uint64), Model: "punctuation"}},
		{"syllable_threshold", engine.Config{SyllableThreshold: 7}},
		{"live.lookahead_words", engine.Config{Live: &engine.Live{Lookahead: 33}}},
	} {
		_, err := newEngine(t).Phraser(c.config)
		wantFault(t, err, c.field)
	}
}

func TestBadSentencesNameTheirField(t *testing.T) {
	p := newPhraser(t, engine.Config{Model: "punctuation"})
	for _, c := range []struct {
		field    string
		sentence engine.Sentence
	}{
		{"text", engine.Sentence{Text: " \n"}},
		{"text", engine.Sentence{Text: strings.Repeat("a", 9000)}},
		{"text", engine.Sentence{Text: strings.Repeat("go ", 100_001)}},
		{"words", engine.Sentence{Text: "go", Words: inputWords("go")}},
		{"words[1].text", engine.Sentence{Words: []engine.InputWord{{Text: "go"}, {}}}},
		{"words[0].syllables", engine.Sentence{Words: []engine.InputWord{{Text: "go", Syllables: -1}}}},
		{"words[0].constraint", engine.Sentence{Words: []engine.InputWord{{Text: "go", Constraint: 9}}}},
		{"parse", engine.Sentence{Text: "we go", Parse: "(S (NP we) (VP go)"}},
		{"parse", engine.Sentence{Text: "we go now", Parse: "(S (NP we) (VP go))"}},
	} {
		_, err := p.Sentence(t.Context(), c.sentence)
		wantFault(t, err, c.field)
	}
}

func TestCallersPunctuationReplacesOurs(t *testing.T) {
	words := inputWords("well, Dr. Olsen came home")
	words[0].Punctuation, words[1].Punctuation, words[3].Punctuation = new(""), new(""), new(";")
	got := phraseSentence(t, engine.Config{Model: "punctuation"}, engine.Sentence{Words: words})
	want := []engine.Break{engine.NoBreak, engine.NoBreak, engine.NoBreak, engine.MajorBreak, engine.SentenceBreak}
	if got.Text() != "well Dr. Olsen came; home" || !slices.Equal(breaksOf(got), want) {
		t.Errorf("got %q with %v", got.Text(), breaksOf(got))
	}
	if span := got.Words[2].Span; span != (engine.Span{Start: 10, End: 15}) {
		t.Errorf("the span of Olsen is %v", span)
	}
}

func TestEveryModelObeysForcedAndForbiddenBreaks(t *testing.T) {
	forEachPhraser(t, func(t *testing.T, config engine.Config, sentence string) {
		words := inputWords(sentence)
		for i := range words {
			words[i].Constraint = engine.Forbid
		}
		words[1].Constraint, words[4].Constraint = engine.ForceMajor, engine.ForceBreak
		breaks := breaksOf(phraseSentence(t, config, engine.Sentence{Words: words}))
		want := make([]engine.Break, len(words))
		want[1], want[4], want[len(want)-1] = engine.MajorBreak, max(breaks[4], engine.MinorBreak), engine.SentenceBreak
		if !slices.Equal(breaks, want) {
			t.Errorf("got %v", breaks)
		}
	})
}

func TestEveryModelKeepsToTheCapWithoutStrandingAnArticle(t *testing.T) {
	forEachPhraser(t, func(t *testing.T, config engine.Config, sentence string) {
		for _, config.Live = range []*engine.Live{nil, {}} {
			for _, config.MaxChars = range []int{1, 20, 33, 50, 80} {
				for _, phrasing := range phraseText(t, config, sentence) {
					for _, phrase := range phrasing.MajorPhrases() {
						tooLong := utf8.RuneCountInString(phrase.Text()) > config.MaxChars && len(phrase) > 1
						if stranded := phrase[len(phrase)-1].Text == "the" && config.MaxChars > 1; tooLong || stranded {
							t.Errorf("cap %d, live %v: %q", config.MaxChars, config.Live != nil, phrase.Text())
						}
					}
				}
			}
		}
	})
}

func TestEveryModelPhrasesARunOnWhole(t *testing.T) {
	forEachPhraser(t, func(t *testing.T, config engine.Config, sentence string) {
		words := strings.Fields(strings.NewReplacer(",", "", ".", "", "।", "", "。", "").Replace(sentence))
		runOn := strings.Join(slices.Repeat(words, 2000/len(words)+1), " ")
		phrasings := phraseText(t, config, runOn)
		if len(phrasings) != 1 || phrasings[0].Text() != runOn {
			t.Fatalf("the run-on came back changed, in %d parts", len(phrasings))
		}
		if logP := phrasings[0].LogProbability; math.IsNaN(logP) || math.IsInf(logP, 0) || logP > 0 {
			t.Errorf("log-probability %v", logP)
		}
	})
}

func TestCancellationStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := newPhraser(t, engine.Config{}).Text(ctx, ferry); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestACallersTagChangesTheClassOnlyWhenTheyDisagree(t *testing.T) {
	chance := func(tag string) float64 {
		words := inputWords("the old can stood by the door")
		words[2].PartOfSpeech = tag
		return phraseSentence(t, engine.Config{}, engine.Sentence{Words: words}).Words[2].PBreak
	}
	if untagged, verb, noun := chance(""), chance("VB"), chance("NN"); verb != untagged || noun <= untagged {
		t.Errorf("a break after can: %v with no tag, %v as a verb, %v as a noun", untagged, verb, noun)
	}
}

func TestAParseMaySplitCannot(t *testing.T) {
	sentence := engine.Sentence{Text: "we cannot go", Parse: "(S (NP we) (VP can not (VP go)))"}
	if got := phraseSentence(t, engine.Config{Model: "bachenko-fitzpatrick"}, sentence); len(got.Words) != 3 {
		t.Errorf("got %v", got.Words)
	}
}
