package construct

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"
	noteSigns    = superscripts + "†‡˒"
)

var (
	sourceNumbers = regexp.MustCompile(`^[1-9]\d{0,2}((, ?|[-–])[1-9]\d{0,2})*$`)
	// sourceLabels are Wikipedia's, and those of search-backed chat models.
	sourceLabels = regexp.MustCompile(`^([a-z ]+ needed|(by |according to )?(who|whom|when|which|why|where)\?|cite_start|(cite|citation|web|doc):\s?\d[\d, ]*|\^\d+\^?)$`)
	// doubtfulLabels could be the names of buttons, or part of the sentence.
	doubtfulLabels = regexp.MustCompile(`^(edit|sources?|\^[\w-]+|(?i:note|source|doc|ref|cite|citation|web):? ?\d[\d, ]*)$`)
	// pastedCitation is what is left of ChatGPT's references when they are copied.
	pastedCitation = regexp.MustCompile(`(file)?cite(\x{E202}?turn\d+[a-z]+\d+)+`)
	// indexed are the usual names of lists in code, as in "items[2]".
	indexed = lang.NewWordSet(`array args argv data fields index items lines list match matrix names nums numbers parts
		result results rows stack tuple values vector`)
)

// citation reads a mark in brackets that only points to a source.
func citation(c *Context, w window) Found {
	if !c.Choices.Skips(reading.Citation) {
		return Found{}
	}
	w = w.within(maxBracketBytes)
	label, end := bracketLabel(c, w)
	if end <= 0 {
		return unsure(end)
	}
	next, known := w.peek(end)
	_, glued := c.previous()
	switch numbered := chars.IsDigit(chars.First(label)) && sourceNumbers.MatchString(label); {
	case !known:
		return unsure(undecided)
	case next == '(' && numbered && (w.text[1] == '[' || c.mayCite()): // It is a link too.
		n, long := target(c, w.from(end), label, false)
		if n <= 0 {
			return unsure(n)
		}
		f := skip(end+n, reading.Citation, Parts)
		if long {
			f.Rest = Region{until: atTargetEnd, closer: ")", depth: 1}
		}
		return f
	case next == '(' && w.text[0] == '[':
		return Found{}
	case numbered:
		end = numberedCitation(c, w, end)
	case sourceLabels.MatchString(label), w.text[0] != '[' && strings.Contains(label, "†"):
	case doubtfulLabels.MatchString(label) && (glued || !c.midSentence() || chars.IsDigit(chars.Last(label)) && !c.awaited()):
	case len(label) == 1 && chars.IsLowerWord(label) && glued && c.afterClause():
	default:
		return Found{}
	}
	return skip(end, reading.Citation, Parts)
}

// bracketLabel reads "[2]", "[[2]]" and "【2】".
func bracketLabel(c *Context, w window) (label string, end int) {
	if w.text[0] != '[' {
		if end = w.inSentence().through(0, "】"); end > 0 {
			label = w.text[len("【") : end-len("】")]
		}
		return label, end
	}
	if end = bracketed(c, w); end <= 0 {
		return "", end
	}
	label = w.text[1 : end-1]
	if inner, ok := strings.CutPrefix(label, "["); ok && strings.HasSuffix(inner, "]") {
		label = inner[:len(inner)-1]
	}
	return label, end
}

// afterClause says that a word and its punctuation come before this place.
func (c *Context) afterClause() bool {
	word, _ := c.previous()
	return word.Core != "" && strings.ContainsAny(word.Tail, `.!?,;)"”`+chars.WideStops) && !strings.ContainsAny(word.Tail, "[]:")
}

// mayCite says that a number in brackets could be left out of the sentence here.
func (c *Context) mayCite() bool {
	word, glued := c.previous()
	if c.afterClause() {
		return true
	}
	return word.Core != "" && word.Tail == "" && chars.IsAlphanumeric(chars.Last(word.Core)) && !c.awaited() &&
		(!glued || chars.IsUnspaced(chars.Last(word.Core)) || utf8.RuneCountInString(word.Core) > len("arr") && !strings.ContainsAny(word.Core, "_.["))
}

// numberedCitation gives the length of the row of marks whose first ends at end.
// "Press [1] for sales" and "row [3]." look just like citations, so unless the
// caller asks, a number goes only where a sentence could have no use for it.
func numberedCitation(c *Context, w window, end int) int {
	if !c.mayCite() {
		return 0
	}
	end, several := citationRow(c, w, end)
	if end == undecided || c.Choices.Named(reading.Citation) {
		return end
	}
	next, known := w.peek(w.past(end, " "))
	last := next == 0 || chars.IsLineEnd(next)
	word, glued := c.previous()
	var sure bool
	switch {
	case !known:
		return undecided
	case chars.IsUnspaced(chars.Last(word.Core)) || chars.IsForeignPause(c.Before): // All is glued in such a script.
		sure = chars.IsWideStop(chars.Last(word.Tail)) && (last || several)
	case glued && word.Tail != "":
		sure = true
	case glued:
		sure = !indexed[word.Core] && (several || last || strings.ContainsRune(".,;:", next))
	case word.Core == "al" && word.Tail == ".":
		sure = true
	default:
		sure = strings.ContainsAny(word.Tail, ".!?") && (last || several && unicode.IsUpper(next))
	}
	if !sure {
		return 0
	}
	return end
}

// citationRow goes on over the rest of "[1][2], [3]".
func citationRow(c *Context, w window, end int) (n int, several bool) {
	for {
		comma := w.from(end).startsWithAny("[", ", [", ",[", " [", "【")
		if comma <= 0 {
			if comma == undecided {
				return undecided, false
			}
			return end, several
		}
		start := end + strings.IndexAny(w.text[end:], "[【")
		label, n := bracketLabel(c, w.from(start))
		next, known := w.peek(start + max(n, 0))
		if n == undecided || !known {
			return undecided, false
		} else if n == 0 || !sourceNumbers.MatchString(label) || next == '(' {
			return end, several
		}
		end, several = start+n, true
	}
}

