package construct

import (
	"cmp"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// reasoning reads the tags around a language model's thoughts.
func reasoning(c *Context, w window, t ssml.Tag) Found {
	f := skip(len(t.Written), reading.Markup, Parts)
	switch {
	case !c.Choices.Skips(reading.Reasoning):
		f = f.naming(t).at(reading.Paragraph)
	case t.Kind == ssml.Start:
		f = thoughts(c, f.Len, Region{until: atEndTag, closer: "</" + t.Name, Resumes: "<" + t.Name + ">"})
		if c.Format == reading.Chat && !c.Begun && c.Before != '"' {
			return openingThoughts(w, f)
		}
	default:
		f.Reason = reading.Reasoning
	}
	return unlessMentioned(c, w, t, reasoningTag, f)
}

// openingThoughts takes the tag that a reply opens with for markup. It may still be
// "<think> tags hide thoughts", unless it stands as a model would write it.
func openingThoughts(w window, f Found) Found {
	next, known := w.peek(f.Len)
	if !known {
		return unsure(undecided)
	}
	f.Rest.Tentative = !chars.IsLineEnd(next) && !startsContent(next)
	return f
}

// thoughts opens a block. Only at the start of a chat reply is one dropped that never ends.
func thoughts(c *Context, n int, block Region) Found {
	f := skip(n, reading.Reasoning, Parts|SpaceAfter)
	f.Rest = block
	f.Rest.Tentative = c.Format != reading.Chat || c.Begun
	return f
}

// tokenBlocks are the marks, other than elements, that models put around their thoughts.
var tokenBlocks = []Region{
	{until: atCloser, Resumes: "[THINK]", closer: "[/think]"},
	{until: atCloser, Resumes: "<|begin_of_thought|>", closer: "<|end_of_thought|>"},
	{until: atCloser, Resumes: "<|channel|>analysis", closer: "<|end|>"},
}

// modelToken reads a language model's own mark, such as "<|im_end|>".
func modelToken(c *Context, w window) Found {
	if c.awaited() || chars.IsQuote(c.Before) && chars.Only(c.Behind.Run, `"'“‘`) { // It is spoken of.
		return Found{}
	}
	for _, block := range tokenBlocks {
		if n := w.startsWith(block.Resumes); n == undecided {
			return unsure(n)
		} else if n > 0 && !c.Choices.Skips(reading.Reasoning) {
			return skip(n, reading.Markup, Parts)
		} else if n > 0 && c.midSentence() {
			return skip(w.inSentence().within(maxSealedBytes).through(n, strings.Replace(block.closer, "think", "THINK", 1)), reading.Reasoning, Parts)
		} else if n > 0 {
			return thoughts(c, n, block)
		}
	}
	w = w.within(48)
	// These two go on with the name of a role or a channel.
	if n := w.startsWithAny("<|start|>assistant", "<|channel|>final"); n != 0 || w.text[0] != '<' {
		return skip(n, reading.Markup, Parts)
	}
	bar := string(chars.First(w.text[1:]))
	name := w.past(1+len(bar), "abcdefghijklmnopqrstuvwxyz_▁")
	n := w.from(name).startsWith(bar + ">")
	if n <= 0 || name == 1+len(bar) {
		return unsure(min(n, 0))
	}
	return skip(name+n, reading.Markup, Parts)
}

// OpenReasoning is the block whose Resumes ends openTags, if one does.
func OpenReasoning(openTags string) Region {
	for _, block := range tokenBlocks {
		if strings.HasSuffix(openTags, block.Resumes) {
			return block
		}
	}
	last := openTags[max(strings.LastIndexByte(openTags, '<'), 0):]
	if t, verdict := ssml.ParseTag(cmp.Or(last, "<")); verdict == ssml.WholeTag &&
		(last == reasoningDetails || roleOf(t)&reasoningTag != 0 && last == "<"+t.Name+">") {
		return Region{until: atEndTag, closer: "</" + t.Name, Resumes: last}
	}
	return Region{}
}
