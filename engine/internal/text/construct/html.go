package construct

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// element reads a tag of HTML, with all its content if that is not to be spoken.
func element(c *Context, w window, t ssml.Tag, r role) Found {
	f := unlessMentioned(c, w, t, r, elementTag(c, t, r))
	if f.Kind != Skip {
		return f
	}
	n := len(t.Written)
	var whole Found
	switch start := t.Kind == ssml.Start; {
	case f.Rest.Exists():
		if len(t.Attributes) == 0 && c.midSentence() && !c.IsPage() && !c.inBlock() {
			return closedSoon(w, t, f) // "Never paste <script>alert(1) there."
		}
	case start && t.Name == "sup":
		whole = superscript(c, w, n)
	case start && (t.Name == "rp" || t.Name == "rt" && c.Choices.Skips(reading.RubyReading)):
		whole = rubyPart(w, n, reading.RubyReading, "</rt", "</rp", "<rt", "<rp", "<rb", "</ruby")
		if t.Name == "rp" {
			whole.Reason = reading.Markup
		}
	case c.Choices.Skips(reading.RubyBase) && (start && t.Name == "ruby" || t.Kind == ssml.End && (t.Name == "rt" || t.Name == "rp")):
		// A base with no reading is all that there is to say.
		if whole = rubyPart(w, n, reading.RubyBase, "<rt", "<rp", "</ruby"); whole.Kind == Skip && w.text[whole.Len+1] == '/' || whole.Len == n {
			return f
		}
	}
	if whole.Kind != None {
		return whole
	}
	return f
}

func closedSoon(w window, t ssml.Tag, f Found) Found {
	if n := w.from(len(t.Written)).within(2*maxSealedBytes).inSentence().through(0, "</"+t.Name); n <= 0 {
		return unsure(n)
	}
	return f
}

// rubyPart skips from the start of the window up to the first of some tags.
// HTML lets the end tags inside <ruby> be left out.
func rubyPart(w window, from int, reason reading.Reason, ends ...string) Found {
	w = w.within(from + maxTagBytes).patient().waited()
	for i := from; i < len(w.text); i++ {
		if w.text[i] != '<' {
			continue
		}
		if n := w.from(i).startsWithAny(ends...); n != 0 {
			return skip(min(n, 0)+i*yesIf(n > 0), reason, 0)
		}
	}
	return unsure(w.exhausted())
}

// elementTag says what a tag of HTML does, given that it is one.
func elementTag(c *Context, t ssml.Tag, r role) Found {
	f := skip(len(t.Written), reading.Markup, Seam).at(r.boundary())
	start := t.Kind == ssml.Start && r&voidTag == 0
	if reason, unspoken := unspokenElement(c, t, r); unspoken && start {
		f.Reason, f.Rest = reason, Region{until: atEndTag, closer: "</" + t.Name, Tentative: c.Format != reading.HTML}
		switch reason {
		case reading.Reasoning:
			f.Rest.Resumes, f.Rest.Tentative = reasoningDetails, f.Rest.Tentative && c.Format != reading.Chat
		case reading.PageNumber:
			f.Boundary, f.Effects = reading.NoBoundary, Seam
		default:
			f.Effects = Parts
		}
		return f
	}
	if r&voidTag == 0 {
		f = f.naming(t)
	}
	switch {
	case r&headingTag != 0 && start:
		f.Effects |= StartsHeading
	case r&headingTag != 0:
		f.Effects |= EndsHeading
	case t.Name == "hr":
		f.Reason, f.Effects = reading.Separator, EndsScene
	case t.Name == "li" && start:
		f.Effects |= StartsItem
	case start && !c.Begun && (t.Name == "html" || t.Name == "head" || t.Name == "body") && c.Format == reading.Auto:
		f.Shows = Page
	case strings.HasPrefix(t.Name, "r") && r == htmlTag: // Ruby stands inside words.
		f.Effects = 0
	}
	if f.Boundary >= reading.Sentence || t.Name == "br" {
		f.Effects |= StartsLine
	}
	return f
}

// reasoningDetails is how Open WebUI stores a model's thoughts and its calls of tools.
const reasoningDetails = `<details type="reasoning">`