// reference reads the marks in which ChatGPT cites.
func reference(c *Context, w window) Found {
	if !c.Choices.Skips(reading.Citation) {
		return Found{}
	}
	w = w.within(4 * maxBracketBytes).patient()
	if w.text[0] == ':' {
		return skip(w.within(64).through(0, "}"), reading.Citation, Parts)
	}
	n := w.through(0, "\uE201")
	if n > 0 && !strings.Contains(w.text[:n], "\uE202turn") {
		return Found{}
	}
	return skip(n, reading.Citation, Parts)
}

// PastedCitation locates what is left of such a mark in text with no spaces, or is nil.
func PastedCitation(text string) []int {
	if len(text) < len("citeturn0a0") || !strings.Contains(text, "turn") {
		return nil
	}
	return pastedCitation.FindStringIndex(text)
}

// noteMark reads the raised number of a note.
func noteMark(c *Context, w window) Found {
	w = w.within(64)
	marks, known := w.run(0, func(r rune) bool { return strings.ContainsRune(noteSigns, r) })
	next, _ := w.peek(len(marks))
	switch word, glued := c.previous(); {
	case !known:
		return unsure(undecided)
	case !glued || isSpacedLetter(next) || !c.pointsToNote(word, marks == "²" || marks == "³"):
		return Found{Kind: Text, Len: len(marks), Text: marks}
	}
	return skip(len(marks), reading.Citation, 0)
}

// pointsToNote judges raised digits after a word. In "m²" and "(a+b)³" they are a power.
func (c *Context) pointsToNote(word chars.Shape, power bool) bool {
	if !c.Choices.Skips(reading.Citation) {
		return false
	}
	if word.Tail != "" {
		return strings.ContainsAny(word.Tail, `.!?,;:"”’`+chars.WideStops)
	}
	return utf8.RuneCountInString(word.Core) > 3 && !strings.ContainsFunc(word.Core, func(r rune) bool { return !unicode.IsLetter(r) }) &&
		(!power || c.Language.Writing.Role(word.Core)&lang.Unit == 0)
}

// superscript reads a <sup> element that holds a number. Its start tag ends at start.
func superscript(c *Context, w window, start int) Found {
	n := w.within(start+maxBracketBytes).patient().through(start, "</sup>")
	if n <= 0 {
		return unsure(n)
	}
	content := w.text[start : n-len("</sup>")]
	label := ssml.Spoken(content, nil)
	number := strings.Trim(label, "[]")
	word, _ := c.previous()
	linked := number != label || strings.Contains(content, "href")
	switch {
	case sourceNumbers.MatchString(number) && c.Choices.Skips(reading.Citation) && (linked || c.pointsToNote(word, label == "2" || label == "3")):
		return skip(n, reading.Citation, Parts)
	case chars.Only(content, chars.Digits):
		return Found{Kind: Text, Len: n, Text: strings.Map(func(r rune) rune { return []rune(superscripts)[r-'0'] }, label)}
	}
	return Found{}
}

// LoweredNote is the length of the "14" in "spring.14", where copying has lowered
// a note's number, or 0.
func LoweredNote(language *lang.Language, text string) int {
	rest := strings.TrimRight(text, chars.Digits+",–")
	word := chars.ShapeOf(rest)
	const longestAbbreviation = 3
	whole := len(word.Core) > longestAbbreviation || len(word.Core) > 1 && word.Lower() && strings.ContainsAny(word.Core, language.Writing.Vowels)
	if strings.ContainsAny(word.Tail, ".!?") && whole && sourceNumbers.MatchString(text[len(rest):]) &&
		chars.IsLowerWord(strings.TrimLeftFunc(word.Core, unicode.IsUpper)) &&
		(word.Tail != "." || language.Writing.Role(word.Core)&(lang.Abbreviation|lang.Numbering|lang.Label) == 0) {
		return len(text) - len(rest)
	}
	return 0
}

// notePattern knows what Project Gutenberg's editors put into a book, in any language.
var notePattern = regexp.MustCompile(`(?i)^\[(?:(illustration|sidenote|decoration|ornament|frontispiece|blank page|footnote(?: \w{1,4})?|` +
	`(?:transcriber|editor|translator)(?:['’]?s|s['’])? notes?|abbildung|fußnote(?: \w{1,4})?|randnotiz)\s?[:.\]]|(pg\.? ?\w{1,6}\]))`)

// note reads an insertion such as "[Illustration: The hall]".
func note(c *Context, w window) Found {
	w = w.within(len("[Transcriber’s Notes: "))
	head, known := w.run(1, func(r rune) bool { return r != ':' && r != ']' && r != '\n' })
	next, more := w.peek(len(head) + 2)
	if !known || !more {
		return unsure(undecided)
	}
	if len(head) < len("pg1") || !chars.IsASCIILetter(rune(head[0])) || next == '(' {
		return Found{}
	}
	match := notePattern.FindStringSubmatch(w.text[:min(len(head)+2, len(w.text))])
	switch {
	case match == nil || c.awaited() && match[2] == "" && strings.HasSuffix(match[0], "]"):
		return Found{}
	case match[2] != "":
		return skip(len(match[0]), reading.PageNumber, 0)
	case !c.Choices.Skips(reading.Note):
		return Found{}
	}
	f := skip(1, reading.Note, Parts)
	f.Rest = Region{until: atBracket, depth: 1, Tentative: true}
	return f
}
