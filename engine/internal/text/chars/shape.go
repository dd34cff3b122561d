package chars

import (
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/lang"
)

// Shape is a word cut from the punctuation around it.
type Shape struct{ Lead, Core, Tail string }

// ShapeOf takes punctuation that stands alone as a Tail.
func ShapeOf(text string) Shape {
	rest := strings.TrimLeftFunc(text, IsPunctuation)
	if rest == "" {
		return Shape{Tail: text}
	}
	core := strings.TrimRightFunc(rest, IsPunctuation)
	return Shape{Lead: text[:len(text)-len(rest)], Core: core, Tail: rest[len(core):]}
}

// Capital says that the word starts with one.
func (s Shape) Capital() bool { return unicode.IsUpper(First(s.Core)) }

// HasLower says that the word is not all in capitals.
func (s Shape) HasLower() bool { return strings.ContainsFunc(s.Core, unicode.IsLower) }

// Lower says that the word could not start a sentence. "iPhone" and "v2" could.
func (s Shape) Lower() bool {
	return unicode.IsLower(First(s.Core)) && !strings.ContainsFunc(s.Core, unicode.IsUpper) && !strings.ContainsAny(s.Core, Digits)
}

// Numeric knows a number, with or without a sign or a currency before it.
func (s Shape) Numeric() bool {
	return s.Core != "" && !IsASCIILetter(rune(s.Core[0])) && unicode.IsNumber(First(strings.TrimLeft(s.Core, "$€£¥+−±~#")))
}

// Initials knows "K." and "U.S.".
func (s Shape) Initials() bool { return strings.HasPrefix(s.Tail, ".") && lang.IsInitials(s.Core) }

// Class ignores a clitic, as in "We'll".
func (s Shape) Class(language *lang.Language) lang.Class {
	word := lang.Fold(s.Core)
	class := language.Class(word)
	if host, _, ok := strings.Cut(word, "'"); ok && class == lang.Content && len(host) > 1 {
		return language.Class(host)
	}
	return class
}

// Dangles says that a sentence could hardly end in the word.
func (s Shape) Dangles(language *lang.Language) bool {
	if s.Tail != "" {
		return false
	}
	class := s.Class(language)
	return class != lang.Content && class != lang.Pronoun && class != lang.General
}

// Inflected knows an adverb or a past form by its ending.
func (s Shape) Inflected(language *lang.Language) bool {
	return language.Writing.AdverbEndings.End(s.Core) || language.Writing.PastEndings.End(s.Core)
}

// Opens says whether the word's capital can only be that of a new sentence. In
// text that is all capitals, fewer words say so.
func (s Shape) Opens(language *lang.Language, allCapitals bool) bool {
	if !s.Capital() || s.Initials() || !allCapitals && len(s.Core) > 1 && !s.HasLower() && !language.Writing.IsAlwaysCapital(s.Core) {
		return false
	}
	host, _, _ := strings.Cut(strings.ReplaceAll(s.Core, "’", "'"), "'")
	if role := language.Writing.Role(host); role&(lang.Opener|lang.Month) != 0 {
		return role&lang.Opener != 0
	}
	class := s.Class(language)
	if allCapitals {
		return class == lang.Pronoun || class == lang.Determiner
	}
	return class != lang.Content
}

// IsLowerWord allows apostrophes and hyphens.
func IsLowerWord(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsLower(r) && !strings.ContainsRune("'’-", r) })
}

// IsAddress knows those of the web and of mail.
func IsAddress(text string) bool {
	return strings.Contains(text, "://") || strings.Contains(text, "www.") || strings.IndexByte(text, '@') > 0
}

// ReadOneByOne knows two digits of a code such as "4. 8. 1.", neither of which
// numbers an item of a list.
func ReadOneByOne(word, next string) bool {
	dottedDigit := func(text string) bool { return len(text) == 2 && IsDigit(rune(text[0])) && text[1] == '.' }
	return dottedDigit(word) && dottedDigit(next)
}

// WithoutCitations takes marks such as "[3][4]", where they are spoken, from the end of a word.
func WithoutCitations(text string) string {
	for strings.HasSuffix(text, "]") {
		rest, ok := strings.CutSuffix(strings.TrimRight(text[:len(text)-1], Digits), "[")
		if !ok || len(rest) == len(text)-len("[]") {
			break
		}
		text = strings.TrimRight(rest, " ")
	}
	return text
}

// LooksAbbreviated guesses, in a language with no list, whether a full stop
// belongs to the word before it.
func (s Shape) LooksAbbreviated(language *lang.Language, next Shape) bool {
	const longest = 4 // characters
	switch {
	case s.Tail != ".":
		return false
	case language.Writing.Role(s.Core)&lang.Abbreviation != 0, IsDotted(s.Core), s.SpelledShort(language.Writing):
		return true
	case s.Capital() && (Letters(s.Core) == 1 || IsDoubledCapital(s.Core)):
		return true
	case Letters(s.Core) > longest:
		return false
	case s.Numeric(): // an ordinal
		return next.Lower()
	}
	return s.HasLower() && (next.Lower() || next.Numeric())
}
