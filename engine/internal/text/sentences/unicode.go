package sentences

import (
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
)

// endsByUnicode follows the sentence boundaries of Unicode Standard Annex 29. It
// departs from them to keep abbreviations and quotations inside their sentence.
func (c *place) endsByUnicode() bool {
	written := c.word.Core + c.word.Tail
	marked := strings.TrimRightFunc(written, chars.IsCloser)
	last, quoted := chars.Last(marked), len(marked) < len(written)
	switch {
	case last == '…' || strings.HasSuffix(marked, ".."):
		return c.next.Capital()
	case last == ';' || last == greekQuestionMark:
		return unicode.Is(unicode.Greek, chars.Last(strings.TrimRight(c.word.Core, string(greekQuestionMark))))
	case !unicode.Is(unicode.Sentence_Terminal, last) && last != tibetanShad:
		return false
	case quoted:
		return !c.next.Lower() && !unicode.Is(unicode.Hiragana, chars.First(c.next.Core))
	case last == '.':
		return !c.next.Lower() && !c.word.LooksAbbreviated(c.Language, c.next)
	}
	return true
}

const (
	greekQuestionMark = '\u037E'
	tibetanShad       = '།'
)
