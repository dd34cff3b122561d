package construct

import (
	"cmp"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// A text may speak of a tag, as in "Use <b> for bold", or hold a placeholder, as in
// "We ship to <address>". Such a tag is a word. One that is not plainly markup is
// taken for it only if its end tag comes soon.

// unlessMentioned gives f if the tag is markup.
func unlessMentioned(c *Context, w window, t ssml.Tag, r role, f Found) Found {
	switch mentioned(c, w, t, r) {
	case undecided:
		return unsure(undecided)
	case no:
		return f
	}
	return Found{Kind: Text, Len: 1, Text: "<", Mentions: t.Name}
}

// Answers beside undecided.
const (
	no = iota
	yes
)

func yesIf(condition bool) int {
	if condition {
		return yes
	}
	return no
}

func mentioned(c *Context, w window, t ssml.Tag, r role) int {
	bare := len(t.Attributes) == 0
	switch {
	case c.Document && r&reasoningTag == 0, c.IsPage() && r&reasoningTag == 0, r&htmlTag != 0 && c.inBlock():
		return no
	case t.Kind == ssml.End && c.IsOpen(t.Name), t.Name == "break" && strings.HasSuffix(t.Written, "/>") && !chars.IsQuote(c.Before):
		return no
	case t.Kind == ssml.End && t.Name == c.Mentioned:
		return yes
	}
	if chars.IsQuote(c.Before) && c.Before == c.touching() {
		if next, known := w.peek(len(t.Written)); !known {
			return undecided
		} else if chars.IsQuote(next) {
			return yes
		}
	}
	switch {
	case t.Kind == ssml.End:
		return yesIf(c.awaited() && t.Name != "break" && r&(htmlTag|reasoningTag) != 0)
	case r&soundTag != 0:
		return yesIf(bare && c.afterDeterminer())
	case !bare && r&(htmlTag|reasoningTag) == 0, r&settingTag != 0 && t.Kind == ssml.Empty:
		return no
	case t.Kind == ssml.Empty || r&voidTag != 0:
		return mentionedVoid(c, w, t)
	}
	return mentionedStart(c, w, t, r)
}

// inBlock says that an element of HTML is open around this place, other than an inline one.
func (c *Context) inBlock() bool {
	return slices.ContainsFunc(c.Open, func(name string) bool { return roles[name]&blockTag != 0 && !strings.Contains(name, "answer") })
}

func (c *Context) afterDeterminer() bool {
	word, glued := c.previous()
	return !glued && word.Tail == "" && word.Core != "" && word.Class(c.Language) == lang.Determiner
}

// mentionedVoid judges a tag that has no end tag to show that it is markup.
func mentionedVoid(c *Context, w window, t ssml.Tag) int {
	n := len(t.Written)
	if t.Kind == ssml.Start && len(t.Attributes) == 0 && t.Name != "hr" && t.Name != "wbr" { // "<link>" alone would do nothing.
		return yes
	}
	if !chars.IsSpace(c.Before) || c.Markdown.Row || len(t.Attributes) > 0 && !c.afterDeterminer() || t.Name == "break" && !c.afterDeterminer() {
		return no
	}
	next, known := w.peek(n)
	word, whole := w.wordAt(n)
	switch {
	case !known || next == ' ' && !whole:
		return undecided
	case next != ' ':
		return yesIf(len(t.Attributes) == 0 && (strings.ContainsRune(",.;:?)", next) || c.awaited() && chars.IsSpace(next)))
	}
	return yesIf(c.awaited() && word.Core != "" || word.Lower() && (c.LineStart || word.Dangles(c.Language) || c.Mentioned != ""))
}

func mentionedStart(c *Context, w window, t ssml.Tag, r role) int {
	n, bare := len(t.Written), len(t.Attributes) == 0
	next, known := w.peek(n)
	if !known {
		return undecided
	}
	if startsContent(next) && (!bare || !chars.IsUnspaced(next) || !c.midSentence()) && (!bare || next != '<' || !c.midSentence()) {
		return no
	}
	word, whole := w.wordAt(n)
	if next == ' ' && !whole {
		return undecided
	}
	opening := !c.midSentence() && !c.Behind.Item && c.Behind.Run == "" && chars.IsSpace(next) && next != 0
	switch ownLine := chars.IsLineEnd(next) && c.LineStart; {
	case !opening:
	case !bare, r&(reasoningTag|scriptTag) != 0 && (ownLine || word.Capital()), r&blockTag != 0 && c.LineStart && !word.Lower():
		return no
	case r&htmlTag == 0 && r&reasoningTag == 0 && forVoices(t, r) && !t.Sealed() && !word.Dangles(c.Language):
		return no // "<whisper> come here"
	}
	content := w.from(n).within(2 * maxSealedBytes).inSentence()
	end := content.through(0, strings.TrimSuffix(t.EndTag(), ">"))
	if end <= 0 {
		return cmp.Or(end, yes)
	}
	// In "<b> and </b>" and "<think>...</think>", both tags are spoken of.
	inner := content.text[:end-len(t.EndTag())+len(">")]
	spoken := !strings.ContainsFunc(inner, chars.IsAlphanumeric) && (inner == "" || strings.ContainsAny(inner, ".…")) ||
		strings.HasSuffix(inner, " ") && (next == ',' || next == ' ' && word.Lower() && word.Dangles(c.Language))
	return yesIf(bare && spoken && c.midSentence() && chars.IsSpace(c.Before))
}

// startsContent knows what follows a start tag but would not follow a word.
func startsContent(r rune) bool {
	return chars.IsAlphanumeric(r) || chars.IsOpening(r) || isOrnament(r) && !chars.IsDash(r) || isEmoji(r) || strings.ContainsRune(`<&"“‘«$\`, r)
}
