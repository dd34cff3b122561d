// Package text turns bytes into sentences of words, incrementally. It only joins
// up its sub-packages, each of which imports none that is listed after it:
//
//	reading    the caller's options, and the reasons for which text is skipped
//	chars      characters, and the shapes of words
//	ssml       tags
//	segment    the learned model of sentence ends
//	construct  pure recognizers of all that is not plain text, in one table
//	lex        bytes to text, spaces, line ends and constructs
//	markdown   the blocks and spans that Markdown's marks open
//	words      words, with their punctuation, tags and skips
//	sentences  the boundary after each word
//	bind       where a break is to be avoided
//
// From lex on, each is a stage that hands its output to a Sink. What a stage must
// know of a later one, it asks of that Sink, and the answer changes nothing.
package text

import (
	"errors"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang/identify"
	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/lex"
	"github.com/caesura-tts/caesura/engine/internal/text/markdown"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/sentences"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// Scanner turns pieces of text into tokens. The way that the text was cut into
// pieces does not matter.
type Scanner struct {
	options Options

	lexer     lex.Lexer
	markdown  markdown.Stage
	words     words.Stage
	sentences sentences.Stage
	tokens    tokens

	skipped []reading.Skip
}

// NewScanner starts at offset 0.
func NewScanner(options Options) *Scanner {
	options.Plain = options.Plain || options.Format == reading.Literal
	s := &Scanner{options: options}
	s.Discard()
	return s
}

// Discard drops the pending text. Offsets go on.
func (s *Scanner) Discard() {
	options := s.options
	s.lexer.Start(options, &s.markdown, s.lexer.Position())
	s.markdown.Start(options, &s.words)
	s.tokens.options, s.tokens.guess = options, identify.Guess{}
	if options.Identifier == nil {
		s.words.Start(options, &s.sentences)
	} else {
		s.words.Start(options, &identifier{&s.sentences, s, options.Identifier.Guesser(options.Language.Code)})
	}
	s.sentences.Start(options, &s.tokens)
	s.skipped = nil
}

// Write appends the tokens that the piece settles. After an error it has
// appended those before the fault, and dropped the rest as Discard does.
func (s *Scanner) Write(dst []Token, piece string) ([]Token, error) {
	s.tokens.out = dst
	err := s.lexer.Write(piece)
	if err != nil {
		s.Discard()
	}
	dst, s.tokens.out = s.tokens.out, nil
	return dst, err
}

// Flush settles all that is pending and ends the sentence. Offsets go on, and
// so does an open <speak>: see OpenTags.
func (s *Scanner) Flush(dst []Token) ([]Token, error) { return s.flush(dst, false) }

// FlushIdle is Flush for text that has only paused, so a reasoning block goes on too.
func (s *Scanner) FlushIdle(dst []Token) ([]Token, error) { return s.flush(dst, true) }

func (s *Scanner) flush(dst []Token, idle bool) ([]Token, error) {
	s.tokens.out = dst
	var skipped []reading.Skip
	err := s.lexer.Flush(idle)
	if err == nil {
		end, incomplete := s.lexer.End()
		skipped, err = s.words.Finish(end), incomplete
	}
	// Starting over from the open tags makes sure that they are all that lasts.
	if s.Resume(s.OpenTags()) != nil {
		s.Discard()
	}
	dst, s.tokens.out, s.skipped = s.tokens.out, nil, skipped
	return dst, err
}

// Skipped gives, after a flush, what is not spoken after the last token.
func (s *Scanner) Skipped() []reading.Skip { return s.skipped }

// OpenTags is the state that outlasts a flush: the start tags of a document's
// open elements, and of a reasoning block.
func (s *Scanner) OpenTags() string { return s.words.OpenTags() + s.lexer.Reasoning() }

var errOpenTags = errors.New("it must be the open_tags of an acknowledgement: start tags, the first of them <speak>")

// Resume drops the pending text, and goes on as a scanner with these OpenTags would.
func (s *Scanner) Resume(openTags string) error {
	s.Discard()
	if openTags == "" {
		return nil
	}
	var reasoning construct.Region
	options := s.options
	if !options.Plain {
		reasoning = construct.OpenReasoning(openTags)
	}
	open, ok := ssml.ParseStack(strings.TrimSuffix(openTags, reasoning.Resumes))
	if !ok || len(open) > 0 && (!open.InDocument() || options.Format == reading.Literal) {
		return errOpenTags
	}
	if s.lexer.Resume(len(open) > 0, reasoning); len(open) > 0 {
		s.words.Resume(open, s.lexer.Position().Offset)
	}
	return nil
}
