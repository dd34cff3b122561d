package evaluate

import (
	"context"
	"fmt"
	"iter"
	"strings"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// reading is a sentence as a reader spoke it and as models will see it.
type reading struct {
	corpus.Sentence
	punctuated []bool
	unspaced   bool
}

func newReadings(c *corpus.Corpus, language *lang.Language, bare bool) ([]reading, error) {
	readings := make([]reading, 0, len(c.Sentences))
	labelled := false
	for _, s := range c.Sentences {
		if bare {
			s = strip(s, language)
		}
		if len(s.Words) == 0 {
			continue
		}
		if language.Unspaced {
			s = splitRows(s, language)
		}
		analysed := prosody.NewSentence(language, s.Texts())
		r := reading{s, make([]bool, len(s.Words)), language.Unspaced}
		for i, w := range s.Words[:len(s.Words)-1] {
			r.punctuated[i] = analysed.Punctuated(i)
			labelled = labelled || w.Break != corpus.Unknown
		}
		readings = append(readings, r)
	}
	if !labelled {
		return nil, fmt.Errorf("%s: no juncture inside a sentence is labelled, so there is nothing to measure", c.Name)
	}
	return readings, nil
}

// strip removes case and punctuation. A word of punctuation alone goes, and
// leaves its juncture to the word before.
func strip(s corpus.Sentence, language *lang.Language) corpus.Sentence {
	words := make([]corpus.Word, 0, len(s.Words))
	for _, w := range s.Words {
		analysed := prosody.NewWord(language, w.Text)
		switch {
		case analysed.Core != w.Text || analysed.After == 0:
			w.Text = analysed.Lower
			words = append(words, w)
		case len(words) > 0 && w.Break > words[len(words)-1].Break:
			w.Text = words[len(words)-1].Text
			words[len(words)-1] = w
		}
	}
	return corpus.Sentence{ID: s.ID, Words: words}
}

// heard is the reader's break after word i, if it is known.
func (r reading) heard(i int) (level engine.Break, known bool) {
	switch r.Words[i].Break {
	case corpus.Unknown:
		return engine.NoBreak, false
	case corpus.None:
		return engine.NoBreak, true
	case corpus.Minor:
		return engine.MinorBreak, true
	}
	return engine.MajorBreak, true
}

// junctures yields the reader's known breaks inside the sentence.
func (r reading) junctures() iter.Seq2[int, engine.Break] {
	return func(yield func(int, engine.Break) bool) {
		for i := range len(r.Words) - 1 {
			if level, known := r.heard(i); known && !yield(i, level) {
				return
			}
		}
	}
}

// written is word i as a stream gets it, with any space after it.
func (r reading) written(i int) string {
	if r.unspaced && i+1 < len(r.Words) {
		return r.Words[i].Text + treebank.Space(r.Words[i].Text, r.Words[i+1].Text)
	}
	return r.Words[i].Text + " "
}

func (r reading) text() string {
	if r.unspaced {
		return treebank.Join(r.Texts())
	}
	return strings.Join(r.Texts(), " ")
}

func (r reading) phrase(ctx context.Context, phraser *engine.Phraser) (engine.Phrasing, error) {
	if r.unspaced {
		phrasing, err := phraser.Sentence(ctx, engine.Sentence{Text: r.text()})
		return r.onRows(phrasing), err
	}
	words := make([]engine.InputWord, len(r.Words))
	for i, w := range r.Words {
		words[i].Text = w.Text
	}
	return phraser.Sentence(ctx, engine.Sentence{Words: words})
}

func (r reading) fault(index int, err error) error {
	return fmt.Errorf("sentence %d (%.40q): %w", index+1, r.text(), err)
}
