package chars

import (
	"strings"
	"testing"
	"unicode"
)

func TestTheShortCutsAgreeWithUnicode(t *testing.T) {
	for r := range rune(0x10000) {
		unspaced := r == 'ー' || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Tibetan)
		if IsSpace(r) != (unicode.IsControl(r) || unicode.IsSpace(r)) || IsUnspaced(r) != unspaced || IsInvisible(r) != strings.ContainsRune(Invisibles, r) ||
			IsAlphanumeric(r) != unicode.In(r, unicode.L, unicode.N, unicode.M) || IsDoubleQuote(r) != strings.ContainsRune(DoubleQuotes, r) {
			t.Errorf("%U is misjudged", r)
		}
	}
}

func TestShapeOf(t *testing.T) {
	for text, want := range map[string]Shape{
		`("U.S.").`: {`("`, "U.S", `.").`}, "「港」。": {"「", "港", "」。"}, "5%,": {"", "5%", ","}, "?!": {"", "", "?!"},
	} {
		if got := ShapeOf(text); got != want {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}
