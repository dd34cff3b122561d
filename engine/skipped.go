package engine

import (
	"github.com/caesura-tts/caesura/engine/internal/text"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// Input is what a text is written in. docs/reference/text.md says how each is read.
type Input string

// The inputs. The empty one is AutoInput.
const (
	AutoInput      Input = "auto"      // any of the others but literal, as far as the text shows
	ChatInput      Input = "chat"      // a language model's reply
	MarkdownInput  Input = "markdown"  // a Markdown file
	HTMLInput      Input = "html"      // a web page, or a chapter of an e-book
	SubtitlesInput Input = "subtitles" // SRT, WebVTT and the like
	LiteralInput   Input = "literal"   // nothing is markup, not even SSML
)

// Skipped is a part of the input that is not spoken.
type Skipped struct {
	Span Span
	// Reason is "markup", "hidden", "cues", "page-numbers", "separators" or one
	// of the kinds of Config.Skip. Later releases may add to these.
	Reason string
}

// reading checks the part of a configuration that says how to read text.
func (c Config) reading(model *Model) (options text.Options, err error) {
	options = text.Options{Language: model.language, Plain: c.PlainText, Lines: c.Lines, ForVoice: true}
	if options.Format, err = reading.ParseFormat(string(c.Input)); err != nil {
		return options, badInput("input", "%v", err)
	}
	if options.Choices, err = reading.ParseChoices(c.Skip); err != nil {
		return options, badInput("skip", "%v", err)
	}
	switch literal := options.Format == reading.Literal; {
	case c.PlainText && !literal && options.Format != reading.Auto:
		return options, badInput("input", "plain text is not read as %s: leave one of the two unset", c.Input)
	case (c.PlainText || literal) && options.Choices != reading.Choices{}:
		return options, badInput("skip", "nothing is skipped in plain or literal text: leave this unset")
	}
	return options, nil
}

func appendSkipped(skipped []Skipped, skips []reading.Skip) []Skipped {
	for _, skip := range skips {
		skipped = append(skipped, Skipped{Span(skip.Span), skip.Reason.String()})
	}
	return skipped
}
