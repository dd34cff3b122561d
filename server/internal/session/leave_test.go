package session

import (
	"slices"
	"strings"
	"testing"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/expect"
)

// plainCaller follows the documented way to go on: the text from the end of the
// last span, inside the last acknowledgement's open tags.
type plainCaller struct {
	answered int64
	openTags string
	words    []string
}

func (c *plainCaller) open(t *testing.T) *Stream {
	s := NewStream(expect.Engine(t), maxResponseBytes, func(r *caesurav1.PhraseStreamResponse) error {
		if ack := r.GetFlushed(); ack != nil {
			c.answered, c.openTags = ack.GetRest().GetEnd(), ack.GetOpenTags()
			return nil
		}
		c.answered = r.GetPhrasing().GetSpan().GetEnd()
		for _, word := range r.GetPhrasing().GetWords() {
			c.words = append(c.words, word.GetText())
		}
		return nil
	})
	expect.NoError(t, s.configure(&caesurav1.Config{Model: "punctuation", OpenTags: new(c.openTags)}))
	return s
}

func TestLeavingAtAnyPointCutsAndLosesNoWord(t *testing.T) {
	for text, want := range map[string]string{
		"Well, the international café paid $3.50 to example.com today.":        "Well, the international café paid $3.50 to example.com today.",
		"<speak><s>First, R&amp;D.</s> <s>Then more R&amp;D work.</s></speak>": "First, R&D. Then more R&D work.",
		"<think>Hm, so.</think> Yes, it is.":                                   "Yes, it is.",
	} {
		characters := []rune(text)
		for cut := range characters {
			var caller plainCaller
			first := caller.open(t)
			expect.NoError(t, first.Write(t.Context(), string(characters[:cut])))
			expect.NoError(t, first.Leave(t.Context()))
			second := caller.open(t)
			expect.NoError(t, second.Write(t.Context(), string(characters[caller.answered:])))
			expect.NoError(t, second.Finish(t.Context()))
			if !slices.Equal(caller.words, strings.Fields(want)) {
				t.Errorf("after %q the caller had %q", string(characters[:cut]), caller.words)
			}
		}
	}
}
