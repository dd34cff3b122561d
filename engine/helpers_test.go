package engine_test

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
)

const (
	ferry = "When the last ferry of the evening finally left the harbour the people who had been waiting on the pier " +
		"picked up their bags and walked slowly back to the village, where a lamp was still burning in the shed."
	faehre = "Als die letzte Fähre des Abends endlich den Hafen verließ, nahmen die Leute auf dem Steg ihre Taschen " +
		"und gingen langsam zurück in das Dorf."
)

func newEngine(t testing.TB, models ...*engine.Model) *engine.Engine {
	t.Helper()
	e, err := engine.New(models...)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func newPhraser(t testing.TB, config engine.Config) *engine.Phraser {
	t.Helper()
	p, err := newEngine(t).Phraser(config)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func phraseSentence(t *testing.T, config engine.Config, sentence engine.Sentence) engine.Phrasing {
	t.Helper()
	phrasing, err := newPhraser(t, config).Sentence(t.Context(), sentence)
	if err != nil {
		t.Fatal(err)
	}
	return phrasing
}

func phraseText(t *testing.T, config engine.Config, text string) []engine.Phrasing {
	t.Helper()
	phrasings, err := newPhraser(t, config).Text(t.Context(), text)
	if err != nil {
		t.Fatal(err)
	}
	return phrasings
}

// forEachPhraser runs a test on every embedded phrasing model, with a sentence
// in its language.
func forEachPhraser(t *testing.T, test func(t *testing.T, config engine.Config, sentence string)) {
	for _, info := range newEngine(t).Models() {
		if info.Task == engine.PhrasingTask {
			t.Run(info.Name+"-"+info.Language, func(t *testing.T) {
				sentence := cmp.Or(map[string]string{
					"en": ferry, "de": faehre,
					// With spaces, so that tests can give the words one by one.
					"ja": "九時 までに 港に 着かなかった 乗客は 川の 向こうの 小さな 村で 一晩を 過ごします。",
					"zh": "九点 以前 没有 到达 港口的 旅客 只能 在 河对岸的 小村子里 住上 一个 晚上。",
				}[info.Language], samples[info.Language])
				test(t, engine.Config{Model: info.Name, Language: info.Language}, sentence)
			})
		}
	}
}

func inputWords(text string) []engine.InputWord {
	var words []engine.InputWord
	for word := range strings.FieldsSeq(text) {
		words = append(words, engine.InputWord{Text: word})
	}
	return words
}

func breaksOf(phrasings ...engine.Phrasing) []engine.Break {
	var breaks []engine.Break
	for _, phrasing := range phrasings {
		for _, word := range phrasing.Words {
			breaks = append(breaks, word.Break)
		}
	}
	return breaks
}

func wantFault(t *testing.T, err error, field string) {
	t.Helper()
	if fault, ok := errors.AsType[*engine.InputError](err); !ok || fault.Field != field {
		t.Errorf("got error %v, want a fault in %s", err, field)
	}
}

// jumble joins runs of ordinary words to the things that make text hard.
func jumble(random *rand.Rand, parts int) string {
	words := strings.Fields(ferry)
	hard := []string{
		"Dr. Olsen", "on Jan. 3, 2021", "$7.25", "12 km", "**very**", "[a link](https://example.org)", "🙂", "naïve—no",
		`<break time="300ms"/>`, "\n\n", "\n- ", "\n# ", "\r\n", "(so)", "“yes,”", "...", "-", "Why?", "Stop.", "日本語です。",
	}
	var text strings.Builder
	for range parts {
		from := random.IntN(len(words))
		text.WriteString(strings.Join(words[from:min(from+random.IntN(14), len(words))], " "))
		text.WriteString(" " + hard[random.IntN(len(hard))] + " ")
	}
	return text.String()
}
