package text

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/identify"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text/bind"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/sentences"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// Limits.
const (
	MaxWordBytes = reading.MaxWordBytes
	MaxPauseMS   = reading.MaxPauseMS
)

// Options say how to read text.
type Options = reading.Options

// Markup is what a word owns beside its text.
type Markup = words.Markup

// Token is a spoken word and what the text itself says of the juncture after it.
type Token struct {
	// Text is as written, with its punctuation and without markup.
	Text string
	// Start and End are byte offsets in all the input.
	Start, End int
	// Glued says that the next word follows with no space.
	Glued bool
	// Constraint comes from a <break>, from Markdown structure, or from the
	// word's being inside a date, a name or a quantity.
	Constraint prosody.Constraint
	// PauseMS is the length of the caller's <break>, if PauseRequested.
	PauseMS        int
	PauseRequested bool

	EndsSentence  bool
	EndsParagraph bool // implies EndsSentence
	// EndsHeading says that the paragraph is a heading, and EndsScene that a rule or
	// an ornament follows it. Each implies EndsParagraph. In live text the ornament
	// may come after the word has gone: then a token with no Text has EndsScene.
	EndsHeading, EndsScene bool

	// Markup is nil for a word with none. A token with no Text is markup or a
	// pause that no word could take. It comes between sentences.
	Markup *Markup

	// Guess is the language of its paragraph so far, with Options.Identifier.
	Guess identify.Guess

	// Preview marks an early look at a word whose juncture is not yet settled.
	// Only Text and Guess are set. Settled tokens cover the same words later.
	Preview bool
}

// tokens is the sink of the last stage.
type tokens struct {
	options Options
	guess   identify.Guess
	out     []Token
}

func (t *tokens) Settle(w *sentences.Settled) {
	paragraph := w.Boundary == reading.Paragraph
	t.out = append(t.out, Token{
		Text: w.Text, Start: w.Start, End: w.End, Markup: w.Markup, Guess: t.guess,
		// A Chinese sentence may go before anything has come after it.
		Glued:      !w.Gap.Space && (w.Next != "" || chars.IsWideStop(chars.Last(w.Text))),
		Constraint: bind.Constraint(&t.options, w),
		PauseMS:    w.Gap.Request.PauseMS, PauseRequested: w.Gap.Request.Timed,
		EndsSentence: w.Boundary >= reading.Sentence, EndsParagraph: paragraph,
		EndsHeading: paragraph && w.Gap.Heading, EndsScene: paragraph && w.Gap.Scene,
	})
}

func (t *tokens) Preview(text string) {
	t.out = append(t.out, Token{Text: text, Guess: t.guess, Preview: true})
}

func (t *tokens) Bound(word, next string) bool { return bind.Pair(t.options.Language, word, next) }

// Bound says whether two neighbouring words, as written, belong to one name,
// date, address or quantity, so that a break between them is to be avoided.
func Bound(language *lang.Language, word, next string) bool { return bind.Pair(language, word, next) }

// BindNumbers keeps breaks out of what a pair of words cannot show, such as
// spelled-out numbers, ranges and the titles of works.
func BindNumbers(s *prosody.Sentence) {
	bind.Numbers(s)
	bind.Titles(s)
}
