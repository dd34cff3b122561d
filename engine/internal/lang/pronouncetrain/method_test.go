package pronouncetrain

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/pronounce"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
)

func trainingOf(lexicon string) *learning.Training {
	return &learning.Training{
		Lexicon:  []learning.File{{Name: "words.dict", Text: lexicon}},
		Progress: func(string, int, int) {},
	}
}

// toyLexicon has open syllables, a silent final e and stress on the last but one.
func toyLexicon() string {
	random := rand.New(rand.NewPCG(2, 3))
	var lexicon strings.Builder
	for range 2000 {
		word, phones := "", ""
		for left := 2 + random.IntN(3); left > 0; left-- {
			consonant, vowel, stress := "ptkmn"[random.IntN(5)], "aio"[random.IntN(3)], 0
			if left == 2 {
				stress = 1
			}
			word += fmt.Sprintf("%c%c", consonant, vowel)
			phones += fmt.Sprintf(" %c %c%d", consonant, vowel, stress)
		}
		if random.IntN(2) == 0 {
			word, phones = word+"se", phones+" s"
		}
		fmt.Fprintln(&lexicon, word+phones)
	}
	return lexicon.String()
}

func TestLearnsTheRulesOfALexiconTheSameWayTwice(t *testing.T) {
	first, err := train(t.Context(), trainingOf(toyLexicon()))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"syllables_accuracy", "phones_accuracy", "stress_accuracy"} {
		if first.Scores[name] < 0.9 {
			t.Errorf("%s = %.2f, want at least 0.9", name, first.Scores[name])
		}
	}
	second, err := train(t.Context(), trainingOf(toyLexicon()))
	if err != nil || !proto.Equal(first.Parameters, second.Parameters) {
		t.Errorf("a second run differs (error %v)", err)
	}
}

func TestReadsFirstPronunciationsOfPlainWords(t *testing.T) {
	got, err := readLexicon(trainingOf(";;; header\r\nABOUT  AH0 B AW1 T # note\r\nabout(2) B AW1 T\n\na.m. EY2 EH1 M\nhm HH M\n").Lexicon)
	want := []entry{{"about", lang.Pronunciation{Syllables: 2, Phones: 4, Stress: 2}}}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestEverydayWordsAreNeverHeldOut(t *testing.T) {
	entries, _ := readLexicon(trainingOf(toyLexicon()).Lexicon)
	_, before := split(entries, nil)
	training, after := split(entries, map[string]bool{before[0].word: true})
	if !slices.Equal(after, before[1:]) || !slices.Contains(training, before[0]) {
		t.Errorf("%q did not move from the held-out words to the training words", before[0].word)
	}
}

func TestRefusesBadLexicons(t *testing.T) {
	for lexicon, want := range map[string]string{
		"":                               "at least 100 words",
		"a AH0\nwater\n":                 `words.dict:2: "water" has no phones`,
		"a" + strings.Repeat(" A1", 101): "words.dict:1: \"a\" is longer than the limit of 100",
	} {
		if _, err := train(t.Context(), trainingOf(lexicon)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := train(ctx, trainingOf(toyLexicon())); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v", err)
	}
}

func TestDamagedParametersAreRefused(t *testing.T) {
	for _, encoded := range []string{"", "\xff", "\x0a\x03abc\x12\x01a\x1a\x01a"} {
		if _, err := pronounce.Load([]byte(encoded)); err == nil {
			t.Errorf("%q loaded", encoded)
		}
	}
}

func FuzzReadLexicon(f *testing.F) {
	f.Add("water W AO1 T ER0 # note\n;;; x\nb\n")
	f.Fuzz(func(t *testing.T, lexicon string) {
		entries, _ := readLexicon(trainingOf(lexicon).Lexicon)
		for _, e := range entries {
			if e.Syllables < 1 || e.Stress > e.Syllables || e.Phones < e.Syllables {
				t.Errorf("read %+v", e)
			}
		}
	})
}
