// Package questionstest holds what the tests of the tree methods share.
package questionstest

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// Style is a speaker who makes a major break at a comma and a minor one before a preposition.
var Style = []string{
	"The old ferry waited | at the quay, || and the passengers stood | in the rain.",
	"She opened the letter | with a knife.",
	"When the bell rang, || the children ran | to the gate.",
	"He paid the driver, || took his bag, || and walked | along the river.",
	"The soup was cold.",
	"A tall man | from the village sold us some apples, || but they were sour.",
	"We stayed | for a week | in a small hotel.",
}

// Sentence reads English marked with | and ||, and gives its breaks.
func Sentence(marked string) (*prosody.Sentence, []prosody.Break) {
	var texts []string
	var breaks []prosody.Break
	for field := range strings.FieldsSeq(marked) {
		if strings.Trim(field, "|") == "" {
			breaks[len(breaks)-1] = prosody.Break(len(field))
		} else {
			texts, breaks = append(texts, field), append(breaks, prosody.None)
		}
	}
	breaks[len(breaks)-1] = prosody.End
	return prosody.NewSentence(en.Language, texts), breaks
}

// Training repeats marked sentences, with a method's settings and some changes to them.
func Training(m *learning.Trainer, marked []string, changes map[string]string) *learning.Training {
	labels := []corpus.Label{corpus.None, corpus.Minor, corpus.Major, corpus.SentenceEnd}
	var sentences []corpus.Sentence
	for _, line := range marked {
		s, breaks := Sentence(line)
		var words []corpus.Word
		for i, w := range s.Words {
			words = append(words, corpus.Word{Text: w.Text, Break: labels[breaks[i]]})
		}
		sentences = append(sentences, corpus.Sentence{Words: words})
	}
	settings := map[string]string{}
	for _, s := range m.Settings {
		settings[s.Name] = s.Default
	}
	maps.Copy(settings, changes)
	return &learning.Training{
		Language: en.Language, Settings: settings, Progress: func(string, int, int) {},
		Corpora: []*corpus.Corpus{{Sentences: slices.Repeat(sentences, 20)}},
	}
}

// Train gives the model of a training, by way of its encoded parameters.
func Train(t testing.TB, m *learning.Trainer, training *learning.Training) prosody.Phraser {
	t.Helper()
	trained, err := m.Train(t.Context(), training)
	if err != nil {
		t.Fatal(err)
	}
	p, err := Load(m.Method, trained.Parameters)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Load encodes English parameters and loads them.
func Load(m *method.Method, parameters proto.Message) (prosody.Phraser, error) {
	data, err := proto.Marshal(parameters)
	if err != nil {
		return nil, err
	}
	return m.LoadPhraser(en.Language, data)
}

// Shipped loads a method's embedded model.
func Shipped(t testing.TB, m *method.Method, language *lang.Language) prosody.Phraser {
	t.Helper()
	model, err := shipped.Model(m.ID, language.Code)
	if err != nil {
		t.Fatal(err)
	}
	p, err := m.LoadPhraser(language, model.GetParameters())
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Phrase predicts at a speaking rate.
func Phrase(t testing.TB, p prosody.Phraser, s *prosody.Sentence, rate float64) prosody.Prediction {
	t.Helper()
	prediction, err := p.Phrase(t.Context(), s, prosody.Options{Rate: rate})
	if err != nil {
		t.Fatal(err)
	}
	return prediction
}

// Expect checks that a model phrases a sentence as it is marked.
func Expect(t testing.TB, p prosody.Phraser, marked string) {
	t.Helper()
	s, want := Sentence(marked)
	if got := Phrase(t, p, s, 1).Breaks; !slices.Equal(got, want) {
		t.Errorf("got %v for %q", got, marked)
	}
}

// CheckRate checks that slower speech has more breaks, and never fewer.
func CheckRate(t testing.TB, p prosody.Phraser, s *prosody.Sentence) {
	t.Helper()
	var counts []int
	for rate := 4.0; rate >= 0.25; rate /= 1.2 {
		breaks := Phrase(t, p, s, rate).Breaks
		counts = append(counts, len(slices.DeleteFunc(breaks, func(b prosody.Break) bool { return b == prosody.None })))
	}
	if !slices.IsSorted(counts) || counts[0] == counts[len(counts)-1] {
		t.Errorf("from fast to slow, %d words have %v phrases", len(s.Words), counts)
	}
}

// Example is from section 1 of the 1994 paper.
const Example = "Those on early release must check in with correction officials fifty times a week according to Ash, " +
	"who says about half the contacts for a select group will now be made by the computerized phone calls."

// RunOn repeats Example without its punctuation.
func RunOn(words int) *prosody.Sentence {
	texts := strings.Fields(strings.NewReplacer(",", "", ".", "").Replace(Example))
	return prosody.NewSentence(en.Language, slices.Repeat(texts, words/len(texts)+1)[:words])
}
