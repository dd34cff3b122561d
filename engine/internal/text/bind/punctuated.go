package bind

import (
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
)

// Live text is cut at punctuation as soon as the next
// word is there, so these junctures cannot wait for Numbers.

// boundAtDash knows "$20 - $35", "9 am - 5 pm" and "Monday - Friday".
func boundAtDash(w *lang.Writing, a, b chars.Shape) bool {
	lower, upper := roleOrNumeral(w, a), roleOrNumeral(w, b)
	if lower&lang.Unit != 0 && (lower&lang.Abbreviation != 0 || len(a.Core) <= len("kg") || !chars.IsAlphanumeric(chars.First(a.Core))) {
		lower |= lang.Numeral
	}
	if lower&lang.Month != 0 && b.Numeric() && isDay(w, b.Core) { // "3 May - 5 June"
		return true
	}
	if isYear(a.Core) && len(b.Core) == 2 && chars.Only(b.Core, chars.Digits) { // "1914 - 18"
		return b.Core > a.Core[2:]
	}
	if a.Numeric() && isDay(w, a.Core) { // "May 3 - June 5"
		lower |= lang.Month
	}
	return formRange(lower, upper, a.Core, b.Core)
}

// boundAtComma knows "March 3, 2024", "Tuesday, March" and "4, 8,".
func boundAtComma(w *lang.Writing, a, b chars.Shape) bool {
	role := w.Role(a.Core)
	if role&lang.Weekday != 0 {
		return b.Capital() && w.Role(b.Core)&lang.Month != 0 || isDay(w, b.Core) && (!chars.Only(b.Core, chars.Digits) || w.DottedOrdinals && b.Tail == ".")
	}
	if b.Tail != "" && (isOneDigit(a.Core) && isOneDigit(b.Core) || role&w.Role(b.Core)&lang.Digit != 0) {
		return true
	}
	return isDay(w, a.Core) && isYear(b.Core)
}

func roleOrNumeral(w *lang.Writing, s chars.Shape) lang.Role {
	if s.Numeric() {
		return lang.Numeral
	}
	return w.Role(s.Core)
}

func isOneDigit(word string) bool { return len(word) == 1 && chars.IsDigit(rune(word[0])) }

// leans says that one of two words would make a chunk too slight to stand alone,
// though punctuation parts it from the other: "Commission (SEC)", "(e.g., Git",
// "(JIT) compiler", "Java, etc." and "main() runs".
func leans(language *lang.Language, word, next string) bool {
	if last := word[len(word)-1]; next[0] != '(' && word[0] != '(' && last != ',' && last != ')' {
		return false
	}
	a, b, w := chars.ShapeOf(word), chars.ShapeOf(next), language.Writing
	switch {
	case a.Core == "" || b.Core == "":
		return false
	case b.Lead == "(" && strings.HasPrefix(b.Tail, ")"):
		return a.Tail == "" && isAcronym(w, b.Core)
	case a.Lead == "(" && a.Tail == ")" && isAcronym(w, a.Core) && !a.Numeric():
		return b.Lead == "" && b.Class(language) == lang.Content && chars.IsAlphanumeric(chars.First(b.Core)) && !b.Inflected(language)
	case a.Lead == "(" && w.ExampleOpeners[strings.ToLower(a.Core)]:
		return true
	}
	return a.Tail == "," && w.ListClosers[b.Core] || a.Tail == "()"
}

func isAcronym(w *lang.Writing, word string) bool {
	return !chars.Shape{Core: w.PluralEndings.Trim(word)}.HasLower() && !unicode.Is(unicode.Lo, chars.First(word))
}
