package session

import (
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/expect"
)

// openTags start a document with as many long elements as can be open.
var openTags = "<speak>" + strings.Repeat(`<prosody rate="`+strings.Repeat("x", 200)+`">`, 30)

func settingsOf(t *testing.T, e *engine.Engine, config string) *settings {
	t.Helper()
	s, err := newSettings(e, expect.FromJSON[caesurav1.Config](t, "{"+config+"}"))
	expect.NoError(t, err)
	return s
}

func TestCostOfASentence(t *testing.T) {
	const words = 10_000
	e := expect.Engine(t)
	letters := strings.Repeat("a b ", words/2)
	type sentence = caesurav1.Sentence
	check := func(name, config string, given *sentence) {
		s := settingsOf(t, e, config)
		_, _, err := s.phraseSentence(t.Context(), &sentence{Text: "Load the models first."})
		expect.NoError(t, err)
		expect.WithinPeak(t, name, func() any {
			_, phrasing, _ := s.phraseSentence(t.Context(), given) // A refusal has its cost too.
			encoded, err := proto.Marshal(phrasing)
			expect.NoError(t, err)
			return []any{phrasing, encoded}
		}, admission.SentenceCost(given, s.config.NBest))
	}
	for _, model := range e.Models() {
		if model.Task == engine.PhrasingTask && model.Language == "en" {
			check(model.Name, `"model":"`+model.Name+`"`, &sentence{Text: letters[:words]})
		}
	}
	check("letters", expect.Costliest, &sentence{Text: letters})
	check("alternatives", `"n_best":100,"rate":0.25`, &sentence{Text: letters[:words/2]})
	commas := &caesurav1.InputWord{Text: "a,", Constraint: caesurav1.Constraint_CONSTRAINT_FORCE_MAJOR}
	check("a phrase a word", expect.Costliest, &sentence{Words: slices.Repeat([]*caesurav1.InputWord{commas}, words)})
	long := &caesurav1.InputWord{Text: strings.Repeat("A&", 4000)}
	check("long words", expect.Costliest, &sentence{Words: slices.Repeat([]*caesurav1.InputWord{long}, 50)})
	check("tagged words", expect.Costliest, &sentence{Text: strings.Repeat("[x]a ", words/2)})
	check("a document", expect.Costliest, &sentence{Text: "<speak>" + strings.Repeat("<w>a</w> b ", words/4)})
	check("open tags", expect.Costliest, &sentence{Text: openTags + strings.Repeat("<emphasis>a b</emphasis> ", words/10)})
	check("voices", `"format":"FORMAT_SSML","ssml_vendor":"azure","ssml_voice":"v"`,
		&sentence{Text: openTags + strings.Repeat(`<voice name="x">a</voice> b `, words/10)})
	check("too many words", "", &sentence{Words: slices.Repeat([]*caesurav1.InputWord{{}}, 2*admission.MaxSentenceWords)})
	check("a parse", "", &sentence{Text: "a", Parse: "(S " + strings.Repeat("a ", 5*words) + ")"})
}

func TestCostOfPendingText(t *testing.T) {
	e := expect.Engine(t)
	for name, test := range map[string]struct{ config, text string }{
		"a sentence that has not ended": {"", strings.Repeat("a b ", 10_000)},
		"a sentence that has":           {"", strings.Repeat("a b ", 10_000) + "end. And then so"},
		"live text":                     {`"live":{"lookahead_words":32,"min_chunk_words":64}`, strings.Repeat("a b ", 500)},
		"tagged words":                  {"", strings.Repeat("[x]a ", 10_000)},
		"open tags":                     {"", openTags + strings.Repeat("<emphasis>a b</emphasis> ", 2000)},
		"markup":                        {`"live":{}`, strings.Repeat("<break/> ", 50_000)},
	} {
		s := settingsOf(t, e, test.config)
		_, err := s.phraser.Text(t.Context(), "Load the models first.")
		expect.NoError(t, err)
		before := expect.SettledBytes()
		running := newRunningText(s, s.phraser, func(engine.Phrasing, *caesurav1.Phrasing) error { return nil })
		for slice := range slices.Chunk([]byte(test.text), SliceBytes) {
			expect.NoError(t, running.write(t.Context(), string(slice)))
		}
		expect.Within(t, name, expect.SettledBytes()-before, max(admission.Backlog{Bytes: running.unanswered(), Live: s.config.Live != nil}.KeepingCost(), admission.UnclaimedBytes))
	}
}
