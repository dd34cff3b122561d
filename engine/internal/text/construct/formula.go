package construct

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// maxFormulaBytes bounds the wait for the end of a formula.
const maxFormulaBytes = 1024

// formula reads LaTeX as one word, delimiters and all.
func formula(c *Context, w window) Found {
	w = w.within(maxFormulaBytes)
	second, known := w.peek(1)
	n := 0
	switch before := c.touching(); {
	case !known:
		return unsure(undecided)
	case second == 0 || before == '\\':
	case w.text[0] == '\\':
		if n = backslashFormula(c, w.inSentence()); n == 0 && !isSpacedLetter(before) {
			n = command(w)
		}
	case before != '$' && !isSpacedLetter(before):
		n = dollarFormula(w)
	}
	if n <= 0 || (c.Document || c.IsPage() && strings.Contains(w.text[:n], "</")) && strings.ContainsAny(w.text[:n], "<&") {
		return unsure(min(n, 0))
	}
	if display := second == '[' || second == '$' || strings.HasPrefix(w.text, `\begin`); display && c.LineStart {
		return unit(n, w.text[:n], Literal|Apart)
	}
	return unit(n, w.text[:n], Literal)
}

func backslashFormula(c *Context, w window) int {
	if n := w.startsWithAny(`\(`, `\[`); n > 0 {
		closer := `\)`
		if w.text[1] == '[' {
			closer = `\]`
		}
		if n = w.through(n, closer); n <= 0 {
			return n
		}
		// Markdown's escaped brackets look the same: "\[sic\]".
		body := w.text[2 : n-2]
		signs := strings.ContainsAny(body, `\=^_+<>|/*(`) || strings.Contains(body, " - ") || chars.IsSpace(rune(w.text[2]))
		if !signs && (closer == `\]` || c.Format == reading.Markdown && len(body) > 2) {
			return 0
		}
		return n
	}
	n := w.startsWith(`\begin{`)
	if n > 0 {
		n = w.within(32).through(n, "}")
	}
	if n <= 0 {
		return n
	}
	return w.through(n, `\end`+w.text[len(`\begin`):n])
}

// command reads one that stands with no delimiters, such as "\frac{a + b}{2}".
func command(w window) int {
	w = w.within(maxBracketBytes).inSentence().waited()
	name := w.past(1, "abcdefghijklmnopqrstuvwxyz")
	depth := 0
	for i := name; i < len(w.text); i++ {
		switch c := w.text[i]; {
		case name < len(`\pi`) || depth == 0 && c != '{' && i == name || depth > 0 && c < ' ':
			return 0
		case c == '{':
			depth++
		case depth == 0:
			return i
		case c == '}':
			depth--
		}
	}
	if w.final && depth == 0 && name < len(w.text) {
		return len(w.text)
	}
	return w.exhausted()
}

// dollarFormula gives up on a price or a variable as soon as it can, since live text waits meanwhile.
func dollarFormula(w window) int {
	delimiter := w.text[:chars.RunLength(w.text)]
	first, known := w.peek(len(delimiter))
	switch inline := delimiter == "$"; {
	case !known:
		return undecided
	case len(delimiter) > 2 || inline && first != ' ' && chars.IsSpace(first):
		return 0
	default:
		w.oneLine = w.oneLine || inline
	}
	body, _, _ := strings.Cut(w.text[len(delimiter):], "$")
	if isProse(body) {
		return 0
	}
	n := w.inSentence().through(len(delimiter), delimiter)
	if n <= 0 || delimiter == "$$" {
		return n
	}
	next, known := w.peek(n)
	if !known {
		return undecided
	}
	if first == ' ' { // "$ x + y $"
		if chars.Last(body) != ' ' || !strings.ContainsAny(body, `\=^_+`) || !strings.ContainsFunc(body, chars.IsASCIILetter) {
			return 0
		}
	} else if chars.IsDigit(next) || strings.ContainsRune(" \t\\/-(", chars.Last(body)) {
		return 0 // the next price or variable
	}
	return n
}

// isProse says whether a word or the end of a clause comes before any sign of LaTeX.
func isProse(body string) bool {
	if len(body) > 1 && body[0] == '_' && chars.IsASCIILetter(rune(body[1])) { // "$_GET"
		return true
	}
	price, letters := chars.IsDigit(chars.First(body)) || chars.First(body) == ' ', 0
	for i, r := range body {
		if letters++; !chars.IsASCIILetter(r) {
			letters = 0
		}
		switch {
		case strings.ContainsRune(`\=^_{`, r), !price && strings.ContainsRune("+(<>", r):
			return false
		case chars.IsUnspaced(r), price && r == ' ' && i > 0 && strings.IndexByte(".,;?", body[i-1]) >= 0:
			return true
		case letters == 3 && i > 2, letters == 2 && price && i > 1 && body[i-2] == ' ':
			return true
		}
	}
	return false
}
