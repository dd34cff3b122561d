package construct

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// maxBracketBytes bounds the wait for an address, and twice as much that for a label.
const maxBracketBytes = 256

// bracketed gives the length of the square brackets that the window starts with,
// and of those inside them.
func bracketed(c *Context, w window) int {
	// A link's label may be a title such as "What is it? A guide".
	first, _ := w.peek(1)
	if w = w.within(2 * maxBracketBytes); c.Format == reading.Markdown || unicode.IsUpper(first) || chars.IsUnspaced(first) {
		w = w.patient()
	} else {
		w = w.inSentence()
	}
	if !strings.Contains(w.text, "]") && w.final {
		return 0
	}
	brackets, parentheses := 0, 0
	for i := 0; i < len(w.text); i++ {
		switch w.text[i] {
		case '\\':
			i++
		case '[':
			brackets++
		case ']':
			if brackets--; brackets == 0 {
				return min(w.within(i+1).unbroken(), w.reaches(i+1))
			}
		case '(':
			parentheses++
		case ')':
			if parentheses--; parentheses < 0 && !strings.ContainsFunc(w.text[:i], unicode.IsLetter) { // "[0, 1)"
				return 0
			}
		}
	}
	if w.unbroken() == 0 {
		return 0
	}
	return w.reaches(undecided)
}

// linkStart reads the bracket that opens a link or an image.
func linkStart(c *Context, w window) Found {
	f := mark(LinkStart, strings.IndexByte(w.text, '[')+1)
	image := f.Len > 1
	if image && isSpacedLetter(c.Before) { // "Wow![a link](…)"
		return Found{}
	} else if image && !c.midSentence() && c.Markdown.Links == 0 && c.Behind.Run == "" {
		f.Effects = Captions
	}
	label := w.from(f.Len - 1)
	if n := label.startsWith("[!["); n != 0 { // The image's address may be of any length.
		return mark(LinkStart, min(n, f.Len))
	}
	end := bracketed(c, label)
	if end <= 0 {
		return unsure(end)
	}
	n, _ := target(c, label.from(end), label.text[1:end-1], image)
	if n <= 0 {
		return unsure(n)
	}
	f.Text = label.text[1 : end-1]
	return f
}

// linkEnd reads the end of a label, with the address after it. It does so even
// where the label was too long to wait for.
func linkEnd(c *Context, w window) Found {
	open, label := c.Markdown.Links > 0, ""
	if !open {
		if n := w.startsWith("]("); n <= 0 {
			return unsure(n)
		}
	} else {
		label = c.Markdown.Label
	}
	n, long := target(c, w.from(1), label, open)
	if n == undecided || n == 0 && !open {
		return unsure(n)
	}
	if n == 0 && c.Markdown.Label != "" { // a bracket inside the label
		return Found{}
	}
	f := Found{Kind: LinkEnd, Len: 1 + n, Reason: reading.LinkAddress}
	if long {
		f.Rest = Region{until: atTargetEnd, closer: ")", depth: 1}
	} else if n > 0 && w.text[1] == '(' && !c.Choices.Skips(reading.LinkAddress) && !strings.HasPrefix(w.text, "](data:") {
		f.Len, f.Reason, f.Effects = 1, reading.Markup, SpaceAfter
	}
	return f
}

