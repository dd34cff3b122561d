package lang

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Role is a set of the parts that a word plays in the conventions of writing.
type Role uint32

// The roles.
const (
	Abbreviation Role = 1 << iota // a full stop after it belongs to it
	Numbering                     // an abbreviation before a number: "No. 5"
	Leading                       // an abbreviation that ends no sentence: "e.g."
	Closing                       // an abbreviation that often ends one: "etc."
	Title                         // before a name
	Label                         // before a number or letter: "page 5"
	Month
	Unit        // after a number
	Compass     // the initial of a direction: "N. Main Street"
	Street      // the last word of a street's name
	Schedule    // after a time of day: "5 p.m. Monday"
	Opener      // with a capital it starts a sentence, as function words do
	Adverbial   // an Opener that may also end a sentence: "today"
	Reporting   // goes on after a quotation: "said"
	Coordinator // may follow a suspended hyphen: "pre- and post-war"
	Hyphenated  // keeps its hyphen where a line ends: "well-known"
	Exclaimed   // a name that ends in "!"
	Weekday
	Clock // part of a time of day: "pm", "noon"

	Numeral  // a number in letters
	Digit    // a Numeral from zero to nine
	Scale    // a Numeral that "and" may follow: "hundred"
	Fraction // a Numeral such as "half"
	Point    // between a number and its decimals
	And
	RangeLink   // "3 to 5"
	RangeOpener // "between 3 and 5"

	Credit // an abbreviation before a name that may also be a word: "feat."
)

// LongestTitle is the most words that are kept together as the title of a work.
const LongestTitle = 12

// longestEntry bounds the words that have a role, in bytes.
const longestEntry = 24

// Writing holds the conventions that decide where words and sentences end.
type Writing struct {
	// DottedOrdinals says that "9." may mean "ninth".
	DottedOrdinals bool
	// CapitalNouns says that a capital is no sign of a name or a new sentence.
	CapitalNouns bool
	// Vowels are in lower case. A short word with none is likely an abbreviation.
	Vowels string
	// CapitalPronoun always has a capital, as "I" does.
	CapitalPronoun string
	// StreetEndings end the one-word names of streets that a house number follows.
	StreetEndings []string
	// ShortStreetEnding is the abbreviation among them.
	ShortStreetEnding string
	// DateLink stands between a day and its month, as in "3rd of May".
	DateLink string
	// IsCompoundNumeral, which may be nil, knows the likes of "twenty-five".
	IsCompoundNumeral func(word string) bool
	// Roles is keyed by words in lower case with no final full stop.
	Roles map[string]Role

	// PresentEndings end a verb that tells of an action, as in "*nods*".
	PresentEndings Endings
	// PastEndings and AdverbEndings end words that seldom start a paragraph.
	PastEndings, AdverbEndings Endings
	// PluralEndings may follow an acronym, and OrdinalEndings a number.
	PluralEndings, OrdinalEndings Endings
	// CompoundEnds keep the hyphen before them where a line ends: "user-friendly".
	CompoundEnds WordSet
	// ShortVerbs end sentences, though they are as slight as an abbreviation.
	ShortVerbs WordSet
	// TitleLinks stand inside the title of a work with no capital: "of".
	// TitleCues come before one: "novel". Bodies show that a name is none: "Ministry".
	TitleLinks, TitleCues, Bodies WordSet
	// Works are the nouns that a Credit may follow: "song feat. Drake".
	Works WordSet
	// NameParticles stand inside a name with no capital: "van".
	NameParticles WordSet
	// ExampleOpeners start an aside, as "e.g" does, and ListClosers end a list, as "etc" does.
	ExampleOpeners, ListClosers WordSet
}

// Endings are suffixes. A language may have none of a kind.
type Endings []string

// Trim takes the first ending that fits from a word, in either case.
func (e Endings) Trim(word string) string {
	for _, ending := range e {
		if stem := len(word) - len(ending); stem > 0 && strings.EqualFold(word[stem:], ending) {
			return word[:stem]
		}
	}
	return word
}

// End says whether the word has one of the endings. A doubled one, as in "miss", is part of the stem.
func (e Endings) End(word string) bool {
	stem := e.Trim(word)
	return stem != word && !strings.HasSuffix(stem, word[len(stem):])
}

// IndexRoles turns lists of words, separated by spaces, into Writing.Roles.
func IndexRoles(lists map[Role]string) map[string]Role {
	roles := make(map[string]Role)
	for role, list := range lists {
		for word := range strings.FieldsSeq(list) {
			roles[word] |= role
		}
	}
	return roles
}

// Role looks up a word in any case, without allocating if it is ASCII.
func (w *Writing) Role(word string) Role {
	if len(word) > longestEntry {
		return 0
	}
	var space [longestEntry]byte
	lower := space[:0]
	for _, r := range word {
		if r >= utf8.RuneSelf {
			return w.Roles[Fold(word)]
		}
		lower = append(lower, byte(unicode.ToLower(r)))
	}
	return w.Roles[string(lower)]
}

// IsAbbreviation says whether a full stop after the word, given in lower case,
// belongs to the word.
func (w *Writing) IsAbbreviation(word string) bool {
	return w.Roles[word]&Abbreviation != 0 || IsInitials(word) && !strings.EqualFold(word, w.CapitalPronoun) || w.IsOrdinal(word)
}

// IsAlwaysCapital knows the CapitalPronoun, also in a contraction such as "I'm".
func (w *Writing) IsAlwaysCapital(word string) bool {
	rest, ok := strings.CutPrefix(word, w.CapitalPronoun)
	return ok && w.CapitalPronoun != "" && (rest == "" || rest[0] == '\'' || strings.HasPrefix(rest, "’"))
}

// IsShortStreet knows a word in lower case such as "hauptstr".
func (w *Writing) IsShortStreet(word string) bool {
	return w.ShortStreetEnding != "" && strings.HasSuffix(word, w.ShortStreetEnding)
}

// IsOrdinal says whether a full stop would make the word an ordinal or a date
// with no year, as in "9." and "24.12.".
func (w *Writing) IsOrdinal(word string) bool {
	if !w.DottedOrdinals {
		return false
	}
	day, month, dated := strings.Cut(word, ".")
	return isShortNumber(day) && (!dated || isShortNumber(month))
}

func isShortNumber(word string) bool {
	return word != "" && len(word) <= 2 && strings.Trim(word, "0123456789") == ""
}

// IsInitials knows one letter, and letters with full stops between them, as in
// "U.S.A", "Ph.D" and "J.-P".
func IsInitials(word string) bool {
	run, dotted := 0, false
	for _, r := range word {
		switch {
		case r == '.' && run > 0:
			run, dotted = 0, true
		case r == '-' && dotted && run == 0:
		case run < 2 && (unicode.IsLower(r) || unicode.IsUpper(r)):
			run++
		default:
			return false
		}
	}
	return run == 1
}
