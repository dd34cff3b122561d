package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

const (
	maxWordSyllables = 1000
	maxTagBytes      = 64
)

// Sentence is one sentence, whatever punctuation it holds. Give Text or Words.
type Sentence struct {
	Text string
	// Words count, for spans, as their texts joined by single spaces.
	Words []InputWord
	// Parse is the sentence in Penn brackets, used in place of our parser's tree.
	Parse string
}

// InputWord is a word with the caller's own features, which override ours.
type InputWord struct {
	// Text is as written, with or without its punctuation.
	Text string
	// Punctuation, when set, replaces any that Text ends in.
	Punctuation *string
	// PartOfSpeech is a Penn tag for English and an STTS tag for German.
	PartOfSpeech string
	// Syllables is from 1 to 1000, or zero for our own count.
	Syllables  int
	Constraint Constraint
}

// Constraint is what the caller demands of the juncture after a word.
type Constraint uint8

// The constraints.
const (
	Unconstrained Constraint = iota
	Forbid
	ForceBreak // minor or stronger
	ForceMajor
)

// Sentence phrases one sentence. A fault in it is an *InputError.
func (p *Phraser) Sentence(ctx context.Context, sentence Sentence) (Phrasing, error) {
	p, err := p.forSentence(sentence)
	if err != nil {
		return Phrasing{}, err
	}
	tokens, s, err := p.read(sentence)
	if err != nil {
		return Phrasing{}, err
	}
	if tokens[0].Text == "" {
		phrasing := p.phrasing(tokens, wordless())
		phrasing.Span.End = len(sentence.Text)
		return phrasing, nil
	}
	if s.Parse = sentence.Parse; s.Parse != "" {
		if _, err := syntax.Tree(ctx, s); err != nil {
			return Phrasing{}, badInput("parse", "%v", err)
		}
	}
	prediction, err := p.predict(ctx, s, p.options)
	if err != nil {
		return Phrasing{}, err
	}
	phrasing := p.phrasing(tokens, &prediction)
	phrasing.Span.End = max(len(sentence.Text), tokens[len(tokens)-1].End)
	watch := p.newWatch()
	phrasing.LikelyLanguage = watch.see(tokens)
	return phrasing, nil
}

func (p *Phraser) read(sentence Sentence) ([]text.Token, *prosody.Sentence, error) {
	if len(sentence.Words) == 0 {
		tokens, err := p.scanSentence(sentence.Text)
		return tokens, p.analyse(tokens, nil), err
	}
	if sentence.Text != "" {
		return nil, nil, badInput("words", "give text or words, not both")
	}
	return p.readWords(sentence.Words)
}

func (p *Phraser) scanSentence(written string) ([]text.Token, error) {
	options := p.reading
	options.OneSentence, options.Lines = true, false
	scanner := text.NewScanner(options)
	const usualWordBytes = 5
	tokens := make([]text.Token, 0, min(len(written), scanBytes)/usualWordBytes+2)
	var err error
	for rest := written; rest != "" && err == nil && len(tokens) <= maxSentenceWords; {
		size := min(len(rest), scanBytes)
		tokens, err = scanner.Write(tokens, rest[:size])
		rest = rest[size:]
	}
	if err == nil {
		tokens, err = scanner.Flush(tokens)
	}
	switch {
	case err != nil:
		return nil, badInput("text", "%v", err)
	case len(tokens) == 0 && len(scanner.Skipped()) > 0:
		return nil, badInput("text", "the sentence has no words to speak: it is skipped as %v", scanner.Skipped()[0].Reason)
	case len(tokens) == 0:
		return nil, badInput("text", "the sentence has no words to speak")
	case len(tokens) > maxSentenceWords:
		return nil, tooManyWords("text")
	}
	last := &tokens[len(tokens)-1]
	last.EndsParagraph, last.EndsHeading, last.EndsScene = false, false, false
	if rest := scanner.Skipped(); rest != nil {
		last.Markup = cmp.Or(last.Markup, &text.Markup{})
		last.Markup.Skipped = append(last.Markup.Skipped, rest...)
	}
	return tokens, nil
}

func tooManyWords(field string) error {
	return badInput(field, "more than the limit of %d words in a sentence: send it as running text", maxSentenceWords)
}

func (p *Phraser) readWords(given []InputWord) ([]text.Token, *prosody.Sentence, error) {
	if len(given) > maxSentenceWords {
		return nil, nil, tooManyWords("words")
	}
	language := p.model.language
	tokens := make([]text.Token, len(given))
	s := &prosody.Sentence{Language: language, Words: make([]prosody.Word, len(given))}
	start := 0
	for i, input := range given {
		if field, reason := input.fault(); field != "" {
			return nil, nil, badInput(fmt.Sprintf("words[%d].%s", i, field), "%s", reason)
		}
		s.Words[i] = p.callersWord(input)
		tokens[i] = text.Token{Text: s.Words[i].Text, Start: start, End: start + len(input.Text)}
		start += len(input.Text) + 1
	}
	for i := range len(given) - 1 {
		word := &s.Words[i]
		if word.Constraint == prosody.Free && !s.Punctuated(i) && text.Bound(language, word.Text, s.Words[i+1].Text) {
			word.Constraint = prosody.Avoid
		}
	}
	return tokens, s, nil
}

func (w InputWord) fault() (field, reason string) {
	tooLong := func(limit int) string { return fmt.Sprintf("longer than the limit of %d bytes", limit) }
	switch {
	case len(w.Text) > text.MaxWordBytes:
		return "text", tooLong(text.MaxWordBytes)
	case strings.TrimSpace(w.Text) == "":
		return "text", "the word is empty"
	case !utf8.ValidString(w.Text):
		return "text", "not valid UTF-8"
	case w.Punctuation != nil && len(*w.Punctuation) > text.MaxWordBytes:
		return "punctuation", tooLong(text.MaxWordBytes)
	case w.Punctuation != nil && !utf8.ValidString(*w.Punctuation):
		return "punctuation", "not valid UTF-8"
	case len(w.PartOfSpeech) > maxTagBytes:
		return "part_of_speech", tooLong(maxTagBytes)
	case w.Syllables < 0 || w.Syllables > maxWordSyllables:
		return "syllables", fmt.Sprintf("%d is not between 1 and %d", w.Syllables, maxWordSyllables)
	case w.Constraint > ForceMajor:
		return "constraint", fmt.Sprintf("%d is not a constraint", w.Constraint)
	}
	return "", ""
}

func (p *Phraser) callersWord(input InputWord) prosody.Word {
	word := prosody.NewWord(p.model.language, input.Text)
	if input.Punctuation != nil {
		word.Repunctuate(*input.Punctuation)
	}
	word.Tag, word.KnownSyllables = input.PartOfSpeech, input.Syllables
	word.Constraint = prosody.Constraint(input.Constraint)
	if language := p.model.language; word.Tag != "" && !slices.Contains(language.WideTags[word.Class], word.Tag) {
		if class, known := language.TagClass(word.Tag); known {
			word.Class = class
		}
	}
	return word
}