// target gives the length of what points from a label to somewhere else. Of a
// long address it gives only the opening. Sure says that any word will do for one.
func target(c *Context, w window, label string, sure bool) (n int, long bool) {
	w = w.within(maxBracketBytes).inLine()
	switch next, known := w.peek(0); {
	case !known:
		return undecided, false
	case next == '[':
		return referenceName(c, w, label), false
	case next != '(':
		return 0, false
	}
	if n = w.startsWith("(<"); n != 0 {
		if n > 0 {
			n = w.patient().through(n, ">)")
		}
		return n, false
	}
	start := w.past(1, " ")
	address := Region{until: atTargetEnd, closer: ")", depth: 1}
	n, outcome := address.Read(w.text[start:], false)
	n += start
	first, _, _ := strings.Cut(w.text[start:n], " ")
	web := strings.Contains(first, "://")
	switch {
	case outcome == Open && !w.final:
		return undecided, false
	case outcome == Open && w.cut && (web || sure || strings.ContainsAny(first, "/:")):
		return start, true
	case outcome == Open && web: // The text was cut off.
		return n, false
	case outcome == Open || w.text[n-1] != ')' || address.depth != 1:
		return 0, false
	case sure || web || c.Format == reading.Markdown && label != "" || looksLikeAddress(strings.TrimSuffix(first, ")")):
		return n, false
	}
	return 0, false // "[Yes](recommended)", or "handlers[name](event)"
}

var addressPattern = regexp.MustCompile(`^$|^#|[/\\]|^\w+:\S|\w\.\pL\w|^(?i:url|link)|\w[-_]\w+[-_]\w`)

func looksLikeAddress(text string) bool { return addressPattern.MatchString(text) }

// referenceName reads the second half of "[the notes][ref]". Its definition has
// seldom come yet, so a name that could be words to say is not taken for one.
func referenceName(c *Context, w window, label string) int {
	w = w.within(64)
	n := w.through(1, "]")
	if n <= 0 {
		return n
	}
	name, several := w.text[1:n-1], strings.Contains(label, " ")
	switch {
	case !strings.ContainsFunc(label, unicode.IsLetter) || len(label) == 1 || strings.ContainsAny(name, "[^"):
		return 0
	case c.Format == reading.Markdown && (several || !unicode.IsUpper(chars.First(name))):
		return n
	case several && (name == "" || chars.Only(name, chars.Digits)), strings.ContainsAny(name, "-_") && !strings.Contains(name, " "):
		return n
	}
	return 0
}

// definition reads the line that gives a link's address, or the mark before a footnote's text.
func definition(c *Context, w window) Found {
	if w.text[0] != '[' {
		return Found{}
	}
	w = w.within(maxBracketBytes).inLine()
	end := bracketed(c, w)
	if end <= 0 {
		return unsure(end)
	}
	if n := w.from(end).startsWith(":"); n <= 0 {
		return unsure(n)
	}
	if w.text[1] == '^' {
		f := skip(end+1, reading.Markup, 0).at(reading.Sentence)
		if c.Choices.Named(reading.Note) {
			f.Reason, f.Rest = reading.Note, Region{until: atLineEnd}
		}
		return f
	}
	start := w.past(end+1, " \t")
	address, known := w.run(start, func(r rune) bool { return !chars.IsSpace(r) })
	if !known {
		return unsure(undecided)
	}
	file := c.Format == reading.Markdown && address != "" && looksLikeAddress(address)
	if !file && !definedPattern.MatchString(address) || !c.Choices.Skips(reading.LinkAddress) && !strings.Contains(address, "data:") {
		return Found{}
	}
	f := skip(start, reading.LinkAddress, 0)
	f.Rest = Region{until: atTargetEnd}
	return f
}

var definedPattern = regexp.MustCompile(`^<?(\w+://|data:\w+/|mailto:|\.{0,2}/\w|#\pL)`)

// autolink reads "<https://a.example>", whose address is spoken.
func autolink(c *Context, w window) Found {
	if _, glued := c.previous(); glued { // The brackets are all that parts it from a name.
		return Found{}
	}
	w = w.within(2 * maxBracketBytes)
	address, known := w.run(1, func(r rune) bool { return r > ' ' && r < 0x7F && r != '<' && r != '>' })
	n := len(address) + len("<>")
	if !known {
		return unsure(undecided)
	} else if !strings.HasPrefix(w.text[n-1:], ">") || !chars.IsAddress(address) {
		return Found{}
	}
	return Found{Kind: Text, Len: n, Text: address}
}
