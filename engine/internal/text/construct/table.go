package construct

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// need is a set of the conditions under which a recognizer is asked.
type need uint16

const (
	dropping  need = 1 << iota // The text is not plain.
	markdown                   // It may be Markdown.
	voiced                     // It is for a voice, not a corpus.
	lineStart                  // Only markup has come on the line.
	unfenced                   // This is no block of code,
	uncoded                    // nor a span of it,
	unlinked                   // nor an address.

	prose = unfenced | uncoded
)

type recognizer struct {
	// starts lists, with spaces between, what the construct may start with. One that
	// needs a line's start may start with anything.
	starts string
	needs  need
	find   func(*Context, window) Found
}

// table lists every recognizer. The first that finds something, or cannot yet tell, is heard.
var table = []recognizer{
	{"", lineStart | markdown, fence},
	{"", lineStart | markdown | prose, frontMatter},
	{"", lineStart | dropping | prose, subtitleLine},
	{"", lineStart | dropping | prose, pageNumber},
	{"", lineStart | markdown | prose, underline},
	{"", lineStart | markdown | prose, tableRule},
	{"", lineStart | dropping | prose, separator},
	{"", lineStart | markdown | prose, blockMarker},
	{"", lineStart | markdown | prose, definition},

	{"\x1b", 0, terminalCode},
	{"`", markdown, backticks},

	{"<| <｜ [THINK]", dropping | prose, modelToken},
	{"<! <?", prose, declaration},
	{"<<", voiced | prose, voiceSpan},
	{"<", dropping | prose, cueTag},
	{"<", markdown | prose, autolink},
	{"<", prose, tag},

	{"[", voiced | prose, pauseMark},
	{"[[", voiced | prose | unlinked, piperPhonemes},
	{"[", voiced | prose | unlinked, kokoroPhonemes},
	{"[", dropping | prose | unlinked, note},
	{"[ 【", dropping | prose | unlinked, citation},
	{"[ ![", markdown | prose, linkStart},
	{"]", markdown | prose, linkEnd},
	{"[", voiced | prose | unlinked, direction},

	{`{\`, dropping | prose, cueStyle},
	{`$ \`, voiced | prose | unlinked, formula},
	{`\`, markdown | prose, escape},
	{"*", markdown | voiced | prose, action},
	{"* _ ~", markdown | prose, emphasis},
	{"|", markdown | prose, pipe},
	{"#", markdown | prose, closingHashes},
	{"&", prose, entity},

	{"\uE200 :contentReference[", dropping | prose, reference},
	{"⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹ † ‡", dropping | prose, noteMark},
	{"\u00AD \uFFFE ¬", dropping | prose, softHyphen},
	{anySymbol, dropping | prose, emoji},
}

// anySymbol stands in the table for all that mayBeEmoji.
const anySymbol = "☺"

type entry struct {
	start string
	*recognizer
}

// The table by first character. Those for a line's start are apart.
var (
	lineEntries  []entry
	asciiEntries [utf8.RuneSelf][]entry
	otherEntries = map[rune][]entry{}
	emojiEntries []entry
)

func init() {
	for i := range table {
		for start := range strings.SplitSeq(table[i].starts, " ") {
			switch e, r := (entry{start, &table[i]}), chars.First(start); {
			case start == "":
				lineEntries = append(lineEntries, e)
			case start == anySymbol:
				emojiEntries = append(emojiEntries, entry{"", &table[i]})
			case r < utf8.RuneSelf:
				asciiEntries[r] = append(asciiEntries[r], e)
			default:
				otherEntries[r] = append(otherEntries[r], e)
			}
		}
	}
}

func entriesOf(r rune) []entry {
	switch {
	case r < utf8.RuneSelf:
		return asciiEntries[r]
	case r >= 0xC0 && r < 0x2000 || r >= 0x3400 && r < 0xE000:
		return nil // the letters of nearly every script
	case mayBeEmoji(r):
		return emojiEntries
	}
	return otherEntries[r]
}

// Starts says whether a construct inside a line can start with a character.
func Starts(r rune) bool { return len(entriesOf(r)) > 0 }

// MayStart is a quick test of text inside a line, which needs no Context.
func MayStart(text string) bool {
	return slices.ContainsFunc(entriesOf(chars.First(text)), func(e entry) bool {
		return strings.HasPrefix(text, e.start) || strings.HasPrefix(e.start, text)
	})
}

// Find recognizes what text starts with. Final says that no more text can come.
// Any answer but Undecided is the same whatever comes after the text.
func Find(c *Context, text string, final bool) Found {
	w, met := window{text: text, final: final, oneLine: c.Lines}, c.met()
	for _, entries := range [...][]entry{lineEntries, entriesOf(chars.First(text))} {
		for _, e := range entries {
			if e.needs&^met != 0 {
				continue
			}
			if !strings.HasPrefix(text, e.start) {
				if w.startsWith(e.start) == undecided {
					return Found{Kind: Undecided}
				}
			} else if f := e.find(c, w); f.Kind != None && (!c.Doubted || !f.Rest.Tentative || f.Kind == Undecided) {
				return f
			}
		}
	}
	return Found{}
}

func (c *Context) met() (met need) {
	if c.Format == reading.Literal {
		return 0
	}
	set := func(n need, holds bool) {
		if holds {
			met |= n
		}
	}
	set(dropping, !c.Plain)
	set(markdown, !c.Plain && !c.IsPage())
	set(voiced, c.ForVoice)
	set(lineStart, c.LineStart)
	set(unfenced, c.Markdown.Fence == "")
	set(uncoded, c.Markdown.Code == 0 || c.Document)
	set(unlinked, !c.Behind.Address)
	return met
}
