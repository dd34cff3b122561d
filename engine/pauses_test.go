package engine_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
)

// pausesAfter gives the silence after each word that has one. A pause with no word
// adds to the one before.
func pausesAfter(phrasings []engine.Phrasing) map[string]int {
	pauses, last := map[string]int{}, ""
	for _, p := range phrasings {
		for _, word := range p.Words {
			if word.Text != "" {
				last = word.Text
			}
			if word.Break != engine.NoBreak {
				pauses[last] += word.PauseMS
			}
		}
	}
	return pauses
}

func TestPauses(t *testing.T) {
	const story = "Yes, it sank. We swam.\n\nThe end."
	const book = "# Wreck\n\nIt sank.\n\n* * *\n\nWe swam.\n\nThe end."
	for name, c := range map[string]struct {
		config engine.Config
		text   string
		want   map[string]int
	}{
		"defaults follow the rate": {
			engine.Config{Rate: 2}, story,
			map[string]int{"Yes,": 120, "sank.": 200, "swam.": 325, "end.": 200},
		},
		"settings are exact": {
			engine.Config{Rate: 2, Pauses: engine.Pauses{PhraseMS: new(0), SentenceMS: new(900), ParagraphMS: new(700)}}, story,
			map[string]int{"Yes,": 0, "sank.": 900, "swam.": 700, "end.": 900},
		},
		"a default is no shorter than a weaker setting": {
			engine.Config{Pauses: engine.Pauses{PhraseMS: new(500)}}, story,
			map[string]int{"Yes,": 500, "sank.": 500, "swam.": 650, "end.": 500},
		},
		"headings and scenes have their own defaults": {
			engine.Config{}, book,
			map[string]int{"Wreck": 1000, "sank.": 2000, "swam.": 650, "end.": 400},
		},
		"and their own settings": {
			engine.Config{Rate: 2, Pauses: engine.Pauses{ParagraphMS: new(800), HeadingMS: new(300), SceneMS: new(5000)}}, book,
			map[string]int{"Wreck": 300, "sank.": 5000, "swam.": 800, "end.": 200},
		},
		"two ornaments are one scene break": {
			engine.Config{}, "It sank.\n\n* * *\n\n* * *\n\nWe swam.",
			map[string]int{"sank.": 2000, "swam.": 400},
		},
		"a break overrules a scene": {
			engine.Config{}, "It sank. [pause:50ms]\n\n* * *\n\nWe swam.",
			map[string]int{"sank.": 50, "swam.": 400},
		},
		"a break overrules": {
			engine.Config{Pauses: engine.Pauses{PhraseMS: new(100), SentenceMS: new(900)}},
			`Yes, <break time="30ms"/> it sank. <break time="50ms"/> We swam.`,
			map[string]int{"Yes,": 30, "sank.": 50, "swam.": 900},
		},
	} {
		for _, c.config.Live = range []*engine.Live{nil, {}} {
			c.config.Language = "tlh" // The fallback's pauses are constants.
			if got := pausesAfter(phraseText(t, c.config, c.text)); !maps.Equal(got, c.want) {
				t.Errorf("%s, live %v: got %v, want %v", name, c.config.Live != nil, got, c.want)
			}
		}
	}
}

func TestThePhrasePauseReplacesTheModelsAndCapsMinorOnes(t *testing.T) {
	seen := map[engine.Break]bool{}
	usual := phraseSentence(t, engine.Config{}, engine.Sentence{Text: ferry})
	for i, word := range phraseSentence(t, engine.Config{Pauses: engine.Pauses{PhraseMS: new(20)}}, engine.Sentence{Text: ferry}).Words {
		want := usual.Words[i]
		switch seen[want.Break] = true; want.Break {
		case engine.MajorBreak:
			want.PauseMS, want.PauseRequested, want.PauseConfigured = 20, true, true
		case engine.MinorBreak:
			want.PauseMS = min(want.PauseMS, 10)
		}
		if word != want {
			t.Errorf("got %+v, want %+v", word, want)
		}
	}
	if !seen[engine.MinorBreak] || !seen[engine.MajorBreak] {
		t.Errorf("the sentence has only %v", seen)
	}
}

func TestLiveChunksAreNotJoinedAcrossASetPause(t *testing.T) {
	chunks := func(pauses engine.Pauses) string {
		var texts []string
		for _, p := range phraseText(t, engine.Config{Live: &engine.Live{JoinBelowWords: 5}, Pauses: pauses}, "It sank. Oh. We swam.") {
			texts = append(texts, p.Text())
		}
		return strings.Join(texts, "|")
	}
	if usual, set := chunks(engine.Pauses{}), chunks(engine.Pauses{SentenceMS: new(900)}); usual != "It sank.|Oh. We swam." || set != "It sank.|Oh.|We swam." {
		t.Errorf("got %q as usual, and %q with the pause set", usual, set)
	}
}

func TestPausesOutOfRangeAreRefused(t *testing.T) {
	for field, pauses := range map[string]engine.Pauses{"pauses.phrase_ms": {PhraseMS: new(-1)}, "pauses.scene_ms": {SceneMS: new(60_001)}} {
		_, err := newEngine(t).Phraser(engine.Config{Pauses: pauses})
		wantFault(t, err, field)
	}
}

func TestOrFillsOnlyWhatIsUnset(t *testing.T) {
	own, usual := new(0), new(5)
	got := engine.Pauses{SentenceMS: own}.Or(engine.Pauses{PhraseMS: usual, SentenceMS: usual, HeadingMS: usual, SceneMS: usual})
	if want := (engine.Pauses{PhraseMS: usual, SentenceMS: own, HeadingMS: usual, SceneMS: usual}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
