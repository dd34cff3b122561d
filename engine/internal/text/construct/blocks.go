package construct

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// What only the start of a line can hold.

const maxMarkerBytes = 256

// fence opens or closes a block of code.
func fence(c *Context, w window) Found {
	open := c.Markdown.Fence
	if open != "" && c.Markdown.Quoted && w.text[0] == '>' {
		return mark(Quote, 1)
	}
	if c.Document || w.text[0] != '`' && w.text[0] != '~' {
		return Found{}
	}
	w = w.within(maxMarkerBytes)
	run := chars.RunLength(w.text)
	next, known := w.peek(run)
	switch {
	case !known:
		return unsure(undecided)
	case run < len("```"):
		return Found{}
	case open != "":
		if !strings.HasPrefix(w.text, open) || chars.IsAlphanumeric(next) {
			return Found{}
		}
		return mark(Fence, run)
	}
	w = w.patient().waited()
	end := w.line()
	if end == undecided {
		return unsure(end)
	}
	info := strings.TrimSpace(w.text[run:max(end, run)])
	named := infoPattern.MatchString(info)
	switch tildes := w.text[0] == '~'; {
	case strings.IndexByte(info, w.text[0]) >= 0: // "```npm install```", or "~~~ The End ~~~"
		return Found{}
	case tildes && c.Format != reading.Markdown && (!named || !unicode.IsLower(chars.First(info))):
		return Found{}
	case !named:
		end = run
	}
	return Found{Kind: Fence, Len: end, Text: w.text[:run]}
}

// infoPattern knows a language's name after a fence, and the settings that may follow it.
var infoPattern = regexp.MustCompile(`^([\w+#.:/-]+( +(\{.*\}|[\w-]+=.*))?|[\w-]*\{.*\})$`)

const maxKeyBytes = 80

var keyPattern = regexp.MustCompile(`^["']?[\pL_][\pL\d_. -]{0,40}["']?(:(\s|$)| ?=)`)

// frontMatter reads the YAML or TOML at the head of a file.
func frontMatter(c *Context, w window) Found {
	if c.Begun || c.Document || c.Format != reading.Auto && c.Format != reading.Markdown || !c.Choices.Skips(reading.FrontMatter) {
		return Found{}
	}
	n := w.startsWithAny("---\n", "---\r\n", "+++\n", "+++\r\n")
	if n <= 0 {
		return unsure(n)
	}
	first := w.from(n).within(maxKeyBytes)
	end := first.line()
	if end <= 0 {
		return unsure(end)
	}
	// A reply may open with a rule and "Note: …".
	if line := first.text[:end]; !keyPattern.MatchString(line) || c.Format == reading.Auto && !unicode.IsLower(chars.First(line)) && !isMatterKey(line) {
		return Found{}
	}
	f := skip(n, reading.FrontMatter, 0)
	f.Rest = Region{until: atMatterEnd, closer: w.text[:len("---")], last: '\n', Tentative: true}
	return f
}

func isMatterKey(line string) bool {
	key, _, _ := strings.Cut(strings.ToLower(line), ":")
	return slices.Contains([]string{"title", "date", "author", "tags", "layout"}, key)
}

// underline makes a heading of the line before.
func underline(c *Context, w window) Found {
	if !c.Markdown.AfterText || w.text[0] != '=' && w.text[0] != '-' {
		return Found{}
	}
	w = w.within(maxMarkerBytes)
	run := chars.RunLength(w.text)
	ends, known := w.endsLine(run)
	if !known {
		return unsure(undecided)
	} else if !ends || run < len("---") && c.Format != reading.Markdown {
		return Found{}
	}
	return mark(Underline, run)
}

// tableRule reads the row under a table's head, such as "|:-|-:|".
func tableRule(_ *Context, w window) Found {
	if !strings.ContainsRune("|-:", rune(w.text[0])) {
		return Found{}
	}
	w = w.within(4 * maxMarkerBytes)
	n := w.past(0, "|-:+ \t")
	ends, known := w.endsLine(n)
	if !known {
		return unsure(undecided)
	} else if row := w.text[:n]; !ends || !strings.Contains(row, "|") || !strings.Contains(row, "-") {
		return Found{}
	}
	return mark(TableRule, n)
}

func isOrnament(r rune) bool {
	if r < utf8.RuneSelf {
		return strings.ContainsRune("*-_=~#+", r)
	}
	return r >= 0x2500 && r <= 0x25FF || r >= 0x2722 && r <= 0x274B || // lines, shapes, stars and florets
		strings.ContainsRune("•·∙⋅⋆∗※⁂⁕§★☆♦♢❖❦❧☙⸻–—―＊＝－～〜・", r)
}

