package construct

import (
	"html"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// togetherCodeBytes is how far a span of code keeps its words in one phrase.
const togetherCodeBytes = 60

// backticks open or close a span of code. Like emphasis, it opens at once, so
// that live text never waits for its end.
func backticks(c *Context, w window) Found {
	w = w.within(maxMarkerBytes)
	run := chars.RunLength(w.text)
	next, known := w.peek(run)
	kept := Found{Kind: Text, Len: run, Text: w.text[:run]}
	switch m := &c.Markdown; {
	case !known:
		return unsure(undecided)
	case m.Fence != "":
		if m.Fence == kept.Text && (next == 0 || chars.IsLineEnd(next)) {
			return mark(Fence, run)
		}
		return kept
	case m.Code == run:
		return Found{Kind: Backticks, Len: run, Effects: Loosens}
	case m.Code > 0, chars.IsAlphanumeric(c.Before) && !chars.IsUnspaced(c.Before) && chars.IsASCIILetter(next):
		return kept // in code, or typed for an apostrophe
	case chars.IsSpace(next) && !chars.IsSpace(c.Before): // the end of a span that ran over a line
		return skip(run, reading.Markup, 0)
	}
	f := mark(Backticks, run)
	if c.ForVoice && !chars.IsAlphanumeric(c.touching()) {
		f.Together = togetherCodeBytes
	}
	return f
}

// emphasis tells marks that open or close it from those in "2*3", "snake_case",
// "~5" and "*.txt".
func emphasis(c *Context, w window) Found {
	w = w.within(maxMarkerBytes)
	sign, run := w.text[0], chars.RunLength(w.text)
	next, known := w.peek(run)
	if !known {
		return unsure(undecided)
	}
	which := strings.IndexByte(EmphasisMarks, sign)
	inner, all := c.Markdown.Emphasis[which], c.Markdown.AllEmphasis[which]
	spaceBefore, spaceAfter := chars.IsSpace(c.Before), chars.IsSpace(next)
	word, glued := c.previous()
	attached := glued && word.Core != ""
	inside := attached && chars.IsAlphanumeric(next)
	kept, dropped := Found{Kind: Text, Len: run, Text: w.text[:run]}, skip(run, reading.Markup, Styled)
	closer := Found{Kind: Closer, Len: run, Text: w.text[:1]}

	switch {
	case sign == '~' && run > 2 && (!attached || spaceAfter): // "~~~ The End ~~~"
		return skip(run, reading.Separator, Parts)
	case sign == '*' && run > 2 && spaceBefore && spaceAfter && all == 0 && !c.awaited(): // "*** END ***"
		return skip(run, reading.Separator, 0)
	case run == len("****") && all > 0 && inside: // Two bold spans meet.
		return dropped
	case run > 3, sign == '~' && run != 2, sign == '_' && inside && isSpacedLetter(c.Before) && isSpacedLetter(next):
		return kept
	case all > 0 && spaceBefore && spaceAfter && run == 2: // "**Note: ** so"
		return closer
	case all > 0 && !spaceBefore && (inside && (run == inner || run == all) && !chars.IsOpening(c.Before) ||
		!chars.IsAlphanumeric(next) && (attached || spaceAfter || chars.IsPunctuation(next) && !chars.IsOpening(next) && !chars.IsQuote(next))):
		return closer
	case spaceAfter || attached && !inside && !chars.IsOpening(next) && !chars.IsQuote(next) && !strings.ContainsRune("*_~`", next):
		if run == 2 && !spaceBefore { // Its opener came before a flush.
			return dropped
		}
		return kept
	}
	n := opens(c, w, run, attached)
	if n == 0 {
		return kept
	}
	opener := mark(Opener, n)
	opener.Text = closer.Text
	return opener
}

func isSpacedLetter(r rune) bool { return chars.IsAlphanumeric(r) && !chars.IsUnspaced(r) }

// opens gives run if the marks, which text follows, open emphasis.
func opens(c *Context, w window, run int, attached bool) int {
	marks, next := w.text[:run], chars.First(w.text[run:])
	unspaced := chars.IsUnspaced(next) || chars.IsUnspaced(c.Before) || chars.IsForeignPause(c.Before)
	switch {
	case attached && chars.IsDash(c.Before), marks == "**" && (unspaced || !attached):
		return run
	case !attached && marks == "_":
		name, known := w.run(run, func(r rune) bool { return r == '_' || isSpacedLetter(r) })
		if !known {
			return undecided
		} else if strings.Contains(name, "_") && !strings.HasSuffix(name, "_") { // "_max_size"
			return min(loneUnderscore(w.from(run+len(name))), run)
		}
		return run
	case !attached && run == 1 && (next == '.' || next == '/'): // "*.txt", but "*...and then*"
		return min(w.from(run).startsWith(".."), run)
	case !attached:
		return run
	case chars.IsDigit(next) && !unspaced, c.Behind.Address:
		return 0
	case run == 1 && !unspaced && (isSpacedLetter(c.Before) || c.Before == ')') && c.Format != reading.Markdown: // "a*b*c"
		return 0
	}
	// Inside a word, marks open only what is closed.
	if !unspaced && isSpacedLetter(c.Before) {
		if end := strings.IndexFunc(w.text, chars.IsSpace); end >= 0 {
			w = w.within(end)
		}
	}
	w = w.inLine().inSentence()
	end := w.through(run, marks)
	if end > 0 && chars.IsSpace(chars.Last(w.text[:end-run])) {
		return 0
	}
	return min(end, run)
}

// loneUnderscore gives the length up to the first that ends a word.
func loneUnderscore(w window) int {
	w = w.inLine().patient()
	for n := 0; ; {
		if n = w.through(n, "_"); n <= 0 {
			return n
		}
		if next, known := w.peek(n); !known {
			return undecided
		} else if !isSpacedLetter(next) && !chars.IsSpace(chars.Last(w.text[:n-1])) {
			return n
		}
	}
}

// escape reads a backslash that keeps a mark from being Markdown.
func escape(c *Context, w window) Found {
	next, known := w.peek(1)
	path := strings.ContainsAny(c.Behind.Run, `\`) || len(c.Behind.Run) == len("C:") && c.Before == ':' && unicode.IsUpper(chars.First(c.Behind.Run))
	switch strict := c.Format == reading.Markdown; {
	case !known:
		return unsure(undecided)
	case chars.IsLineEnd(next) && (strict || !path && !chars.IsSpace(c.Before)):
		return skip(1, reading.Markup, 0)
	case next <= ' ' || next >= 0x7F || chars.IsAlphanumeric(next):
		return Found{}
	case !strict && next == '\\':
		return Found{Kind: Text, Len: 2, Text: w.text[:2]}
	case !strict && path:
		return Found{}
	}
	return Found{Kind: Text, Len: 2, Text: w.text[1:2]}
}

// entity reads "&amp;" and the like.
func entity(c *Context, w window) Found {
	if c.Plain && !c.Document {
		return Found{}
	}
	w = w.within(len("&CounterClockwiseContourIntegral;"))
	name, known := w.run(1, func(r rune) bool { return r == '#' || chars.IsDigit(r) || chars.IsASCIILetter(r) })
	n := len(name) + len("&;")
	if !known {
		return unsure(undecided)
	} else if !strings.HasPrefix(w.text[n-1:], ";") {
		return Found{}
	}
	character := html.UnescapeString(w.text[:n])
	switch r := chars.First(character); {
	case utf8.RuneCountInString(character) != 1:
		return Found{}
	case chars.IsSpace(r):
		return mark(Space, n)
	case r == '\u00AD':
		return mark(SoftHyphen, n)
	case chars.IsInvisible(r):
		return skip(n, reading.Markup, 0)
	case isEmoji(r) && !c.Plain && c.Choices.Skips(reading.Emoji):
		return skip(n, reading.Emoji, Pictures)
	}
	return Found{Kind: Text, Len: n, Text: character}
}

// maxActionBytes bounds the wait for the end of a starred action.
const maxActionBytes = 96

// action reads a role player's "*nods slowly*", which is no part of the sentences around it.
func action(c *Context, w window) Found {
	previous, glued := c.previous()
	if glued || c.Before == '*' {
		return Found{}
	}
	w = w.within(maxActionBytes).inLine()
	word, known := w.run(1, unicode.IsLetter)
	if !known {
		return unsure(undecided)
	}
	first, inside := chars.Shape{Core: word}, c.midSentence()
	verb := first.Lower() && len(word) > len("has") && c.Language.Writing.PresentEndings.End(word)
	content := first.Class(c.Language) == lang.Content
	if word == "" || !content && (inside || !strings.HasPrefix(w.text[1+len(word):], " ")) || inside && (!verb || previous.Dangles(c.Language)) {
		return Found{}
	}
	end := w.inSentence().through(1, "*")
	if end <= 0 || !unicode.IsLetter(chars.Last(strings.TrimSuffix(w.text[:end-1], "."))) {
		return unsure(min(end, 0))
	}
	if n := standsApart(c, w, end, verb, inside); n <= 0 {
		return unsure(n)
	}
	f := Found{Kind: Opener, Len: 1, Text: "*", Together: end, Effects: Apart}
	if c.Choices.Skips(reading.Action) {
		f = skip(end, reading.Action, Parts).at(reading.Major)
	}
	if verb && strings.HasSuffix(previous.Tail, ".") {
		f.Boundary = reading.Sentence
	}
	return f
}

// standsApart gives end if what follows the starred words there is no part of their sentence.
func standsApart(c *Context, w window, end int, verb, inside bool) int {
	after, several := w.past(end, " "), strings.Contains(w.text[:end], " ")
	next, known := w.peek(after)
	var apart bool
	switch {
	case !known:
		return undecided
	case next == 0 || chars.IsLineEnd(next):
		apart = verb && (!inside || several)
	case after == end:
	case inside && !several && unicode.IsUpper(next): // In "He *loves* Paris" the capital is a name's.
		word, known := w.wordAt(after)
		if !known {
			return undecided
		}
		apart = word.Opens(c.Language, false)
	default:
		apart = unicode.IsUpper(next) || chars.IsDoubleQuote(next) || verb && !inside
	}
	if !apart {
		return 0
	}
	return end
}
