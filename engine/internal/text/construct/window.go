package construct

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
)

// A window's methods give a length, 0 if the text does not have what is asked
// for, or undecided if more text could change the answer.
const undecided = -1

// window is the input from some place on, as far as it has come.
type window struct {
	text    string
	final   bool // No more can come, or none that counts.
	cut     bool // More came than counts.
	oneLine bool // A construct must keep within its line.
	waits   wait // for a closer
}

func (w window) from(i int) window {
	w.text = w.text[i:]
	return w
}

// within bounds how long an unfinished construct can hold up a stream.
func (w window) within(limit int) window {
	if len(w.text) >= limit {
		w.text, w.final, w.cut = w.text[:limit], true, true
	}
	return w
}

func (w window) inLine() window {
	w.oneLine = true
	return w
}

// patience is how many words an opener waits for its closer. Two letters of an
// unspaced script count as one. Figures and the signs of a formula count as none.
const patience = 18

// wait says how far the closer of a construct may be.
type wait uint8

const (
	anyLength wait = iota
	someWords
	sameSentence // and no more than some words
)

// patient looks for a closer within so many words.
func (w window) patient() window {
	w.waits = max(w.waits, someWords)
	return w
}

// inSentence also stops looking where a sentence plainly ends.
func (w window) inSentence() window {
	w.waits = sameSentence
	return w
}

// waited ends the window where the wait does.
func (w window) waited() window {
	if w.waits == anyLength {
		return w
	}
	halves, start, word, stopped := 0, 0, "", false
	for i, r := range w.text {
		ended := stopped && !chars.IsPunctuation(r) && !strings.ContainsRune("<*_$\\>", r)
		switch stopped = chars.IsWideStop(r); {
		case chars.IsSpace(r):
			if start < i {
				if word = w.text[start:i]; isProseWord(word) {
					halves += 2
					ended = ended || len(word) > len("no!") && strings.ContainsRune("?!", chars.Last(word))
				}
			}
			start = i + utf8.RuneLen(r)
		case chars.IsUnspaced(r):
			halves++
		case i == start && unicode.IsUpper(r):
			ended = ended || plainlyEnds(word)
		}
		if halves >= 2*patience || ended && w.waits == sameSentence {
			return w.within(i)
		}
	}
	return w
}

func isProseWord(word string) bool {
	letters := 0
	for _, r := range word {
		if unicode.IsLetter(r) || unicode.IsMark(r) {
			letters++
		}
	}
	return letters > 1 && !strings.ContainsAny(word, `\=^{`)
}

// plainlyEnds knows a full stop after a word that could hardly be an abbreviation.
func plainlyEnds(word string) bool {
	s := chars.ShapeOf(word)
	return strings.HasPrefix(s.Tail, ".") && isProseWord(s.Core) && !strings.Contains(s.Core, ".") &&
		(len(s.Core) > len("Prof") || !s.Capital() && s.Core != "vs")
}

// exhausted is the answer when the text ran out.
func (w window) exhausted() int {
	if w.final {
		return 0
	}
	return undecided
}

// peek gives the character at i, which is 0 at the end of the input.
func (w window) peek(i int) (r rune, known bool) {
	if i >= len(w.text) {
		return 0, w.final
	}
	return chars.First(w.text[i:]), true
}

func (w window) startsWith(prefix string) int {
	switch {
	case strings.HasPrefix(w.text, prefix):
		return len(prefix)
	case strings.HasPrefix(prefix, w.text):
		return w.exhausted()
	}
	return 0
}

// startsWithAny gives the first of the prefixes that fits.
func (w window) startsWithAny(prefixes ...string) int {
	for _, prefix := range prefixes {
		if n := w.startsWith(prefix); n != 0 {
			return n
		}
	}
	return 0
}

// past is the end of the run of the given characters that starts at i.
func (w window) past(i int, characters string) int {
	return len(w.text) - len(strings.TrimLeft(w.text[i:], characters))
}

// run gives the characters from i on that accepts takes, once they have ended.
func (w window) run(i int, accepts func(rune) bool) (run string, known bool) {
	rest := strings.TrimLeftFunc(w.text[i:], accepts)
	return w.text[i : len(w.text)-len(rest)], rest != "" || w.final
}

// wordAt gives the letters after the spaces at i.
func (w window) wordAt(i int) (word chars.Shape, known bool) {
	const longest = 32
	w = w.within(i + longest)
	word.Core, known = w.run(w.past(i, " "), unicode.IsLetter)
	return word, known
}

// through is the length up to the end of the first closer from i on. Nothing
// reaches over a blank line.
func (w window) through(i int, closer string) int {
	body, rest, closed := strings.Cut(w.text[min(i, len(w.text)):], closer)
	switch {
	case hasBlankLine(body) || w.oneLine && strings.ContainsAny(body, "\r\n"):
		return 0
	case !closed:
		return w.reaches(undecided)
	}
	return w.reaches(len(w.text) - len(rest))
}

// reaches gives end if the wait lasts so long. Undecided stands for a closer that has not come.
func (w window) reaches(end int) int {
	if end == undecided && w.final {
		return 0
	}
	if end != undecided {
		w.text = w.text[:end]
	}
	if len(w.waited().text) < len(w.text) {
		return 0
	}
	return end
}

// unbroken is the window's length, if one construct may hold it all.
func (w window) unbroken() int {
	if hasBlankLine(w.text) || w.oneLine && strings.ContainsAny(w.text, "\r\n") {
		return 0
	}
	return len(w.text)
}

func hasBlankLine(text string) bool {
	for line := range strings.Lines(text[strings.IndexByte(text, '\n')+1:]) {
		if strings.HasSuffix(line, "\n") && strings.TrimSpace(line) == "" {
			return true
		}
	}
	return strings.Contains(text, "\r\r")
}

// line is the length of the rest of the line.
func (w window) line() int {
	if i := strings.IndexAny(w.text, "\r\n\f"); i >= 0 {
		return i
	}
	if w.final {
		return chars.Whole(w.text)
	}
	return undecided
}

// endsLine says whether only spaces stand between i and the end of the line.
func (w window) endsLine(i int) (ends, known bool) {
	const mostSpaces = 64
	w = w.within(i + mostSpaces)
	next, known := w.peek(w.past(i, " \t"))
	return next == 0 || chars.IsLineEnd(next), known
}