// separator reads a rule or a row of ornaments, alone in its line or its element.
func separator(c *Context, w window) Found {
	first := chars.First(w.text)
	if !isOrnament(first) {
		return Found{}
	}
	w = w.within(maxMarkerBytes)
	w.text = w.text[:chars.Whole(w.text)]
	n, count := 0, 0
	for {
		row, known := w.run(n, func(r rune) bool { return isOrnament(r) || chars.IsSpace(r) && !chars.IsLineEnd(r) })
		n, count = n+len(row), count+utf8.RuneCountInString(strings.Join(strings.Fields(row), ""))
		space := w.from(n).startsWithAny("&nbsp;", "&#160;", "&emsp;", "&ensp;", `\*`)
		if !known || space == undecided {
			return unsure(undecided)
		} else if space == 0 {
			break
		}
		n += space
	}
	closed := w.from(n).startsWithAny("</", "<br")
	if next, _ := w.peek(n); closed == undecided {
		return unsure(closed)
	} else if closed == 0 && next != 0 && !chars.IsLineEnd(next) {
		if run := chars.RunLength(w.text); run >= len("---") && run < n && w.text[run] == ' ' && strings.ContainsRune("-=_*", first) {
			return skip(run, reading.Separator, Cuts).at(reading.Paragraph) // "--- Forwarded"
		}
		return Found{}
	}
	// One or two signs are an ornament only as a paragraph of their own.
	alone := c.Behind.Word != "" && (c.Behind.Blank || c.Behind.Boundary == reading.Paragraph)
	if count < len("***") && (!alone || strings.ContainsRune("-_=+–—―－", first)) {
		return Found{}
	}
	if c.Format == reading.Chat && first == '-' { // A model rules off the parts of its answer.
		return skip(n, reading.Separator, Cuts).at(reading.Paragraph)
	}
	return skip(n, reading.Separator, EndsScene|Cuts).at(reading.Paragraph)
}

// blockMarker reads what opens a heading, a quotation or an item.
func blockMarker(c *Context, w window) Found {
	w = w.within(32)
	switch first := w.text[0]; {
	case first == '#':
		return headingMarker(w)
	case first == '>':
		n := chars.RunLength(w.text)
		if next, known := w.peek(n); !known {
			return unsure(undecided)
		} else if chars.IsDigit(next) || next == '=' { // ">5 kg"
			return Found{}
		}
		return mark(Quote, n)
	case first == '-' || first == '*' || first == '+':
		return mark(Bullet, beforeSpace(w, 1))
	case first == '[' && c.Markdown.Item:
		return skip(beforeSpace(w, w.startsWithAny("[ ]", "[x]", "[X]")), reading.Markup, 0)
	case chars.IsDigit(rune(first)):
		return listNumber(w)
	}
	return Found{}
}

// beforeSpace gives n, if it is a length and a space or the end follows.
func beforeSpace(w window, n int) int {
	if n <= 0 {
		return n
	}
	if next, known := w.peek(n); !known {
		return undecided
	} else if !chars.IsSpace(next) {
		return 0
	}
	return n
}

func headingMarker(w window) Found {
	n := chars.RunLength(w.text)
	next, known := w.peek(n)
	if !known {
		return unsure(undecided)
	} else if n > len("######") || !chars.IsSpace(next) && (n == 1 || !chars.IsUnspaced(next)) {
		return Found{}
	}
	return mark(Heading, n)
}

// listNumber is found only where another marker follows it, as in "1. ## Pack".
func listNumber(w window) Found {
	n := w.past(0, chars.Digits)
	stop := w.from(n).startsWithAny(". ", ") ")
	if stop <= 0 || n > len("100") {
		return unsure(min(stop, 0))
	}
	rest := w.from(w.past(n+stop, " "))
	inner := rest.startsWithAny("> ", "[ ] ", "[x] ", "[X] ", "* ")
	if strings.HasPrefix(rest.text, "#") {
		heading := headingMarker(rest)
		if inner = heading.Len; heading.Kind == Undecided {
			return heading
		}
	}
	if inner <= 0 {
		return unsure(inner)
	}
	f := Found{Kind: ListNumber, Len: n + 1, Text: w.text[:n+1]}
	if rest.text[0] == '#' {
		f.Effects = StartsHeading
	}
	return f
}

// closingHashes reads the end of "## Title ##".
func closingHashes(c *Context, w window) Found {
	if !c.Markdown.Heading || !chars.IsSpace(c.Before) {
		return Found{}
	}
	w = w.within(maxMarkerBytes)
	n := chars.RunLength(w.text)
	if ends, known := w.endsLine(n); !known {
		return unsure(undecided)
	} else if !ends {
		return Found{}
	}
	return skip(n, reading.Markup, 0)
}

// pipe parts the cells of a table.
func pipe(c *Context, w window) Found {
	switch {
	case c.Markdown.Row || c.LineStart:
		return mark(Pipe, 1)
	case chars.IsSpace(c.Before):
		return mark(Pipe, beforeSpace(w, 1))
	}
	return Found{}
}
