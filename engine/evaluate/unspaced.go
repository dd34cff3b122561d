package evaluate

import (
	"slices"
	"unicode"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/labels/recut"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// In a script with no spaces, a model reads the text as it is written and finds its
// own words. It is measured wherever it or the corpus ends one. So a break inside
// a row of the corpus is false, and a pause inside one of its words is missed.

// splitRows parts each row where the engine ends a word inside it.
func splitRows(s corpus.Sentence, language *lang.Language) corpus.Sentence {
	words, _ := recut.Words(language, s.Texts())
	ends, letters := treebank.LetterEnds(words), 0
	split := corpus.Sentence{ID: s.ID}
	for _, row := range s.Words {
		start, due := 0, false
		for i, r := range row.Text {
			spoken := treebank.Letters(string(r)) > 0
			if due && (spoken || unicode.In(r, unicode.Ps, unicode.Pi)) && treebank.Letters(row.Text[i:]) > 0 {
				part := recut.Unbroken(true)
				part.Text, start, due = row.Text[start:i], i, false
				split.Words = append(split.Words, part)
			}
			if spoken {
				letters++
				_, due = slices.BinarySearch(ends, letters)
			}
		}
		row.Text = row.Text[start:]
		split.Words = append(split.Words, row)
	}
	return split
}

// onRows gives a phrasing one word for each of the reading's.
func (r reading) onRows(p engine.Phrasing) engine.Phrasing {
	own := p.Words
	texts := make([]string, len(own))
	for i, word := range own {
		texts[i] = word.Text
	}
	ends := treebank.LetterEnds(texts)
	p.Words = make([]engine.Word, len(r.Words))
	for i, end := range treebank.LetterEnds(r.Texts()) {
		if at, found := slices.BinarySearch(ends, end); found {
			p.Words[i] = own[at]
		}
		p.Words[i].Text = r.Words[i].Text
	}
	return p
}
