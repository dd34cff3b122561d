package construct

import (
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

const (
	emojiStyle = '\uFE0F'
	textStyle  = '\uFE0E'
	keycap     = '\u20E3'
)

// isEmoji knows the pictographs, and what modifies them. Those that stand for a
// sign of arithmetic, a number or a letter are read aloud.
func isEmoji(r rune) bool {
	switch {
	case r < '⌚':
		return false
	case '♭' <= r && r <= '♯', '❛' <= r && r <= '❞', '❶' <= r && r <= '➗', r == '✕', r == '✖':
		return false
	case 0x1F100 <= r && r < 0x1F1E6, 0x1F200 <= r && r < 0x1F300, r == '🟰', r == '🔟', r == '💲':
		return false
	}
	return 0x1F000 <= r && r <= 0x1FAFF || 0x2600 <= r && r <= 0x27BF || 0x2B05 <= r && r <= 0x2B55 ||
		0x23E9 <= r && r <= 0x23FA || 0xE0020 <= r && r <= 0xE007F || r == '⌚' || r == '⌛' || '◻' <= r && r <= '◾'
}

// isEmojiOnRequest knows a symbol, such as an arrow, that is one when it asks to be drawn as one.
func isEmojiOnRequest(r rune) bool {
	return '←' <= r && r <= '⇿' || 0x2300 <= r && r <= 0x23FF || 0x25A0 <= r && r <= 0x25FF ||
		r == '‼' || r == '⁉' || r == 'ℹ' || r == 'Ⓜ' || r == '⤴' || r == '⤵' || r == '〰' || r == '〽'
}

func mayBeEmoji(r rune) bool {
	return r == emojiStyle || r == keycap || isEmoji(r) || isEmojiOnRequest(r)
}

func emoji(c *Context, w window) Found {
	w = w.within(64)
	w.text = w.text[:chars.Whole(w.text)]
	r, size := utf8.DecodeRuneInString(w.text)
	rest, known := w.run(size, func(r rune) bool {
		return isEmoji(r) || r == emojiStyle || r == textStyle || r == chars.ZeroWidthJoiner
	})
	switch {
	case !c.Choices.Skips(reading.Emoji):
		return Found{}
	case r == keycap:
		return mark(Keycap, size)
	case r == emojiStyle:
		return skip(size, reading.Markup, 0)
	case !known:
		return unsure(undecided)
	case !isEmoji(r) && chars.First(rest) != emojiStyle:
		return Found{}
	case '♠' <= r && r <= '♧' && (chars.IsDigit(c.Before) || len(c.Behind.Run) == 1): // the suit of a card
		return Found{}
	}
	return skip(size+len(rest), reading.Emoji, Pictures)
}

// softHyphen reads one, and what PDFium and OCR leave where a line ended inside a word.
func softHyphen(c *Context, w window) Found {
	r, size := utf8.DecodeRuneInString(w.text)
	if r != '¬' {
		return mark(SoftHyphen, size)
	} else if !unicode.IsLetter(c.Before) {
		return Found{}
	}
	return mark(SoftHyphen, beforeSpace(w, size))
}

// terminalCode reads a colour code such as ESC [32m, which comes along when a
// chat program's output is piped.
func terminalCode(c *Context, w window) Found {
	w = w.within(64)
	n := w.startsWith("\x1b[")
	if n <= 0 || c.Format == reading.Literal {
		return unsure(min(n, 0))
	}
	n = w.past(n, "0123456789:;<=>?")
	if last, known := w.peek(n); !known {
		return unsure(undecided)
	} else if chars.IsASCIILetter(last) {
		n++
	}
	return skip(n, reading.Markup, Seam)
}
