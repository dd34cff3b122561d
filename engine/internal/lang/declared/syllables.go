package declared

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
)

const (
	latinVowels = "àáâãäåæèéêëìíîïòóôõöøùúûüýÿāăąēėęěīįıōőœūůűųơưə"
	// Each vowel of these alphabets is a syllable.
	otherVowels = "аеёиоуыэюяіїєαεηιουωάέήίόύώϊϋაეიოუაեէըիոօ"
	smallKana   = "ぁぃぅぇぉゃゅょァィゥェォャュョ"
	virama      = '\u094D'
	// Lengths are summed in halves, since Arabic and Hebrew write no short vowels
	// and have a syllable for about every two letters.
	half, whole = 1, 2
	// A digit is a number word and often a word for its place.
	digitLength = 2 * whole
)

// counter estimates a word's spoken length from its letters.
type counter struct {
	hiatus        []rune
	silentEndings []string
	han           int
}

func (c counter) syllables(word string) int {
	halves := 0
	var vowelBefore rune
	for _, r := range c.withoutSilentEnding(word) {
		if !isLatinVowel(r) {
			halves, vowelBefore = halves+c.length(r), 0
			continue
		}
		if vowelBefore == 0 || slices.Contains(c.hiatus, vowelBefore) && slices.Contains(c.hiatus, r) {
			halves += whole
		}
		vowelBefore = r
	}
	return max((halves+half)/whole, 1)
}

// pronounce knows no more than the syllables. No model of these languages asks for the rest.
func (c counter) pronounce(word string) lang.Pronunciation {
	syllables := c.syllables(word)
	return lang.Pronunciation{Syllables: syllables, Phones: 2 * syllables, Stress: 1}
}

func (c counter) withoutSilentEnding(word string) string {
	for _, ending := range c.silentEndings {
		if stem, ok := strings.CutSuffix(word, ending); ok {
			return stem
		}
	}
	return word
}

func isLatinVowel(r rune) bool {
	if r < utf8.RuneSelf {
		return r == 'a' || r == 'e' || r == 'i' || r == 'o' || r == 'u' || r == 'y'
	}
	return r < 0x300 && strings.ContainsRune(latinVowels, r) || 0x1EA0 <= r && r <= 0x1EF9
}

// length is that of any character but a Latin vowel. Scripts are told by their
// blocks, since this runs on every letter.
func (c counter) length(r rune) int {
	switch {
	case '0' <= r && r <= '9':
		return digitLength
	case r < 0x370, 0x1E00 <= r && r < 0x3000:
		return 0
	case r < 0x590, 0x10A0 <= r && r < 0x1100:
		if strings.ContainsRune(otherVowels, r) {
			return whole
		}
		return 0
	case 0x4E00 <= r && r < 0xA000:
		return c.han * whole
	case 0xAC00 <= r && r < 0xD7A4:
		return whole
	case r == virama:
		return -whole
	case unicode.IsDigit(r):
		return digitLength
	case !unicode.IsLetter(r), r >= 0x3040 && strings.ContainsRune(smallKana, r):
		return 0
	case r < 0x900, 0xE00 <= r && r < 0x1100:
		return half
	}
	return whole
}
