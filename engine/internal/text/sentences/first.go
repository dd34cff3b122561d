package sentences

import (
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// endsFirstOfChat ends a chat turn's first sentence at the space after its full stop
// or, if the word may be an abbreviation, at a capital. A listener is waiting for
// that sentence, and a model starts each of its own with care.
func (s *Stage) endsFirstOfChat(held string, next rune) bool {
	capital := unicode.IsUpper(next)
	if s.Format != reading.Chat || s.begun || next != ' ' && !capital || s.numberBefore(held, "") || s.mayCredit(chars.ShapeOf(held)) {
		return false
	}
	word := chars.ShapeOf(held)
	if s.byUnicode() {
		return word.Tail == "." && s.segmenter.IsPlainWord(s.Language, s.context(held, ""), capital)
	}
	if inOtherScript(word) {
		return capital && word.Tail == "." && !word.Numeric() && !word.LooksAbbreviated(s.Language, chars.ShapeOf("Any"))
	}
	return s.segmenter.EndsUnseen(s.Language, s.context(held, ""), capital)
}
