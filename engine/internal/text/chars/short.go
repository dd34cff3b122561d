package chars

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/caesura-tts/caesura/engine/internal/lang"
)

// What spelling alone shows of abbreviations and dates, in any script.

// Letters counts a word's characters without their marks. In the scripts of India
// it counts syllables as they are written, so a cluster of consonants is one.
func Letters(word string) (n int) {
	const viramaClass, tatweel = 9, 'ـ'
	for _, r := range word {
		switch {
		case r < 0x0300 || !unicode.IsMark(r) && r != tatweel:
			n++
		case norm.NFC.PropertiesString(string(r)).CCC() == viramaClass && !strings.HasSuffix(word, string(r)):
			n--
		}
	}
	return n
}

// IsDotted knows short runs of letters with full stops between them, as in "t.ex" and "พ.ศ".
func IsDotted(word string) bool {
	const longestPart = 3
	if !strings.Contains(word, ".") || strings.ContainsFunc(word, unicode.IsDigit) {
		return false
	}
	if IsThaiOrLao(Last(word)) {
		return true // The words before it may be joined to it.
	}
	shortest := longestPart
	for part := range strings.SplitSeq(word, ".") {
		if part == "" || Letters(part) > longestPart {
			return false
		}
		shortest = min(shortest, Letters(part))
	}
	return shortest < longestPart
}

// IsDoubledCapital knows a plural initial, as in the Spanish "EE. UU.".
func IsDoubledCapital(word string) bool {
	return len(word) == 2 && word[0] == word[1] && unicode.IsUpper(rune(word[0])) && !IsRoman(word)
}

// IsRoman knows the numerals up to 39.
func IsRoman(word string) bool { return Only(word, "IVX") }

// IsThaiOrLao knows two scripts that use a full stop for little but abbreviations.
func IsThaiOrLao(r rune) bool { return 0x0E01 <= r && r <= 0x0EFF }

// SpelledShort says that the word is too slight to be a whole one in its script.
func (s Shape) SpelledShort(writing *lang.Writing) bool {
	const longest = 4
	letters, last := Letters(s.Core), Last(s.Core)
	switch {
	case IsThaiOrLao(last):
		rest := strings.TrimSuffix(s.Core, string(last))
		return isThaiConsonant(last) && (rest == "" || isThaiConsonant(Last(rest)))
	case 0x0900 <= last && last <= 0x0DFF: // the scripts of India
		return letters == 1 && !writing.ShortVerbs[s.Core]
	case 0x0590 <= last && last <= 0x06FF: // Hebrew and Arabic
		return letters == 1
	}
	return letters <= longest && s.HasLower() && unicode.In(First(s.Core), unicode.Latin, unicode.Cyrillic, unicode.Greek) &&
		!strings.ContainsAny(norm.NFD.String(strings.ToLower(s.Core)), writing.Vowels+Digits+"²³")
}

func isThaiConsonant(r rune) bool { return 'ก' <= r && r <= 'ฮ' || 'ກ' <= r && r <= 'ຮ' }

// InDottedDate knows the full stops of "15. 3. 2024" and "2024. 3. 15.", and the
// last one too unless a capital follows it.
func InDottedDate(before, word, next Shape) bool {
	switch {
	case !word.DatePart():
		return false
	case before.DatePart() && len(word.Core) < len("2024"):
		return !next.Capital() || next.DatePart() || len(before.Core) == len("2024") && next.Numeric()
	}
	// The month may have the rest of the date joined to it, as in "2024. 3.15.".
	month, _, dotted := strings.Cut(next.Core+next.Tail, ".")
	return dotted && next.Lead == "" && !IsRoman(word.Core) && (IsRoman(month) || Only(month, Digits) && (len(month) == 1 || len(month) == 2 && month <= "12"))
}

// DatePart knows a day, a month or a year, with its full stop.
func (s Shape) DatePart() bool {
	number := s.Core[strings.LastIndexFunc(s.Core, func(r rune) bool { return r == '~' || r == '-' || r == '(' })+1:]
	return s.Tail == "." && (IsRoman(number) || Only(number, Digits) && (len(number) <= 2 || len(number) == len("2024")))
}
