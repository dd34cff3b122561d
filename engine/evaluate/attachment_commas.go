package evaluate

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/labels/recut"
	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// CommaTest sets the true punctuation of each sentence against four rivals: one
// comma moved by a word, one added, one removed, and one misplaced, which is moved
// from before a word such as "and" or "which" to before another. Each is at a seeded
// random place.
type CommaTest struct {
	// Language is a tag such as "de"; the default is "en".
	Language string
	Corpus   *corpus.Corpus
	Scorers  []Scorer
	// NoCommaPrior ranks the texts by the pauses alone.
	NoCommaPrior bool
}

// Commas is the outcome of a CommaTest.
type Commas struct {
	Corpus    string        `json:"corpus"`
	Sentences int           `json:"sentences"`
	Reports   []CommaReport `json:"reports"`
	// Counting measures, on the first scorer's pairs, the rule that gives a text a
	// point for each comma at a pause and takes one for each of its other commas.
	Counting CommaReport `json:"counting"`
}

// CommaReport measures one scorer. Mean weighs the first three kinds equally, so that
// a liking for more commas or fewer gains nothing.
type CommaReport struct {
	Model     string  `json:"model"`
	Moved     Choices `json:"moved"`
	Added     Choices `json:"added"`
	Removed   Choices `json:"removed"`
	Mean      Choices `json:"mean"`
	Misplaced Choices `json:"misplaced"`
	// These divide Misplaced by where the reader paused.
	PausedAtTrue    Choices `json:"misplaced_paused_at_true"`
	PausedAtBoth    Choices `json:"misplaced_paused_at_both"`
	PausedAtNeither Choices `json:"misplaced_paused_at_neither"`
	PausedAtFalse   Choices `json:"misplaced_paused_at_false"`
}

// Run measures each scorer, with the reader's pauses and with none. It passes
// over a pair whose text the engine cuts into other words than the corpus does.
func (t CommaTest) Run(ctx context.Context) (*Commas, error) {
	language, err := languages.Find(t.Language)
	if err != nil {
		return nil, err
	}
	var utterances []speech.Utterance
	for _, sentence := range recut.Corpora(language, []*corpus.Corpus{t.Corpus})[0].Sentences {
		utterances = append(utterances, speech.Hear(language, sentence))
	}
	pairs := commaPairs(utterances)
	outcome := &Commas{Corpus: t.Corpus.Name, Sentences: len(utterances), Counting: CommaReport{Model: "counting commas"}}
	for number, scorer := range t.Scorers {
		report := CommaReport{Model: scorer.Model}
		for _, pair := range pairs {
			with, without, err := scorer.choose(ctx, engine.ScoreRequest{
				Language: t.Language, NoCommaPrior: t.NoCommaPrior, Candidates: []engine.Candidate{{Text: pair.truth}, {Text: pair.rival}},
			}, pair.heard)
			if fault, ok := errors.AsType[*engine.InputError](err); ok && fault.Field == "break_indices" {
				continue
			}
			if err != nil {
				return nil, fmt.Errorf("%s, at %.60q: %w", t.Corpus.Name, pair.truth, err)
			}
			if report.add(&pair, with.credit, without.credit); number == 0 {
				outcome.Counting.add(&pair, pair.count(pair.heard), pair.count(make([]int, len(pair.heard))))
			}
		}
		if report.Moved.Pairs+report.Added.Pairs+report.Removed.Pairs == 0 {
			return nil, fmt.Errorf("no sentence of %s has a place for a comma", t.Corpus.Name)
		}
		outcome.Reports = append(outcome.Reports, report)
	}
	return outcome, nil
}

// count is the true text's credit under the counting rule.
func (e commaEdit) count(heard []int) float64 {
	points := func(juncture int) int {
		if juncture == noJuncture {
			return 0
		}
		return 2*one(heard[juncture] > scoring.Plain) - 1
	}
	return float64(cmp.Compare(points(e.remove), points(e.add))+1) / 2
}

func (r *CommaReport) add(pair *commaPair, with, without float64) {
	[numCommaRivals]*Choices{&r.Moved, &r.Added, &r.Removed, &r.Misplaced}[pair.kind].add(with, without)
	r.Mean = meanChoices(r.Moved, r.Added, r.Removed)
	if pair.kind == commaMisplaced {
		atTrue, atFalse := one(pair.heard[pair.remove] > scoring.Plain), one(pair.heard[pair.add] > scoring.Plain)
		[2][2]*Choices{{&r.PausedAtNeither, &r.PausedAtFalse}, {&r.PausedAtTrue, &r.PausedAtBoth}}[atTrue][atFalse].add(with, without)
	}
}

func (r *CommaReport) rows() [][]string {
	return [][]string{
		r.Moved.row(r.Model, "comma moved"), r.Added.row(r.Model, "comma added"),
		r.Removed.row(r.Model, "comma removed"), r.Mean.row(r.Model, "mean of the three"),
		r.Misplaced.row(r.Model, "comma at another likely place"),
		r.PausedAtTrue.row(r.Model, "  paused at the true one"), r.PausedAtBoth.row(r.Model, "  at both"),
		r.PausedAtNeither.row(r.Model, "  at neither"), r.PausedAtFalse.row(r.Model, "  at the false one"),
	}
}

// String lays the outcome out for a terminal.
func (c *Commas) String() string {
	rows := [][]string{choicesHeader}
	for _, r := range c.Reports {
		rows = append(rows, r.rows()...)
	}
	return fmt.Sprintf("%s: %d sentences; how often the true punctuation beats a rival, with ties counted half\n\n%s",
		c.Corpus, c.Sentences, align(append(rows, c.Counting.rows()...)))
}
