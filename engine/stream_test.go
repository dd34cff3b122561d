package engine_test

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
)

func feed(t *testing.T, stream *engine.Stream, text string, pieceSize func() int) ([]engine.Phrasing, engine.Span) {
	t.Helper()
	var all []engine.Phrasing
	for text != "" {
		size := min(pieceSize(), len(text))
		phrasings, err := stream.Write(t.Context(), text[:size])
		if err != nil {
			t.Fatal(err)
		}
		all, text = append(all, phrasings...), text[size:]
	}
	phrasings, rest, err := stream.Flush(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return append(all, phrasings...), rest
}

var streamConfigs = []engine.Config{
	{},
	{Lines: true, PlainText: true},
	{Live: &engine.Live{}},
	{Live: &engine.Live{Lookahead: 1, MinWords: 4}, MaxChars: 40},
	{Live: &engine.Live{Lookahead: 8}, Language: "de"},
	{Live: &engine.Live{}, Model: "ostendorf-veilleux"},
}

func TestPiecesDoNotChangeTheAnswerAndSpansCoverTheInput(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		p, text := newPhraser(t, streamConfigs[trial%len(streamConfigs)]), jumble(random, 6)
		want, rest := feed(t, p.Stream(), text, func() int { return len(text) })
		for _, largest := range []int{1, 12} {
			got, gotRest := feed(t, p.Stream(), text, func() int { return 1 + random.IntN(largest) })
			if !reflect.DeepEqual(got, want) || gotRest != rest {
				t.Fatalf("pieces of up to %d bytes change the answer for %q", largest, text)
			}
		}
		covered := 0
		for _, phrasing := range want {
			first, last := phrasing.Words[0], phrasing.Words[len(phrasing.Words)-1]
			if phrasing.Span.Start != covered || first.Span.Start < covered || last.Break < engine.MajorBreak {
				t.Fatalf("%+v follows offset %d in %q", phrasing, covered, text)
			}
			covered = phrasing.Span.End
		}
		if rest != (engine.Span{Start: covered, End: len(text)}) {
			t.Fatalf("the rest is %v after offset %d in %q", rest, covered, text)
		}
	}
}

func TestLiveTextKeepsTheWordsAndSentencesOfWholeText(t *testing.T) {
	outline := func(phrasings []engine.Phrasing) (words []string) {
		for _, phrasing := range phrasings {
			for _, word := range phrasing.Words {
				if word.Text == "" { // the rest of a scene's pause
					continue
				}
				if words = append(words, word.Text); word.Break == engine.SentenceBreak {
					words = append(words, "\n")
				}
			}
		}
		return words
	}
	random := rand.New(rand.NewPCG(2, 2))
	for range 30 {
		text := jumble(random, 6)
		live := outline(phraseText(t, engine.Config{Live: &engine.Live{}}, text))
		if whole := outline(phraseText(t, engine.Config{}, text)); !reflect.DeepEqual(live, whole) {
			t.Fatalf("live %q, whole %q", live, whole)
		}
	}
}

func TestAPhraseComesWithinTheLookahead(t *testing.T) {
	forEachPhraser(t, func(t *testing.T, config engine.Config, sentence string) {
		for _, lookahead := range []int{1, 3} {
			config.Live = &engine.Live{Lookahead: lookahead}
			stream, answered := newPhraser(t, config).Stream(), 0
			for i, word := range strings.Fields(sentence + " " + sentence) {
				phrasings, err := stream.Write(t.Context(), word+" ")
				if err != nil {
					t.Fatal(err)
				}
				for _, phrasing := range phrasings {
					if answered += len(phrasing.Words); i+1-answered > lookahead {
						t.Errorf("%q came %d words late, past %d", phrasing.Text(), i+1-answered, lookahead)
					}
				}
			}
			if answered == 0 {
				t.Error("nothing came before the end")
			}
		}
	})
}

func TestChunksAreNoShorterThanAsked(t *testing.T) {
	for _, phrasing := range phraseText(t, engine.Config{Live: &engine.Live{MinWords: 5}}, "Well, yes, you see, "+ferry) {
		if size := len(phrasing.Words); size < 5 && phrasing.Words[size-1].Break != engine.SentenceBreak {
			t.Errorf("%q is too short", phrasing.Text())
		}
	}
}

func TestCancelDropsPendingTextAndStartsAfresh(t *testing.T) {
	p := newPhraser(t, engine.Config{Live: &engine.Live{}})
	stream := p.Stream()
	if phrasings, err := stream.Write(t.Context(), "So the ol"); err != nil || len(phrasings) > 0 {
		t.Fatal(phrasings, err)
	}
	if dropped := stream.Cancel(); dropped != (engine.Span{End: 9}) {
		t.Errorf("dropped %v", dropped)
	}
	got, _ := feed(t, stream, ferry, func() int { return 3 })
	want, _ := feed(t, p.Stream(), ferry, func() int { return 3 })
	if !reflect.DeepEqual(breaksOf(got...), breaksOf(want...)) || got[0].Span.Start != 9 {
		t.Errorf("after a cancel: %v from %v", breaksOf(got...), got[0].Span)
	}
}

func TestARequestedBreakIsHonoured(t *testing.T) {
	for _, live := range []*engine.Live{nil, {MinWords: 9}} {
		word := phraseText(t, engine.Config{Live: live, Rate: 2}, `Open the <break time="700ms"/> box now.`)[0].Words[1]
		if word.Break != engine.MajorBreak || word.PauseMS != 700 || !word.PauseRequested {
			t.Errorf("got %+v", word)
		}
	}
}

func TestASentencePastTheLimitComesInParts(t *testing.T) {
	got := phraseText(t, engine.Config{Model: "punctuation"}, strings.Repeat("go ", 100_005))
	if len(got) != 2 || got[0].Words[99_999].Break != engine.MajorBreak || len(got[1].Words) != 5 {
		t.Errorf("got %d parts", len(got))
	}
}
