package sentences

import (
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
)

// endsByUnicode follows the sentence boundaries of Unicode Standard Annex 29. It
// departs from them to keep abbreviations, and quotations with their speaker, inside
// their sentence.
func (s *Stage) endsByUnicode(c *place, word, next string) bool {
	written := c.word.Core + c.word.Tail
	marked := strings.TrimRightFunc(written, chars.IsCloser)
	last, closers := chars.Last(marked), written[len(marked):]
	cry := strings.ContainsRune("?!？！؟", last)
	switch {
	case last == '…' || strings.HasSuffix(marked, ".."):
		return c.next.Capital()
	case last == ';' || last == greekQuestionMark:
		return unicode.Is(unicode.Greek, chars.Last(strings.TrimRight(c.word.Core, string(greekQuestionMark)))) && !c.next.Lower()
	case !unicode.Is(unicode.Sentence_Terminal, last) && last != tibetanShad:
		return false
	case c.word.Tail == ".":
		context := s.context(word, next)
		return s.segmenter.EndsAtStop(s.Language, &context)
	case c.next.Lower():
		return closers == "" && !cry && last != '.'
	case closers != "":
		return !c.tagsQuotation(cry && strings.ContainsFunc(closers, chars.IsQuote))
	}
	return !cry || !s.dialogue || !caseless(c.next) || !chars.IsDash(chars.First(next))
}

// tagsQuotation says that the next word goes on after a closing mark. With no capitals
// to tell, the words after a quoted question or shout are taken to say who spoke.
func (c *place) tagsQuotation(cry bool) bool {
	return caseless(c.next) && !strings.ContainsFunc(c.next.Lead, chars.IsQuote) &&
		(cry || c.Writing.Role(c.next.Core)&lang.Reporting != 0 || strings.ContainsRune(quotingParticles, chars.First(c.next.Core)))
}

func caseless(word chars.Shape) bool { return unicode.Is(unicode.Lo, chars.First(word.Core)) }

// endsBeforeUnspaced knows the end of a Chinese or Japanese sentence that its last
// character did not show: a narrow mark, or a full stop inside a quotation.
func endsBeforeUnspaced(held string, next rune) bool {
	word := chars.ShapeOf(held)
	if !unicode.In(next, unicode.Han, unicode.Hiragana, unicode.Katakana) || !unicode.In(chars.Last(word.Core), unicode.Han, unicode.Hiragana, unicode.Katakana) {
		return false
	}
	return word.Tail == "．" || chars.Only(word.Tail, "?!") ||
		strings.TrimRightFunc(word.Tail, chars.IsCloser) == "。" && !strings.ContainsRune(quotingParticles, next)
}

// context is the place after the held word.
func (s *Stage) context(word, next string) segment.Context {
	return segment.Context{Opening: s.opening, Count: s.count, Before: s.before, Word: word, Next: next}
}

const (
	greekQuestionMark = '\u037E'
	tibetanShad       = '།'
	// quotingParticles start the Japanese words that lean on a quotation.
	quotingParticles = "とっのをがな"
)
