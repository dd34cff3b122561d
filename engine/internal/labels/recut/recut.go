// Package recut moves labels from the units of a corpus to the engine's own words.
// In a script with no spaces the two differ.
package recut

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// Inside stands for no unit: the word ends inside one.
const Inside = -1

// Words reads the units as running text. For each of its words, it gives the unit
// that ends where it does, or Inside. In a language with spaces, the words are the units.
func Words(language *lang.Language, units []string) (words []string, ending []int) {
	if language.Unspaced {
		ends := treebank.LetterEnds(units)
		words = scan(language, treebank.Join(units))
		for _, end := range treebank.LetterEnds(words) {
			unit, found := slices.BinarySearch(ends, end)
			if !found {
				unit = Inside
			}
			ending = append(ending, unit)
		}
		if len(words) > 0 {
			ending[len(ending)-1] = len(units) - 1
			return words, ending
		}
	}
	for unit := range units {
		ending = append(ending, unit)
	}
	return units, ending
}

// scan gives no words for text that the scanner refuses.
func scan(language *lang.Language, running string) (words []string) {
	scanner := text.NewScanner(text.Options{Language: language, Plain: true, OneSentence: true})
	tokens, err := scanner.Write(nil, running)
	if err == nil {
		tokens, err = scanner.Flush(tokens)
	}
	for _, token := range tokens {
		if err == nil && token.Text != "" {
			words = append(words, token.Text)
		}
	}
	return words
}

// Corpora gives the corpora in the engine's words.
func Corpora(language *lang.Language, corpora []*corpus.Corpus) []*corpus.Corpus {
	if !language.Unspaced {
		return corpora
	}
	all := make([]*corpus.Corpus, len(corpora))
	for i, c := range corpora {
		all[i] = &corpus.Corpus{Name: c.Name, SHA256: c.SHA256}
		for _, s := range c.Sentences {
			all[i].Sentences = append(all[i].Sentences, sentence(language, s))
		}
	}
	return all
}

func sentence(language *lang.Language, s corpus.Sentence) corpus.Sentence {
	heard := slices.ContainsFunc(s.Words, func(w corpus.Word) bool { return w.Break != corpus.Unknown && w.Break != corpus.SentenceEnd })
	texts, ending := Words(language, s.Texts())
	cut := corpus.Sentence{ID: s.ID}
	for i, unit := range ending {
		word, annotation := Unbroken(heard), insideWord
		if unit != Inside {
			word = s.Words[unit]
			if s.Annotations != nil {
				annotation = s.Annotations[unit]
			}
			if word.Text != texts[i] {
				word.WordMS = corpus.Missing
			}
		}
		word.Text = texts[i]
		if cut.Words = append(cut.Words, word); s.Annotations != nil {
			cut.Annotations = append(cut.Annotations, annotation)
		}
	}
	return cut
}

// Unbroken is a part of a unit, with no break after it if anyone was heard at all.
func Unbroken(heard bool) corpus.Word {
	const missing = corpus.Missing
	word := corpus.Word{PauseMS: missing, WordMS: missing, BoundaryStrength: missing, BreakIndex: missing, SevenLevelIndex: missing, Votes: missing}
	if heard {
		word.Break = corpus.None
	}
	return word
}

var insideWord = corpus.Annotation{
	Prominence: corpus.Missing, PAccent: corpus.Missing, PBound: 1, Syntax: strings.Repeat(" ", treebank.NumRoles-1),
}
