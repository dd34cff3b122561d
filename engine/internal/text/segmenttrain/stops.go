package segmenttrain

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
)

// A declared language learns its bare full stops, and all that it knows of words.
const (
	stopBuckets = 1 << 13
	// mostWords keeps a model under 80 KB.
	mostWords = 17000
	// folds is the number of parts of the text. Each gives its examples with the
	// lexicon of the others, so that its words are as new as those of a user.
	folds = 5
)

// collectStops reads plain text, which has no labels, for its words alone.
func collectStops(training *learning.Training) (*collector, error) {
	var parts [folds][]unitWord
	for _, file := range training.Treebanks {
		passages, err := readSentences(file)
		if err != nil {
			return nil, err
		}
		sentences := slices.Concat(passages...)
		for k := range parts {
			parts[k] = append(parts[k], sentences[k*len(sentences)/folds:(k+1)*len(sentences)/folds].words()...)
		}
	}
	all := tallies{}
	for _, file := range training.Lexicon {
		all.add(readLines(file).words(), 1)
	}
	for _, words := range parts {
		all.add(words, 1)
	}
	c := &collector{language: training.Language, lexicon: all.lexicon()}
	for _, words := range parts {
		all.add(words, -1)
		c.addStops(words, all.lexicon())
		all.add(words, 1)
	}
	return c, nil
}

func (c *collector) addStops(words []unitWord, lexicon segment.Lexicon) {
	for context, ends := range contexts(words, never) {
		if chars.ShapeOf(context.Word).Tail != "." {
			continue
		}
		stop := segment.NewStop(c.language, lexicon, context)
		if !ends && stop.Unmarked() {
			continue
		}
		if !stop.Settled() {
			c.examples = append(c.examples, example{stop.Features(nil), float64(stop.Prior()), ends, 1})
		}
		if stop.ForgetWord() {
			c.examples = append(c.examples, example{stop.Features(nil), float64(stop.Prior()), ends, forgottenWeight})
		}
	}
}

// tallies are keyed by words as lang.Fold spells them.
type tallies map[string]*segment.Tally

// add counts each word n times. It leaves out Chinese, Japanese and Korean, which
// abbreviate with no full stop and have no capitals.
func (t tallies) add(words []unitWord, n int) {
	afterEnd, afterWord := true, false
	for i, w := range words {
		word := chars.ShapeOf(w.text)
		if first := chars.First(word.Core); unicode.IsLetter(first) && !chars.IsUnspaced(first) && !unicode.Is(unicode.Hangul, first) {
			tally := t.of(word.Core)
			switch {
			case !word.Capital():
				tally.Lower += n
			case afterEnd:
				tally.Initial += n
			case afterWord && word.Lead == "":
				tally.Medial += n
			}
			switch tally = t.of(segment.WithoutElision(word.Core)); {
			case !strings.HasPrefix(word.Tail, ".") || strings.HasPrefix(word.Tail, ".."):
				tally.Bare += n
			case w.endsUnit:
				tally.Final += n
			default:
				tally.Dotted += n
				if next := chars.ShapeOf(words[i+1].text); next.Lower() || next.Numeric() || strings.Contains(word.Tail, ",") {
					tally.GoesOn += n
				}
			}
		}
		afterEnd, afterWord = w.endsUnit, word.Tail == "" || word.Tail == ","
	}
}

func (t tallies) of(word string) *segment.Tally {
	word = lang.Fold(word)
	if t[word] == nil {
		t[word] = &segment.Tally{}
	}
	return t[word]
}

// lexicon keeps the words that are worth most.
func (t tallies) lexicon() segment.Lexicon {
	var entries []segment.Entry
	for _, word := range slices.Sorted(maps.Keys(t)) {
		if entry := t[word].Entry(word); entry.Usage != 0 {
			entries = append(entries, entry)
		}
	}
	slices.SortStableFunc(entries, func(a, b segment.Entry) int { return cmp.Compare(b.Worth, a.Worth) })
	return segment.LexiconOf(entries[:min(len(entries), mostWords)])
}
