package text

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// In each case, ^ marks how much must be read before the first sentence is given.
// With none, its full stop ends no sentence.
func TestAChatsFirstSentenceIsNotKeptWaiting(t *testing.T) {
	for _, marked := range []string{
		"Sure. ^**Monday** works.", "Right. ^3 people, then.", "Okay. ^[laughs] Fine.", "Yes. ^iPhones do that.",
		"That costs $20. ^Do you want it?", "It is on December 25th. ^Come early.", "He is Mike. ^So there.",
		"It is a list (of two ends). ^Try it.", "No. T^hat one is sold.", "It takes 5 days. T^hen it ships.",
		"About 10%. ^Is that fine?", "Well... L^et me see.",
		"See Dr. Lee today.", "It opens at 9 a.m. on Monday.", "Take No. 5 today.", "It is 12 in. wide.",
		"1. Pack the bags.", "Go to 77 Mass. Ave. today.", "It is approx. 5 miles.", "Ask J. K. Rowling.", "Well... maybe not.",
	} {
		options := optionsFor("en")
		options.Format = reading.Chat
		text := strings.Replace(marked, "^", "", 1)
		whole := sentencesOf(mustScan(t, options, text))

		options.Previews = true
		s, read := NewScanner(options), -1
		var tokens []Token
		for i := range len(text) {
			if tokens, _ = s.Write(tokens, text[i:i+1]); read < 0 && slices.ContainsFunc(tokens, func(t Token) bool { return t.EndsSentence }) {
				read = i + 1
			}
		}
		tokens, _ = s.Flush(tokens)
		live := sentencesOf(slices.DeleteFunc(tokens, func(t Token) bool { return t.Preview }))
		if read != strings.Index(marked, "^") || !slices.Equal(live, whole) {
			t.Errorf("%q: the first sentence came after %d bytes; live %q, whole %q", marked, read, live, whole)
		}
	}
}
