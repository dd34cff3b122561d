package construct

import "strings"

// Region is text of any length that goes unspoken. It finds its end in text that
// comes in pieces, and keeps none of it. The zero value is no region.
type Region struct {
	// Tentative says that it counts only if it ends. If not, it was text.
	Tentative bool
	// Resumes opens a reasoning block anew, which alone outlasts an idle flush.
	Resumes string

	until  ending
	closer string // in lower case
	depth  int
	quote  byte
	last   byte // that was no space, or else a line end
	blanks int
}

type ending uint8

const (
	noRegion    ending = iota
	atCloser           // a comment or a model's token
	atEndTag           // an element
	atTagEnd           // a tag, whose attributes may hold ">"
	atBracket          // a note
	atTargetEnd        // a link's address and title
	atLineEnd          // a header or a footnote
	atBlankLine        // a comment of WebVTT
	atMatterEnd        // front matter
)

// Outcome is how far a region has come.
type Outcome uint8

// The outcomes.
const (
	Open Outcome = iota
	Closed
	Broken // by what it could not hold
)

// Exists is false for the zero value.
func (r *Region) Exists() bool { return r.until != noRegion }

// Read takes the next text, and says how much of it is in the region. What an Open
// region leaves must be offered again with more.
func (r *Region) Read(text string, final bool) (int, Outcome) {
	w := window{text: text, final: final}
	switch r.until {
	case atCloser, atEndTag:
		return r.readToCloser(w)
	case atBlankLine:
		return readToBlankLine(w)
	case atMatterEnd:
		return r.readMatter(w)
	}
	for i := range len(text) {
		if n, outcome := r.step(text[i]); outcome != Open {
			return i + n, outcome
		}
	}
	return len(text), Open
}

func (r *Region) readToCloser(w window) (int, Outcome) {
	for i := 0; ; i++ {
		next := strings.IndexByte(w.text[i:], r.closer[0])
		if next < 0 {
			return len(w.text), Open
		}
		i += next
		switch n := w.from(i).closes(r.closer, r.until == atEndTag); {
		case n == undecided:
			return i, Open
		case n > 0:
			return i + n, Closed
		}
	}
}

// readToBlankLine leaves the end of the last line that has text.
func readToBlankLine(w window) (int, Outcome) {
	for i := 0; ; i++ {
		next := strings.IndexByte(w.text[i:], '\n')
		if next < 0 {
			return len(w.text), Open
		}
		i += next
		if blank, known := w.from(i).endsLine(1); !known {
			return i, Open
		} else if blank {
			return i, Closed
		}
	}
}

// closes is the length of a closer in any case. That of an element lacks its ">".
func (w window) closes(closer string, element bool) int {
	n := min(len(closer), len(w.text))
	switch {
	case !strings.EqualFold(w.text[:n], closer[:n]):
		return 0
	case n < len(closer):
		return w.exhausted()
	case !element:
		return n
	}
	w = w.within(n + 16)
	n = w.past(n, " \t\r\n")
	end := w.from(n).startsWith(">")
	if end <= 0 {
		return end
	}
	return n + end
}

// step says, if the region ends at c, whether c is its last byte (1) or not in it (0).
func (r *Region) step(c byte) (int, Outcome) {
	last, lineEnd := r.last, c == '\n' || c == '\r'
	if c == '\n' && last == '\n' {
		r.blanks++
	}
	if c > ' ' || c == '\n' {
		r.last = c
	}
	switch r.until {
	case atLineEnd:
		if lineEnd {
			return 0, Closed
		}
	case atBracket:
		const mostParagraphs = 4
		if r.nest(c, '[', ']'); r.depth == 0 {
			return 1, Closed
		} else if r.blanks >= mostParagraphs {
			return 0, Broken
		}
	case atTagEnd:
		return r.stepInTag(c, last)
	case atTargetEnd:
		if lineEnd {
			return 0, Closed
		}
		return r.stepInTarget(c)
	}
	return 0, Open
}

func (r *Region) nest(c, opening, closing byte) {
	switch c {
	case opening:
		r.depth++
	case closing:
		r.depth--
	}
}

func (r *Region) stepInTag(c, last byte) (int, Outcome) {
	switch {
	case r.Tentative && r.blanks > 0:
		return 0, Broken
	case r.quote != 0:
		if c == r.quote {
			r.quote = 0
		}
	case last == '=' && (c == '"' || c == '\''):
		r.quote = c
	case c == '>':
		return 1, Closed
	}
	return 0, Open
}

// stepInTarget follows an address, which has no space, and then a title in quotes.
// The depth starts at 1 inside parentheses, and at 0 in a definition.
func (r *Region) stepInTarget(c byte) (int, Outcome) {
	const between = ' ' // in place of a quote: the address has ended
	switch {
	case r.quote > between:
		if c == r.quote {
			r.quote = between
		}
	case c == ')' && r.depth == 1 && r.closer != "":
		return 1, Closed
	case c <= ' ':
		r.quote = between
	case r.quote != between:
		r.nest(c, '(', ')')
	case c == '"' || c == '\'':
		r.quote = c
	default:
		return 0, Closed
	}
	return 0, Open
}

// readMatter takes lines that could be YAML or TOML, up to the closing one.
func (r *Region) readMatter(w window) (int, Outcome) {
	for i := 0; i < len(w.text); {
		if r.last == '\n' {
			line := w.from(i).within(maxKeyBytes)
			n := line.line()
			if n == undecided {
				return i, Open
			}
			switch head := strings.TrimRight(line.text[:n], " \t"); {
			case head == r.closer || head == "...":
				return i + n, Closed
			case head != "" && !strings.ContainsRune(" \t-#[]}", rune(head[0])) && !keyPattern.MatchString(head):
				return i, Broken
			}
		}
		n := strings.IndexByte(w.text[i:], '\n')
		if r.last = 0; n < 0 {
			break
		}
		i, r.last = i+n+1, '\n'
	}
	return len(w.text), Open
}
