package words

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
)

// A script with no spaces is cut as its characters come. Its language may know
// where words start. If not, it is cut into short units, which package bind keeps
// together, so that only a cap on length parts them.

const (
	// longestUnit is the number of letters after which a unit ends at the next
	// grapheme boundary, and longestWord the same for a language's own words.
	longestUnit = 6
	longestWord = 32

	leadingVowels = "เแโใไເແໂໃໄ"
	// syllableEnds close a Thai, Lao or Tibetan syllable, or mark a word's end.
	syllableEnds = "ะำๆະຳໆ་\u200B"
	// nonStarters are letters that lean on the one before them.
	nonStarters = "ะาำๅๆฯະາຳໆៗーゝゞヽヾ々ぁぃぅぇぉっゃゅょァィゥェォッャュョ"
)

// cutter goes through a run that holds such a script, or a pause that needs no space.
type cutter struct {
	active  bool
	checked int // the place that is to be judged next
	letters int // since the last cut
	script  script
	left    rune
	// worded says that more than a number has come since the last pause.
	worded bool
	// before ends in the known characters before the place.
	before, after [lang.CutContext]rune
	known         int
}

type script uint8

const (
	spacedScript script = iota
	unspacedScript
	afterPause
)

// cutUnspaced takes from the run each word whose end is now known. At a stop, the
// text ahead has no bearing on the words before it.
func (s *Stage) cutUnspaced(stop bool) {
	r, c := &s.run, &s.run.cutter
	for c.checked < r.end() {
		ahead := r.text[c.checked-r.from:]
		cut, known := c.judge(s.Language, ahead, stop)
		if !known {
			return
		}
		right, size := utf8.DecodeRune(ahead)
		if cut && r.mayCut(c.checked) {
			s.take(c.checked - r.from)
			if c.letters = 0; chars.IsUnspaced(right) && !chars.IsAlphanumeric(c.left) {
				s.releaseBefore(right)
			}
		}
		c.pass(right, size)
	}
	if chars.IsWideStop(r.last()) {
		s.take(len(r.text))
		c.letters, c.known = 0, 0
		s.releaseBefore(0)
	}
}

func (c *cutter) pass(r rune, size int) {
	c.checked += size
	copy(c.before[:], c.before[1:])
	c.before[len(c.before)-1], c.known = r, min(c.known+1, len(c.before))
	if r < 0x180B || !unicode.Is(unicode.Variation_Selector, r) {
		c.left = r
	}
	letter := chars.IsAlphanumeric(r)
	if letter {
		c.letters++
		c.worded = c.worded || !isNumeral(r)
	}
	switch {
	case r == '.' && c.known > 1 && chars.IsThaiOrLao(c.before[len(c.before)-2]): // an abbreviation's
	case chars.IsForeignPause(r), c.script == unspacedScript && strings.ContainsRune(",.;:!?", r):
		c.script, c.worded = afterPause, false
	case chars.IsUnspaced(r):
		c.script = unspacedScript
	case letter || chars.IsOpening(r) || r == '“':
		c.script = spacedScript
	}
}

// judge says whether a word starts with the text ahead, if enough of it has come.
func (c *cutter) judge(language *lang.Language, ahead []byte, stop bool) (cut, known bool) {
	right, _ := utf8.DecodeRune(ahead)
	opening := !chars.IsAlphanumeric(right) && (chars.IsOpening(right) || right == '“')
	if c.script == afterPause {
		return opening || chars.IsAlphanumeric(right) && (c.known < 2 || !joins(c.before[len(c.before)-2], c.left, right)), true
	}
	if c.left == '.' && c.script == unspacedScript || !c.worded && isNumeral(c.left) && isNumeral(right) {
		return false, true // inside "พ.ศ." or "十二、"
	}
	if c.letters > 0 && !c.worded && strings.ContainsRune(".)）", c.left) && chars.IsUnspaced(right) && mayStartWord(right) {
		return true, true // after an item's number
	}
	if c.letters == 0 || !chars.IsUnspaced(c.left) && !chars.IsUnspaced(right) || !mayEndWord(c.left) || !opening && !mayStartWord(right) {
		return false, true
	}
	after := c.after[:0]
	for len(ahead) > 0 && len(after) < len(c.after) {
		r, size := utf8.DecodeRune(ahead)
		after, ahead = append(after, r), ahead[size:]
	}
	switch {
	case !stop && (opening && len(after) < 2 || language.StartsWord != nil && len(after) < len(c.after)):
		return false, false
	case opening && (len(after) < 2 || !chars.IsAlphanumeric(after[1])):
		return false, true
	case language.StartsWord != nil:
		return c.letters >= longestWord || language.StartsWord(c.before[len(c.before)-c.known:], after), true
	}
	return c.letters >= longestUnit || startsUnit(c.left, right), true
}

// joins knows a mark inside a number, a time or a name such as "Ｎｏ．１".
func joins(left, mark, right rune) bool {
	if unicode.IsDigit(left) && unicode.IsDigit(right) {
		return strings.ContainsRune("，．：،", mark)
	}
	return mark == '．' && unicode.Is(unicode.Latin, left) && !chars.IsUnspaced(right)
}

func isNumeral(r rune) bool { return unicode.IsDigit(r) || strings.ContainsRune(chars.HanDigits, r) }

func mayEndWord(left rune) bool {
	const viramaClass = 9 // A virama stacks the next consonant.
	if unicode.Is(unicode.Han, left) {
		return true
	}
	return !chars.IsOpening(left) && left != '“' && left != '‘' && left != chars.ZeroWidthJoiner && !unicode.IsDigit(left) &&
		!strings.ContainsRune(leadingVowels, left) && (!unicode.IsMark(left) || norm.NFC.PropertiesString(string(left)).CCC() != viramaClass)
}

func mayStartWord(right rune) bool {
	return 0x4E00 <= right && right <= 0x9FFF || chars.IsAlphanumeric(right) && !unicode.IsMark(right) && !strings.ContainsRune(nonStarters, right)
}

func startsUnit(left, right rune) bool {
	if unicode.Is(unicode.Hiragana, right) {
		return false // an ending or a particle
	}
	return unicode.In(left, unicode.Han, unicode.Hiragana) || unicode.Is(unicode.Han, right) || chars.IsUnspaced(left) != chars.IsUnspaced(right) ||
		strings.ContainsRune(syllableEnds, left) || strings.ContainsRune(leadingVowels, right)
}
