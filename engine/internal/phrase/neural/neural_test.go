package neural

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

func shippedModel(t *testing.T) *Model {
	t.Helper()
	file, err := shipped.Model(Method.ID, "en")
	if err != nil {
		t.Fatal(err)
	}
	m, err := Load(file.GetParameters())
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestWindowsLeaveNoSeam(t *testing.T) {
	const clause = "the ferry left the harbour before dawn, and "
	period := len(strings.Fields(clause))
	long := prosody.NewSentence(en.Language, strings.Fields(strings.Repeat(clause, 3*WindowWords/period)))
	got, err := shippedModel(t).Phrase(t.Context(), long, prosody.Options{Rate: 1})
	if err != nil {
		t.Fatal(err)
	}
	for i := WindowWords / 2; i < len(got.PMajor)-WindowWords/2; i++ {
		if math.Abs(got.PMajor[i]-got.PMajor[i+period]) > 0.1 {
			t.Errorf("word %d has p_major %.2f, and its next repeat %.2f", i, got.PMajor[i], got.PMajor[i+period])
		}
	}
}

func TestAffixesAreCutInCharacters(t *testing.T) {
	want := []Feature{OfText(suffixKind, "ß"), OfText(suffixKind, "üß"), OfText(prefixKind, "g"), OfText(prefixKind, "grü")}
	if got := appendAffixes(nil, "grüß", true, false); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := appendAffixes(nil, "süß", false, false); got[0] != OfText(suffixKind, "\x9f") {
		t.Error("format 1 no longer cuts bytes")
	}
	want = []Feature{OfText(suffixKind, "을"), OfText(prefixKind, "책")}
	if got := appendAffixes(nil, "책을", true, true); !slices.Equal(got, want) {
		t.Errorf("a word of two characters gave %v, want its noun and its particle, %v", got, want)
	}
}

func TestFollowingALiveSentenceAgreesWithSeeingItWhole(t *testing.T) {
	m := shippedModel(t)
	options := prosody.Options{Rate: 1}
	words := prosody.NewSentence(en.Language, strings.Fields("When the last ferry had left the harbour we walked back to the inn")).Words
	follower := m.Follow(options)
	for count := 1; count <= len(words); count++ {
		open := &prosody.Sentence{Language: en.Language, Words: words[:count], Open: true}
		got, err := follower.PredictPending(t.Context(), open, max(count-5, 0))
		want, wantErr := m.Phrase(t.Context(), open, options)
		if err != nil || wantErr != nil {
			t.Fatal(err, wantErr)
		}
		for i := range count {
			if math.Abs(got.PMajor[i]-want.PMajor[i]) > 0.15 {
				t.Errorf("after %d words: %.2f, want %.2f", count, got.PMajor, want.PMajor)
			}
		}
	}
}
