// Package speech joins a corpus's breaks to trees, for training and measuring
// scorers.
package speech

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// Certainty says how much a corpus tells of a break.
type Certainty uint8

// The certainties.
const (
	Exact   Certainty = iota
	Unsized           // a pause of unknown length, whose index stands at 4
	Unknown           // unlabelled; its index stands at 1
)

// Utterance is a tree and the breaks with which it was spoken.
type Utterance struct {
	scoring.Reading
	Indices   []int
	Certainty []Certainty
	// Silences are the indices that the pauses alone would give. They are nil
	// unless word durations went into Indices.
	Silences []int
	// Parsed says that the tree is our parser's.
	Parsed bool
}

// FromTraining gathers what a scorer learns from. A training's first treebank goes
// with its first corpus, and so on; corpora left over are parsed.
func FromTraining(ctx context.Context, training *learning.Training) ([]Utterance, error) {
	language, err := training.CorpusLanguage()
	if err != nil {
		return nil, err
	}
	if len(training.HeldOutTreebanks) > 0 {
		return nil, errors.New("a scorer takes no held-out treebank: measure it with caesura evaluate attachment")
	}
	if len(training.Treebanks) > len(training.Corpora) {
		return nil, fmt.Errorf("treebank %s has no corpus: give one corpus of breaks for each treebank, in the same order",
			training.Treebanks[len(training.Corpora)].Name)
	}
	var all []Utterance
	for i, c := range training.Corpora {
		var treebank *learning.File
		if i < len(training.Treebanks) {
			treebank = &training.Treebanks[i]
		}
		utterances, err := Join(ctx, language, c, treebank, func(done int) { training.Progress("trees of "+c.Name, done, len(c.Sentences)) })
		if err != nil {
			return nil, err
		}
		all = append(all, utterances...)
	}
	if !slices.ContainsFunc(all, Utterance.hasLabels) {
		return nil, errors.New("no corpus has a labelled juncture inside a sentence")
	}
	return all, nil
}

func (u Utterance) hasLabels() bool {
	return slices.ContainsFunc(u.Certainty[:len(u.Certainty)-1], func(c Certainty) bool { return c != Unknown })
}

// Join gives each sentence of a corpus its tree from a .mrg file or, if that is
// nil, from the parser.
func Join(
	ctx context.Context, language *lang.Language, c *corpus.Corpus, treebank *learning.File, progress func(done int),
) ([]Utterance, error) {
	trees, err := readTrees(c, treebank)
	if err != nil {
		return nil, err
	}
	utterances := make([]Utterance, len(c.Sentences))
	for i, sentence := range c.Sentences {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		u := &utterances[i]
		*u = Hear(language, sentence)
		if u.Parsed = treebank == nil; !u.Parsed {
			u.Tree = trees[i]
		} else if u.Tree, err = syntax.Tree(ctx, u.Sentence); err != nil {
			return nil, fmt.Errorf("%s needs a treebank, since it cannot be parsed: %w", c.Name, err)
		}
		progress(i + 1)
	}
	return utterances, nil
}

func readTrees(c *corpus.Corpus, treebank *learning.File) ([]*penn.Node, error) {
	if treebank == nil {
		return nil, nil
	}
	trees, err := penn.ParseAll(treebank.Text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", treebank.Name, err)
	}
	for i, tree := range trees[:min(len(trees), len(c.Sentences))] {
		words := len(c.Sentences[i].Words)
		if tree.Fit(words); tree.End != words {
			return nil, fmt.Errorf("%s: tree %d has %d spoken words (%.200s), but sentence %d of %s has %d",
				treebank.Name, i+1, tree.End, strings.Join(tree.Texts(), " "), i+1, c.Name, words)
		}
	}
	if len(trees) != len(c.Sentences) {
		return nil, fmt.Errorf("%s has %d trees, but %s has %d sentences", treebank.Name, len(trees), c.Name, len(c.Sentences))
	}
	return trees, nil
}

// Pauses are the indices without what word durations add.
func (u Utterance) Pauses() []int {
	if u.Silences != nil {
		return u.Silences
	}
	return u.Indices
}

// Hearings gives the indices and, if word durations went into them, those of the
// pauses alone too, since requests come in both forms.
func (u Utterance) Hearings() [][]int {
	if u.Silences != nil {
		return [][]int{u.Indices, u.Silences}
	}
	return [][]int{u.Indices}
}

// Hear makes an utterance with no tree. It converts measurements just as a
// request's are converted. A word's own index or label takes their place.
func Hear(language *lang.Language, sentence corpus.Sentence) Utterance {
	words := sentence.Words
	u := Utterance{Reading: scoring.Reading{Sentence: prosody.NewSentence(language, sentence.Texts())}}
	pauses, durations := make([]float64, len(words)), make([]float64, len(words))
	for i, w := range words {
		pauses[i], durations[i] = max(w.PauseMS, 0), w.WordMS
	}
	u.Indices, u.Certainty = scoring.FromPauses(pauses), make([]Certainty, len(words))
	if !slices.Contains(durations, corpus.Missing) {
		u.Silences, u.Indices = u.Indices, scoring.FromTiming(u.Sentence, pauses, durations)
	}
	for i, w := range words[:len(words)-1] {
		index, certainty, labelled := labelOf(w)
		if !labelled {
			continue
		}
		u.Indices[i], u.Certainty[i] = index, certainty
		if u.Silences != nil {
			u.Silences[i] = index
		}
	}
	return u
}

func labelOf(w corpus.Word) (index int, certainty Certainty, labelled bool) {
	switch {
	case w.SevenLevelIndex != corpus.Missing:
		return w.SevenLevelIndex, Exact, true
	case w.BreakIndex != corpus.Missing:
		return w.BreakIndex, Exact, true
	case w.Break == corpus.Minor:
		return scoring.Intermediate, Exact, true
	case w.Break == corpus.Major && w.PauseMS <= 0:
		return scoring.Intonational, Exact, true
	case w.Break == corpus.Pause && w.PauseMS <= 0:
		return scoring.Intonational, Unsized, true
	case w.Break == corpus.Unknown && w.PauseMS == corpus.Missing:
		return scoring.Plain, Unknown, true
	}
	return 0, Exact, false
}
