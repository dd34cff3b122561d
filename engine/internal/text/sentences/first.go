package sentences

import (
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
)

// endsFirstOfChat ends a chat turn's first sentence at the space after its full stop
// or, if the word may be an abbreviation, at a capital. A listener is waiting for
// that sentence, and a model starts each of its own with care.
func (s *Stage) endsFirstOfChat(held string, next rune) bool {
	capital := unicode.IsUpper(next)
	if s.Format != reading.Chat || s.begun || next != ' ' && !capital || s.numberBefore(held, "") {
		return false
	}
	word := chars.ShapeOf(held)
	if s.segmenter == nil || inOtherScript(word) {
		return capital && word.Tail == "." && !word.Numeric() && !word.LooksAbbreviated(s.Language, chars.ShapeOf("Any"))
	}
	return s.segmenter.EndsUnseen(s.Language, segment.Context{Opening: s.opening, Count: s.count, Before: s.before, Word: held}, capital)
}
