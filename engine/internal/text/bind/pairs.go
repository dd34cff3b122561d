package bind

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
)

// Pair says whether two neighbouring words, as written, belong to one name,
// date, address or quantity, so that a break between them is to be avoided.
func Pair(language *lang.Language, word, next string) bool {
	if word == "" || next == "" {
		return false
	}
	// Nearly all pairs are two ordinary words, one of them in lower case.
	if first, last, following := word[0], rune(word[len(word)-1]), next[0]; chars.IsASCIILetter(rune(first)) && chars.IsASCIILetter(rune(following)) {
		if chars.IsASCIILetter(last) && (following >= 'a' || first >= 'a' && word != language.Writing.DateLink) {
			return false
		}
	}
	a, b := chars.ShapeOf(word), chars.ShapeOf(next)
	if a.Core == "" || b.Core == "" || b.Lead != "" && (b.Lead != "(" || !isAreaCode(b)) {
		return false
	}
	if segment.Unlisted(language) && a.LooksAbbreviated(language, b) {
		return true
	}
	switch a.Tail {
	case "":
		return boundBare(language, a, b)
	case ".":
		return boundAbbreviation(language, a, b)
	case ",", ".,":
		return boundAtComma(language.Writing, a, b)
	case ")":
		return isAreaCode(a) && b.Numeric()
	case "-": // "pre- and post-war"
		return b.Lower() || a.Numeric() && b.Numeric()
	case " -", " –", "–", " —", " --", ". -", ". –", ".–":
		return boundAtDash(language.Writing, a, b)
	}
	return false
}

func boundBare(language *lang.Language, a, b chars.Shape) bool {
	w := language.Writing
	role, nextRole := w.Role(a.Core), w.Role(b.Core)
	switch {
	case a.Numeric():
		return nextRole&(lang.Unit|lang.Month) != 0 || boundNumber(language, a, b)
	case b.Numeric():
		postcode := len(a.Core) == 2 && !a.HasLower() && isPostcode(b.Core)
		return role&(lang.Month|lang.Label) != 0 || postcode || isStreet(w, a.Core)
	case strings.EqualFold(a.Core, w.DateLink):
		return nextRole&lang.Month != 0
	case nextRole&lang.Unit != 0 && b.Initials() && len(b.Core) > 1: // "nine a.m."
		return true
	case !a.Capital() || !b.Capital():
		return false
	case b.Initials():
		return a.Class(language) == lang.Content
	case role&lang.Title != 0:
		return b.Class(language) == lang.Content
	case !b.HasLower() && len(b.Core) <= len("place"): // in capitals, "TOOK PLACE" is no street
		return false
	}
	return nextRole&lang.Street != 0 && (nextRole&lang.Title == 0 || b.Tail != ".") && a.Class(language) == lang.Content
}

// boundNumber knows what follows a number in a longer number, a date or an address.
func boundNumber(language *lang.Language, a, b chars.Shape) bool {
	switch {
	case b.Numeric():
		return !isYear(a.Core) || !b.HasLower() && len(b.Core) == len(a.Core)
	case strings.EqualFold(b.Core, language.Writing.DateLink):
		return isDay(language.Writing, a.Core) && !chars.Only(a.Core, chars.Digits)
	case !b.Capital() || b.Class(language) != lang.Content:
		return false
	case language.Writing.CapitalNouns:
		return isPostcode(a.Core)
	}
	house := strings.TrimRight(a.Core, "ABab")
	return chars.Only(house, chars.Digits) && !isYear(house) || isYear(house) && strings.HasSuffix(house, "00")
}

func boundAbbreviation(language *lang.Language, a, b chars.Shape) bool {
	w := language.Writing
	role := w.Role(a.Core)
	switch {
	case b.Numeric():
		return role&lang.Numbering != 0 || role&lang.Abbreviation != 0 && role&lang.Month != 0 ||
			w.IsOrdinal(a.Core) || w.IsShortStreet(lang.Fold(a.Core))
	case role&lang.Credit != 0 && b.Capital():
		return true
	case role&lang.Title != 0 && role&lang.Abbreviation != 0:
		return role&(lang.Street|lang.Unit) == 0 || b.Capital() && b.Class(language) == lang.Content
	case b.Opens(language, !b.HasLower()):
		return false
	case w.IsOrdinal(a.Core):
		return b.Capital() || b.Class(language) == lang.Content
	case lang.IsInitials(a.Core):
		return b.Initials() || a.Capital() && b.Capital() && b.Class(language) == lang.Content || w.Role(b.Core)&lang.Schedule != 0
	}
	return role&lang.Abbreviation != 0 && role&lang.Unit != 0 && w.Role(b.Core)&lang.Unit != 0
}

func isDay(w *lang.Writing, word string) bool {
	number := w.OrdinalEndings.Trim(word)
	return chars.Only(number, chars.Digits) && (len(number) == 1 || len(number) == 2 && number <= "31")
}

func isYear(word string) bool {
	return len(word) == 4 && chars.Only(word, chars.Digits) && "1000" < word && word < "2100"
}

func isPostcode(word string) bool {
	code, _, _ := strings.Cut(word, "-")
	return len(code) == 5 && chars.Only(code, chars.Digits)
}

func isAreaCode(s chars.Shape) bool {
	return s.Lead == "(" && len(s.Core) >= 3 && chars.Only(s.Core, chars.Digits) && !isYear(s.Core)
}

// isStreet knows a one-word name of a street by its ending.
func isStreet(w *lang.Writing, word string) bool {
	for _, ending := range w.StreetEndings {
		if len(word) >= len(ending) && strings.EqualFold(word[len(word)-len(ending):], ending) {
			return true
		}
	}
	return false
}
