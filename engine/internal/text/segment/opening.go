package segment

import (
	"strings"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
)

// EndsUnseen judges a full stop without the word after it, of which it may know that
// it has a capital. It is for text that is written in whole sentences, where only an
// abbreviation's full stop ends none.
func (m *Model) EndsUnseen(language *lang.Language, c Context, capital bool) bool {
	c.Next = "Any"
	p, possible := Analyze(language, m.lexicon, &c)
	switch {
	case !possible:
		return false
	case p.mark == spacedStop: // "10%." or "(two)."
		return strings.Count(p.word.tail, ".") == 1 && !strings.Contains(p.word.tail, " ")
	case p.mark != fullStop:
		return p.mark == threeDots && capital
	}
	short := utf8.RuneCountInString(p.word.folded) <= longestAbbreviation
	switch p.wordKind() {
	case plainNumber:
		return !p.NumbersItem() && !language.Writing.DottedOrdinals
	case plainWord:
		mayAbbreviate := short && (p.word.role&(lang.Numbering|lang.Unit|lang.Abbreviation) != 0 || p.before.numeric())
		return !mayAbbreviate || capital && (p.word.lower() || !p.before.numeric()) // not "77 Mass. Ave."
	case rareShortWord:
		return capital && !p.before.numeric()
	default:
		return false
	}
}
