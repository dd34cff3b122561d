package sentences

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// list follows numbered and bulleted items.
type list struct {
	last       itemNumber
	multiline  bool // items start lines, so a number inside a line starts none
	inItem     bool
	numberHeld bool // the held word's sentence starts with an item's number
}

// itemNumber is a label such as "2.", "2)", "(b)" or "iv.".
type itemNumber struct {
	value  int
	series byte // '1', 'a', 'A', 'i' or 'I'
	style  string
}

var romanNumbers = strings.Fields("i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx")

// parseItemNumber knows "(b)" and "iv." only at the start of a line. Elsewhere
// they are part of a sentence. The last item's number tells "i." after "h." from one.
func parseItemNumber(text string, startsLine bool, last itemNumber) (itemNumber, bool) {
	label := strings.TrimRight(text, ".)")
	n := itemNumber{style: text[len(label):]}
	if n.style != "." && n.style != ")" && n.style != ".)" || len(label) > len("(xviii") {
		return n, false
	}
	if inner, ok := strings.CutPrefix(label, "("); ok && startsLine && n.style == ")" {
		label, n.style = inner, "()"
	}
	roman := 1 + slices.Index(romanNumbers, strings.ToLower(label))
	switch {
	case startsLine && roman > 0 && (len(label) > 1 || label[0] != last.series+byte(last.value) && (roman == 1 || last.series|0x20 == 'i')):
		n.value, n.series = roman, 'I'|label[0]&0x20
		return n, label == strings.ToLower(label) || label == strings.ToUpper(label)
	case chars.Only(label, chars.Digits) && len(label) <= 3:
		n.value, _ = strconv.Atoi(label)
		n.series = '1'
	case len(label) == 1 && chars.IsASCIILetter(rune(label[0])):
		n.series = 'A' | label[0]&0x20
		n.value = int(label[0]-n.series) + 1
	default:
		return n, false
	}
	return n, true
}

// parseWideItemNumber knows the labels of Chinese and Japanese, such as "1、",
// "２．", "（3）" and "四、".
func parseWideItemNumber(text string) (itemNumber, bool) {
	if len(text) > len("（二十一）") || !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxLatin1 }) {
		return itemNumber{}, false
	}
	opened := strings.TrimLeft(text, "（(")
	label := strings.TrimRight(opened, "、．.）)")
	n := itemNumber{series: '1', style: opened[len(label):]}
	if chars.Only(label, chars.HanDigits) {
		n.series = 'H'
	} else if !chars.Only(label, chars.Digits+"０１２３４５６７８９") || utf8.RuneCountInString(label) > 2 {
		return n, false
	}
	for _, r := range label {
		switch {
		case r == '十':
			n.value = max(n.value, 1) * 10
		case n.series == 'H':
			n.value += 1 + strings.IndexRune(chars.HanDigits, r)/len("一")
		default:
			n.value = 10*n.value + int(r&0xF) // Both kinds of digit end in their value.
		}
	}
	return n, n.style != ""
}

// numbersItem says whether the next word is the number of a list item, and
// remembers it if so.
func (s *Stage) numbersItem(held string, gap *words.Gap, next *words.Word) bool {
	text := strings.TrimLeftFunc(next.Text[next.Marks:], chars.IsBullet)
	n, wide := parseWideItemNumber(text)
	ok := wide
	if !wide {
		n, ok = parseItemNumber(text, gap.NewLine || held == "", s.list.last)
	}
	if !ok || next.Fenced {
		return false
	}
	l, word := &s.list, chars.ShapeOf(held)
	follows := n == itemNumber{l.last.value + 1, l.last.series, l.last.style}
	if !gap.NewLine && chars.ReadOneByOne(held, text) && (!follows || s.count == 1) {
		return false
	}
	if !gap.NewLine && s.byUnicode() && word.DatePart() && word.Numeric() && n.style == "." {
		return false
	}
	role := s.Language.Writing.Role(word.Core)
	paused := strings.ContainsAny(word.Tail, ".!?:：；") && (word.Tail != "." || role&(lang.Abbreviation|lang.Numbering) == 0 && !word.Initials())
	awaited := word.Dangles(s.Language) || word.Tail == "" && role&(lang.Label|lang.Month) != 0
	plain := n.series == '1' || n.series|0x20 == 'i' || n.style == "()" // It is no initial.
	switch {
	case wide: // "1、" also counts things off inside a clause.
		ok = held == "" || gap.NewLine || gap.Boundary >= reading.Sentence || strings.ContainsAny(word.Tail, chars.WideStops) ||
			(n.value == 1 || follows) && strings.ContainsAny(word.Tail, "：；:;") || follows && gap.Space
	case strings.ContainsAny(word.Tail, chars.WideStops):
		ok = plain || n.value == 1 || follows
	case held == "" || gap.Boundary >= reading.Sentence:
		ok = plain || n.value == 1 || follows
	case gap.NewLine:
		ok = follows || plain && (paused || l.inItem || n.value == 1 && !awaited) || n.value == 1 && paused
	case n.series == 'A' && n.style == ".": // an initial
		ok = false
	default:
		ok = follows && !l.multiline && !awaited && s.count > 1 && (paused || word.Tail == "") ||
			n.value == 1 && paused && (n.style != "." || !s.Language.Writing.DottedOrdinals)
	}
	if ok {
		l.last, l.multiline = n, gap.NewLine && (follows || held != "")
	}
	return ok
}

// numberBefore says that the held word is the number of the item that next begins.
func (s *Stage) numberBefore(held, next string) bool {
	return s.count == 1 && s.list.numberHeld && !chars.ReadOneByOne(held, next)
}

// follow notes the juncture before the next word.
func (l *list) follow(g *words.Gap, found reading.Boundary, numbered bool) {
	if found >= reading.Sentence {
		l.numberHeld = numbered
	}
	if g.Item || numbered {
		l.inItem = true
	} else if found == reading.Paragraph || g.NewLine && !g.Indented && found >= reading.Sentence {
		l.inItem, l.multiline = false, true
	}
}
