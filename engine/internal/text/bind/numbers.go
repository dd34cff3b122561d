package bind

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
)

// Numbers keeps breaks out of what a pair of words cannot show: spelled-out
// numbers, ranges, dates with a weekday, and codes read one sign at a time. It
// changes only free junctures, and a longer sentence never frees one again.
func Numbers(s *prosody.Sentence) {
	n := numberFinder{s}
	for i := 0; i < len(s.Words)-1; i++ {
		role := n.role(i)
		if role&lang.Numeral != 0 {
			n.bindNumber(i, role)
		}
		if role&(lang.Numeral|lang.Unit) != 0 {
			n.bindFraction(i)
		}
		if role&(lang.Numeral|lang.Unit|lang.Clock|lang.Month|lang.Weekday) != 0 {
			n.bindRange(i, role)
		}
		if role&lang.Weekday != 0 {
			n.bindDate(i)
		}
		if n.isSign(i, role) {
			n.bindCode(i)
		}
	}
}

type numberFinder struct{ *prosody.Sentence }

// role gives a number in figures the role Numeral too. Outside the sentence
// there are no roles.
func (n numberFinder) role(i int) lang.Role {
	if i < 0 || i >= len(n.Words) {
		return 0
	}
	w := &n.Words[i]
	if !chars.IsASCIILetter(chars.First(w.Core)) && (chars.Shape{Core: strings.TrimPrefix(w.Core, "-")}).Numeric() {
		return lang.Numeral
	}
	writing := n.Language.Writing
	role := writing.Roles[w.Lower]
	if role == 0 && writing.IsCompoundNumeral != nil && writing.IsCompoundNumeral(w.Lower) {
		return lang.Numeral
	}
	return role
}

func (n numberFinder) is(i int, roles lang.Role) bool { return n.role(i)&roles != 0 }

// follows says that word i has one of the roles, and no punctuation before it.
func (n numberFinder) follows(i int, roles lang.Role) bool {
	return i > 0 && n.is(i, roles) && !n.Punctuated(i-1)
}

// constrain sets the free junctures between two words.
func (n numberFinder) constrain(first, last int, constraint prosody.Constraint) {
	for i := first; i < last; i++ {
		if n.Words[i].Constraint == prosody.Free {
			n.Words[i].Constraint = constraint
		}
	}
}

func (n numberFinder) bind(first, last int) { n.constrain(first, last, prosody.Avoid) }

// bindNumber knows "twenty five", "fifty dollars", "hundred and five" and "three
// point one". Pair has judged two numbers in figures.
func (n numberFinder) bindNumber(i int, role lang.Role) {
	spelled := !(chars.Shape{Core: n.Words[i].Core}).Numeric()
	switch {
	case spelled && n.follows(i+1, lang.Numeral|lang.Unit) && !(chars.Shape{Core: n.Words[i+1].Core}).Numeric():
		n.bind(i, i+1)
	case n.follows(i+2, lang.Numeral) && (n.follows(i+1, lang.Point) || role&lang.Scale != 0 && n.follows(i+1, lang.And)):
		n.bind(i, i+2)
	}
}

// bindFraction knows "two and a half" and "an hour and three quarters".
func (n numberFinder) bindFraction(i int) {
	if n.follows(i+1, lang.And) && n.follows(i+3, lang.Fraction) && !n.Punctuated(i+1) &&
		(n.is(i+2, lang.Numeral) || n.Words[i+2].Class == lang.Determiner) {
		n.bind(i, i+3)
	}
}

// bindRange takes the word that may end a range's lower bound.
func (n numberFinder) bindRange(i int, role lang.Role) {
	start := n.startOfQuantity(i)
	if !n.is(start, lang.Numeral|lang.Clock|lang.Month|lang.Weekday) {
		return
	}
	upper := i + 2
	switch {
	case n.MarksAt(i) == prosody.Dash:
		upper = i + 1
	case upper >= len(n.Words) || n.Punctuated(i+1):
		return
	case n.follows(i+1, lang.RangeLink):
	case n.follows(i+1, lang.And) && n.is(start-1, lang.RangeOpener):
	default:
		return
	}
	if role |= n.role(start); formRange(role, n.role(upper), n.Words[i].Core, n.Words[upper].Core) {
		n.bind(start, upper)
	}
}

// startOfQuantity goes back over the likes of "9 a.m.", "two hundred" and "May 3".
func (n numberFinder) startOfQuantity(i int) int {
	const mostWords = 6
	start := i
	for start > i-mostWords && n.is(start-1, lang.Numeral|lang.Month) && !n.Punctuated(start-1) {
		start--
	}
	return start
}

// formRange says whether two bounds are of one kind.
func formRange(lowerRole, upperRole lang.Role, lower, upper string) bool {
	if isYear(lower) && !strings.HasSuffix(lower, "00") && lowerRole&lang.Month == 0 {
		return chars.Only(upper, chars.Digits) && len(upper) == len(lower)
	}
	const timeOrNumber = lang.Numeral | lang.Clock
	return lowerRole&timeOrNumber != 0 && upperRole&timeOrNumber != 0 || lowerRole&upperRole&(lang.Month|lang.Weekday) != 0
}

// bindDate knows "Tuesday, March 3", "Tuesday 3 March" and "Montag, den 3. Mai".
func (n numberFinder) bindDate(i int) {
	day := i + 1
	if n.Words[day].Class == lang.Determiner {
		day++
	}
	if n.MarksAt(i)&^prosody.Comma == 0 &&
		(n.is(day, lang.Month) && n.follows(day+1, lang.Numeral) || n.is(day, lang.Numeral) && n.follows(day+1, lang.Month)) {
		n.bind(i, day+1)
	}
}

// isSign knows one digit, in figures or in letters, and one capital.
func (n numberFinder) isSign(i int, role lang.Role) bool {
	w := &n.Words[i]
	return role&lang.Digit != 0 || len(w.Core) == 1 && (w.Capitalized || chars.IsDigit(rune(w.Core[0])))
}

// bindCode treats alike the junctures among three signs that are punctuated alike.
func (n numberFinder) bindCode(i int) {
	if i+2 >= len(n.Words) || !n.isSign(i+1, n.role(i+1)) || !n.isSign(i+2, n.role(i+2)) || n.MarksAt(i) != n.MarksAt(i+1) {
		return
	}
	switch n.MarksAt(i) {
	case 0, prosody.Comma, prosody.Dash:
		n.bind(i, i+2)
	case prosody.Ellipsis, prosody.Period, prosody.Semicolon:
		n.constrain(i, i+2, prosody.ForceMajor)
	}
}
