package text

import (
	"html"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// readAll gives the settled tokens of a text and all that was skipped.
func readAll(options Options, text string) (tokens []Token, skips []reading.Skip, err error) {
	s := NewScanner(options)
	if tokens, err = s.Write(nil, text); err == nil {
		tokens, err = s.Flush(tokens)
	}
	tokens = slices.DeleteFunc(tokens, func(k Token) bool { return k.Preview })
	for _, token := range tokens {
		if token.Markup != nil {
			skips = append(skips, token.Markup.Skipped...)
		}
	}
	return tokens, append(skips, s.Skipped()...), err
}

// checkCoverage wants each visible character in a word or a skip, and the skips in order.
func checkCoverage(t *testing.T, options Options, text string) {
	t.Helper()
	tokens, skips, _ := readAll(options, text)
	left, end := []byte(text), 0
	for _, skip := range skips {
		if skip.Start < end || skip.End <= skip.Start || !utf8.ValidString(text[skip.Start:skip.End]) && utf8.ValidString(text) {
			t.Fatalf("%q: bad skip %+v in %+v", text, skip, skips)
		}
		end = skip.End
		clear(left[skip.Start:skip.End])
	}
	for _, token := range tokens {
		clear(left[token.Start:token.End])
	}
	if rest := html.UnescapeString(string(left)); strings.ContainsFunc(rest, func(r rune) bool { return !chars.IsSpace(r) && !chars.IsInvisible(r) }) {
		t.Fatalf("%q with %+v: %q is neither spoken nor reported", text, options, strings.ReplaceAll(rest, "\x00", ""))
	}
}

func spokenText(tokens []Token) string {
	var spoken strings.Builder
	for _, token := range tokens {
		spoken.WriteString(taggedText(token))
	}
	return spoken.String()
}

// Words that stand nowhere else are strewn among random markup.
func TestNoWordVanishesUnreported(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	parts := slices.DeleteFunc(slices.Clone(markupParts), func(part string) bool { return strings.HasSuffix(part, ".example") }) // It would swallow half a word.
	for range 2500 {
		var text strings.Builder
		places := map[string]int{}
		for i := range 2 + random.IntN(8) {
			for range random.IntN(5) {
				text.WriteString(parts[random.IntN(len(parts))])
			}
			word := []string{"zq", "Zq", "龘", "ж"}[random.IntN(4)] + string(rune('a'+i)) + "x"
			places[word] = text.Len()
			text.WriteString(word + []string{"", " "}[random.IntN(2)])
		}
		options := randomOptions(random)
		tokens, skips, err := readAll(options, text.String())
		if err != nil {
			continue
		}
		spoken := spokenText(tokens)
		for word, at := range places {
			reported := slices.ContainsFunc(skips, func(k reading.Skip) bool { return k.Start <= at && at+len(word) <= k.End })
			if strings.Contains(spoken, word) == reported {
				t.Fatalf("%q with %+v: %s is reported: %v; spoken is %q", text.String(), options, word, reported, spoken)
			}
		}
	}
}

func TestAutoNeverSilencesTheRestOfATurn(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range 2500 {
		text := randomText(random, markupParts) + "\n\nAll this is said, to the end."
		options := optionsFor("en")
		options.Previews = random.IntN(2) == 0
		if tokens, _, err := readAll(options, text); err == nil && !strings.HasSuffix(spokenText(tokens), "Allthisissaid,totheend.") {
			t.Fatalf("%q gives %q", text, spokenText(tokens))
		}
	}
}
