// Package chars classifies characters, and the shapes of words as they are written.
package chars

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// Sets of characters.
const (
	Digits       = "0123456789"
	HanDigits    = "一二三四五六七八九十"
	Bullets      = "•‣⁃◦▪●·"
	DoubleQuotes = "\"“”„«»"
	Invisibles   = "\uFEFF\u200B\u200E\u200F\u2060"
	// WideStops end a Chinese or Japanese sentence.
	WideStops = "。！？"
	// ForeignStops end a sentence whatever follows.
	ForeignStops = WideStops + "．।॥۔؟։።။។"
	// ForeignPauses need no space after them.
	ForeignPauses = ForeignStops + "，、；：،؛၊"
	// Pauses part two words that a tag stands between.
	Pauses = ".,;:!?…—―" + ForeignPauses
)

// Single characters.
const (
	ParagraphSeparator = '\u2029'
	ZeroWidthJoiner    = '\u200D'
)

// IsLineEnd includes the form feed.
func IsLineEnd(r rune) bool {
	return '\n' <= r && r <= '\r' || r == '\u0085' || r == '\u2028' || r == ParagraphSeparator
}

// IsSpace counts control characters, which nobody can say.
func IsSpace(r rune) bool {
	if r <= 0xA0 {
		return r <= ' ' || r >= 0x7F
	}
	return r >= 0x1680 && r <= 0x3000 && unicode.IsSpace(r)
}

// IsInvisible knows the characters of no width that mean nothing at a word's edge.
func IsInvisible(r rune) bool {
	return r == '\uFEFF' || r >= '\u200B' && r <= '\u2060' && strings.ContainsRune(Invisibles, r)
}

// IsDigit knows the ASCII digits.
func IsDigit(r rune) bool { return '0' <= r && r <= '9' }

// IsASCIILetter knows both cases.
func IsASCIILetter(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' }

// IsAlphanumeric counts combining marks.
func IsAlphanumeric(r rune) bool {
	if r < utf8.RuneSelf {
		return IsASCIILetter(r) || IsDigit(r)
	}
	return isCommonUnspaced(r) || unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}

// IsPunctuation leaves out the symbols that are read aloud, such as "&" and "%".
func IsPunctuation(r rune) bool {
	if r < utf8.RuneSelf {
		return asciiPunctuation[r]
	}
	return !IsAlphanumeric(r) && (prosody.MarksOf(string(r)) != 0 || IsOpening(r) || IsClosing(r) || IsBullet(r) || IsForeignPause(r))
}

var asciiPunctuation = func() (table [utf8.RuneSelf]bool) {
	for r := range rune(utf8.RuneSelf) {
		table[r] = r == ' ' || prosody.MarksOf(string(r)) != 0
	}
	return table
}()

// IsForeignPause knows the ForeignPauses.
func IsForeignPause(r rune) bool {
	return r >= 0x0589 && !isCommonUnspaced(r) && strings.ContainsRune(ForeignPauses, r)
}

// IsWideStop knows the WideStops.
func IsWideStop(r rune) bool { return r == '。' || r == '！' || r == '？' }

// IsOpening knows opening brackets, and the marks that open a Spanish sentence.
func IsOpening(r rune) bool { return unicode.Is(unicode.Ps, r) || r == '¿' || r == '¡' }

// IsClosing knows closing brackets.
func IsClosing(r rune) bool { return unicode.Is(unicode.Pe, r) }

// IsCloser knows what may follow the mark that ends a sentence.
func IsCloser(r rune) bool {
	if r < utf8.RuneSelf {
		return strings.ContainsRune(` "')]}`, r)
	}
	return unicode.In(r, unicode.Pe, unicode.Pf, unicode.Pi)
}

// IsBullet knows the Bullets.
func IsBullet(r rune) bool { return r >= utf8.RuneSelf && strings.ContainsRune(Bullets, r) }

// IsDoubleQuote knows the DoubleQuotes.
func IsDoubleQuote(r rune) bool {
	return r == '"' || r >= '«' && r <= '„' && strings.ContainsRune(DoubleQuotes, r)
}

// IsQuote knows double and single quotation marks.
func IsQuote(r rune) bool {
	return IsDoubleQuote(r) || strings.ContainsRune("'‘’‚「」『』", r)
}

// IsDash counts the hyphen.
func IsDash(r rune) bool { return r == '-' || '–' <= r && r <= '―' }

// IsUnspaced knows the scripts that put no space between words.
func IsUnspaced(r rune) bool {
	return r >= 0x0E00 && (isCommonUnspaced(r) || unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana,
		unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Tibetan))
}

// isCommonUnspaced spares most Chinese and Japanese letters a search in Unicode's tables.
func isCommonUnspaced(r rune) bool {
	return 0x4E00 <= r && r <= 0x9FFF || 'ぁ' <= r && r <= 'ゖ' || 'ァ' <= r && r <= 'ヺ' || r == 'ー'
}

// First is utf8.RuneError for empty text.
func First(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return r
}

// Last is utf8.RuneError for empty text.
func Last(text string) rune {
	r, _ := utf8.DecodeLastRuneInString(text)
	return r
}

// Only says that text has some of the characters and no others.
func Only(text, characters string) bool { return text != "" && strings.Trim(text, characters) == "" }

// RunLength counts the copies of text's first byte that it starts with.
func RunLength(text string) int {
	n := 1
	for n < len(text) && text[n] == text[0] {
		n++
	}
	return n
}

// Head bounds a search in a word, which keeps time linear.
func Head(text string) string { return text[:min(len(text), 256)] }

// OneLine turns each run of spaces into one, and leaves none at the ends.
func OneLine(text string) string { return strings.Join(strings.FieldsFunc(text, IsSpace), " ") }

// Whole is the length of text without an incomplete last character.
func Whole(text string) int {
	for i := len(text) - 1; i >= 0 && i > len(text)-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) {
			if !utf8.FullRuneInString(text[i:]) {
				return i
			}
			break
		}
	}
	return len(text)
}
