package pacing

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/render"
)

const pauseMarks = ",;:!?…‥-–—―，、；：。！？．｡､،؛؟۔।॥"

// Chunk is what a synthesizer is given in one call, and the silence after it.
type Chunk struct {
	// Text is the words with their inline tags. It is empty for a pause alone.
	Text string
	// Span is the input that it stands for.
	Span engine.Span
	// Last is its last word, which has its break and its pause.
	Last engine.Word
	// Wordless says that it has no letter or digit, so a voice may give no sound.
	Wordless bool

	// body is Text with the commas inside it, and comma is the one at its end.
	body, comma string
}

// Chunks cuts a whole sentence into its major phrases. A live phrasing is one chunk
// already. Either is cut where the text asked for a pause.
func Chunks(phrasing engine.Phrasing, wholeSentence bool) (chunks []Chunk) {
	var phrases []engine.Phrase
	first, span := 0, phrasing.Span
	for i, word := range phrasing.Words {
		last, requested := i == len(phrasing.Words)-1, word.PauseRequested && (word.PauseMS > 0 || word.Break >= engine.MajorBreak)
		if !last && !requested && word.Break < engine.MajorBreak {
			continue
		}
		phrases, first = append(phrases, phrasing.Words[first:i+1]), i+1
		if !last && !requested && !wholeSentence {
			continue
		}
		if span.End = word.Span.End; last {
			span.End = phrasing.Span.End
		}
		chunks, phrases, span.Start = append(chunks, newChunk(phrases, span)), nil, span.End
	}
	return chunks
}

// Verbatim is a chunk of text that nothing has read or changed.
func Verbatim(text string, span engine.Span) Chunk {
	return Chunk{Text: text, body: text, Span: span, Last: engine.Word{Break: engine.SentenceBreak}}
}

func newChunk(phrases []engine.Phrase, span engine.Span) Chunk {
	c := Chunk{Span: span, Wordless: true}
	for i, phrase := range phrases {
		text, space := phrase.Text(), c.space()
		c.Text, c.body = c.Text+space+text, c.body+c.comma+space+text
		c.Last, c.comma = phrase[len(phrase)-1], ""
		if needsComma(c.Last, i < len(phrases)-1) {
			c.comma = render.CommaAfter(text)
		}
		c.Wordless = c.Wordless && !slices.ContainsFunc(phrase, func(word engine.Word) bool {
			return strings.ContainsFunc(word.Text, func(r rune) bool { return unicode.In(r, unicode.L, unicode.Nd) })
		})
	}
	return c
}

// Join makes one call of chunks that follow each other. No comma is added between
// them: a voice that is given the sentence can phrase it.
func Join(chunks []Chunk) Chunk {
	c := chunks[0]
	for _, next := range chunks[1:] {
		space := c.space()
		c.Text, c.body = c.Text+space+next.Text, c.body+space+next.body
		c.Span.End, c.Last, c.comma, c.Wordless = next.Span.End, next.Last, next.comma, c.Wordless && next.Wordless
	}
	return c
}

// Prompt is the text to synthesize. A phrase that leads on ends in a comma, or the
// voice would fall as at a full stop.
func (c Chunk) Prompt() string { return c.body + c.comma }

// Closes says that no later chunk may join this one.
func (c Chunk) Closes() bool { return c.Last.Break == engine.SentenceBreak || c.Last.PauseRequested }

func (c Chunk) space() string {
	if c.Text == "" || c.Last.Glued {
		return ""
	}
	return " "
}

// needsComma is told whether more is joined on, as after a short heading.
func needsComma(last engine.Word, joined bool) bool {
	word := strings.TrimRightFunc(last.Text, func(r rune) bool {
		return r == '"' || r == '\'' || unicode.In(r, unicode.White_Space, unicode.Pe, unicode.Pf, unicode.Pi)
	})
	mark, _ := utf8.DecodeLastRuneInString(word)
	if last.Text == "" || strings.HasSuffix(word, "...") || strings.ContainsRune(pauseMarks, mark) {
		return false
	}
	return last.Break != engine.SentenceBreak || joined && mark != '.'
}