// unspokenElement knows the elements whose content is no part of the text.
func unspokenElement(c *Context, t ssml.Tag, r role) (reason reading.Reason, unspoken bool) {
	var meanings []string
	for _, a := range t.Attributes {
		if name := strings.ToLower(a.Name); name == "epub:type" || name == "role" || name == "class" {
			meanings = append(meanings, strings.Fields(strings.ReplaceAll(strings.ToLower(a.Value), "doc-", ""))...)
		}
	}
	means := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(meanings, name) })
	}
	kind, _ := t.Attribute("type")
	switch {
	case r&scriptTag != 0, t.Name == "title" && (c.IsPage() || c.IsOpen("head")):
		return reading.Hidden, true
	case t.Name == "details" && (kind == "reasoning" || kind == "tool_calls" || kind == "code_interpreter"):
		return reading.Reasoning, c.Choices.Skips(reading.Reasoning)
	case t.Name == "pre":
		return reading.Code, c.Choices.Skips(reading.Code)
	case meanings == nil:
		return 0, false
	case means("pagebreak", "pagenum", "pageno") && (t.Name == "span" || t.Name == "a" || !hasAttribute(t, "class")):
		return reading.PageNumber, true
	case means("noteref", "backlink", "fnanchor", "footnote-ref", "footnote-backref", "footnote-back"):
		return reading.Citation, c.Choices.Skips(reading.Citation)
	case means("sidenote"):
		return reading.Note, c.Choices.Skips(reading.Note)
	}
	return reading.Note, means("footnote", "endnote", "rearnote") && c.Choices.Named(reading.Note)
}

func hasAttribute(t ssml.Tag, name string) bool {
	_, has := t.Attribute(name)
	return has
}

// declaration reads a comment, a CDATA section, a document type or the like.
func declaration(c *Context, w window) Found {
	if c.Plain && c.Begun && !c.Document {
		return Found{}
	}
	switch comment, data := w.startsWith("<!--"), w.startsWith("<![CDATA["); {
	case comment == undecided || data == undecided:
		return unsure(undecided)
	case comment > 0:
		return commentAt(c, w)
	case data > 0 && c.Document:
		n := w.within(reading.MaxWordBytes/2).through(data, "]]>")
		if n > 0 && chars.OneLine(w.text[data:n-len("]]>")]) != "" {
			return unit(n, w.text[data:n-len("]]>")], 0)
		}
		return skip(n, reading.Markup, Cuts)
	case c.Begun && !c.Document && !c.IsPage():
		return Found{}
	}
	w = w.within(maxTagBytes).patient()
	n := w.through(0, ">")
	if n <= 0 || ssml.InstructionLength(w.text[:n]) != n {
		return unsure(min(n, 0))
	}
	if next, known := w.wordAt(n); !known && !c.Document {
		return unsure(undecided)
	} else if next.Lower() && w.text[n] == ' ' && !c.Document && !c.IsPage() { // "<!DOCTYPE html> comes first."
		return Found{}
	}
	f := skip(n, reading.Markup, Cuts)
	switch {
	case c.Document:
	case strings.HasPrefix(w.text, "<?xml "):
		f.Shows = Prolog
	case c.Format == reading.Auto && !c.Plain && w.closes("<!doctype html", false) > 0:
		f.Shows = Page
	}
	return f
}

// commentAt waits for the end of a comment only where one is to be expected.
func commentAt(c *Context, w window) Found {
	const opener, closer = "<!--", "-->"
	f := skip(len(opener), reading.Hidden, Seam)
	f.Rest = Region{until: atCloser, closer: closer, Tentative: c.Format != reading.HTML}
	if c.Document || c.IsPage() || c.inBlock() || c.Format == reading.Markdown || c.LineStart && !c.Behind.Item && c.Format != reading.Chat {
		return f
	}
	w = w.within(4 * maxTagBytes).patient()
	n := w.through(len(opener), closer)
	if n > 0 && c.midSentence() {
		inner := chars.Shape{Core: strings.TrimSpace(w.text[len(opener) : n-len(closer)])}
		first, _, _ := strings.Cut(inner.Core, " ")
		if c.Language.Writing.Role(first)&lang.Coordinator != 0 || c.awaited() { // "between <!-- and -->"
			return Found{}
		}
	}
	return skip(n, reading.Hidden, Seam)
}
