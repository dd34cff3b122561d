package construct

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// How far ahead a line of each kind is looked for.
const (
	maxCueBytes        = 256
	maxPageNumberBytes = 64
)

const cueTime = `(\d+:)?\d?\d:\d\d[.,]\d{1,3}`

var (
	exactTimesPattern     = regexp.MustCompile(`^` + cueTime + `( *--> *|,)` + cueTime)
	looseTimesPattern     = regexp.MustCompile(`^\d+:[\d:.,]+ *--> *\d+:[\d:.,]+`)
	cueSettingsPattern    = regexp.MustCompile(`^([ \t]+\w+:[\w%.,-]+)*[ \t]*$`)
	bracketedTimesPattern = regexp.MustCompile(`^\[` + cueTime + `( --> ` + cueTime + `)?\]`)
	cueTagPattern         = regexp.MustCompile(`^<(/?([cvibu]|lang|font)([ .][^<>]*)?|[\d:.]+)>$`)
	pageNumberPattern     = regexp.MustCompile(`^[-–— ]*(?:(\pL+) )?\d{1,4}(?: ?(?:\pL{2,3}|/) ?\d{1,4})?[-–— ]*$`)
)

// subtitleLine reads a header, a comment, or a cue's name or times.
func subtitleLine(c *Context, w window) Found {
	if c.Document || c.IsPage() || c.Format != reading.Auto && c.Format != reading.Subtitles {
		return Found{}
	}
	w = w.within(maxCueBytes)
	if f := webVTTBlock(c, w); f.Kind != None {
		return f
	}
	n := cueTimes(c, w)
	if n == 0 {
		n = bracketedTimes(w)
	}
	if n == 0 {
		n = cueName(c, w)
	}
	f := skip(n, reading.Cue, 0)
	f.Shows = Subtitles
	return f
}

// webVTTBlock reads the header, and the blocks that are no cue.
func webVTTBlock(c *Context, w window) Found {
	n, until := 0, atLineEnd
	switch known := c.Evidence&WebVTT != 0; {
	case !known && !c.Begun:
		if n = w.startsWith("WEBVTT"); n > 0 && c.Format == reading.Auto {
			if next := w.from(n).startsWithAny("\n", "\r", " -", "\t", " \n", " \r", " FILE"); next <= 0 && (len(w.text) > n || !w.final) {
				n = next
			}
		}
	case known && c.Markdown.AfterBlank:
		n, until = beforeSpace(w, w.startsWithAny("NOTE", "STYLE", "REGION")), atBlankLine
	case known && !c.Begun:
		n = w.startsWithAny("Kind:", "Language:", "X-TIMESTAMP-MAP")
	}
	f := skip(n, reading.Cue, 0)
	f.Shows, f.Rest = Subtitles|WebVTT, Region{until: until}
	return f
}

// bracketedTimes reads Whisper's "[00:01.000 --> 00:03.000]" and a lyric's "[00:12.50]".
func bracketedTimes(w window) int {
	if w.text[0] != '[' {
		return 0
	}
	end := w.past(1, chars.Digits+":.,-> ")
	if end == len(w.text) {
		return w.exhausted()
	}
	return len(bracketedTimesPattern.FindString(w.text[:end+1]))
}

// cueTimes reads "00:01:10,200 --> 00:01:12,000", or YouTube's "0:01:10.200,0:01:12.000",
// and the settings after them. A timetable's "09:00 --> 10:00" has no fractions of a second.
func cueTimes(c *Context, w window) int {
	if next, known := w.peek(0); !known {
		return undecided
	} else if !chars.IsDigit(next) {
		return 0
	}
	end := w.past(0, chars.Digits+":.,-> ")
	if end == len(w.text) && !w.final {
		return undecided
	}
	n := len(exactTimesPattern.FindString(w.text[:end]))
	if n == 0 && c.inSubtitles() {
		n = len(looseTimesPattern.FindString(w.text[:end]))
	}
	if n == 0 {
		return 0
	}
	if line := w.line(); line == undecided || cueSettingsPattern.MatchString(w.text[n:line]) {
		return line
	}
	return n
}

// cueName reads the line before a cue's times. It is a number, but in WebVTT any text.
func cueName(c *Context, w window) int {
	name := w.past(0, chars.Digits)
	if c.Evidence&WebVTT != 0 && c.Markdown.AfterBlank {
		name = w.line()
	}
	if name <= 0 {
		return name
	}
	next := w.past(name, " \r\n")
	if next < len(w.text) && !strings.ContainsAny(w.text[name:next], "\r\n") || strings.Count(w.text[name:next], "\n") > 1 {
		return 0
	}
	if n := cueTimes(c, w.from(next)); n <= 0 {
		return n
	}
	return name
}

// cueTag reads a tag inside a subtitle, such as <v Tom> or <00:01.500>.
func cueTag(c *Context, w window) Found {
	if !c.inSubtitles() || c.Document {
		return Found{}
	}
	n := w.within(maxCueBytes).inLine().patient().through(0, ">")
	if n > 0 && !cueTagPattern.MatchString(w.text[:n]) {
		return Found{}
	}
	return skip(n, reading.Markup, Seam)
}

// cueStyle reads "{\an8}".
func cueStyle(c *Context, w window) Found {
	if !c.inSubtitles() {
		return Found{}
	}
	return skip(w.within(maxCueBytes).inLine().patient().through(0, "}"), reading.Markup, Seam)
}

// pageNumber knows a number alone on a line at a form feed, or between the halves of a sentence.
func pageNumber(c *Context, w window) Found {
	if c.Document || c.IsPage() || c.inSubtitles() || c.Format != reading.Auto || c.Markdown.Item {
		return Found{}
	}
	w = w.within(maxPageNumberBytes)
	b := &c.Behind
	interrupts := b.Blank && b.Boundary == reading.NoBoundary && chars.ShapeOf(b.Word).Class(c.Language) != lang.Auxiliary
	n := w.past(0, chars.Digits+"-–— ")
	if interrupts && !unicode.IsLower(chars.First(w.text)) {
		n = w.line()
	}
	if n <= 0 {
		return unsure(n)
	} else if n == len(w.text) && !w.final {
		return unsure(undecided)
	}
	after := w.past(n, " \t\r\n\f")
	next, known := w.peek(after)
	if next != 0 && !strings.ContainsAny(w.text[n:after], "\r\n\f") {
		return Found{}
	}
	match := pageNumberPattern.FindStringSubmatch(w.text[:n])
	switch {
	case match == nil || match[1] != "" && c.Language.Writing.Role(match[1])&lang.Label == 0:
		return Found{}
	case !known:
		return unsure(undecided)
	case interrupts && unicode.IsLower(next), match[1] == "" && (c.FormFeed || strings.Contains(w.text[n:after], "\f")):
		return skip(n, reading.PageNumber, 0)
	}
	return Found{}
}
