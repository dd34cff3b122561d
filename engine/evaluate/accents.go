package evaluate

import (
	"context"
	"fmt"

	"github.com/caesura-tts/caesura/engine/corpus"
)

// AccentComparison says how well several models tell prominent words from the rest.
type AccentComparison struct {
	Corpus string `json:"corpus"`
	// Words counts those whose prominence is known, and Prominent is the share
	// of them that are.
	Words     int            `json:"words"`
	Prominent float64        `json:"prominent"`
	Reports   []AccentReport `json:"models"`
}

// AccentReport takes a word as prominent when its p_accent is a half or more.
type AccentReport struct {
	Model string `json:"model"`
	Detection
}

// CompareAccents needs a corpus with the column prominence_class, and models
// that are configured for accents. Of the options it uses none.
func CompareAccents(ctx context.Context, c *corpus.Corpus, models []Model, _ Options) (*AccentComparison, error) {
	comparison := &AccentComparison{Corpus: c.Name}
	for _, model := range models {
		var counts tally
		for number, s := range c.Sentences {
			r := reading{Sentence: s}
			predicted, err := r.phrase(ctx, model.Phraser)
			if err != nil {
				return nil, fmt.Errorf("%s on %s: %w", model.Name, c.Name, r.fault(number, err))
			}
			for i, a := range s.Annotations {
				counts.add(predicted.Words[i].PAccent >= 0.5, a.Prominence > 0, one(a.Prominence != corpus.Missing))
			}
		}
		if counts.total() == 0 {
			return nil, fmt.Errorf("%s: no word has a prominence_class, so there is nothing to measure", c.Name)
		}
		comparison.Words, comparison.Prominent = counts.total(), ratio(counts.hits+counts.misses, counts.total())
		comparison.Reports = append(comparison.Reports, AccentReport{model.Name, counts.detection()})
	}
	return comparison, nil
}

var accentHeader = []string{"Model", "Accuracy", "Precision", "Recall"}

func (r AccentReport) cells() []string {
	return []string{r.Model, percent(r.Accuracy), percent(r.Precision), percent(r.Recall)}
}

// String lays the comparison out for a terminal.
func (c *AccentComparison) String() string {
	rows := [][]string{accentHeader}
	for _, r := range c.Reports {
		rows = append(rows, r.cells())
	}
	return fmt.Sprintf("%s: %s, %s%% of them prominent\n\n%s", c.Corpus, counted(c.Words, "word"), percent(c.Prominent), align(rows))
}

// AccentMarkdown writes the comparisons as one table.
func AccentMarkdown(comparisons []*AccentComparison) string {
	rows := [][]string{append([]string{"Corpus"}, accentHeader...)}
	for _, c := range comparisons {
		for _, r := range c.Reports {
			rows = append(rows, append([]string{c.Corpus}, r.cells()...))
		}
	}
	return markdownTable(rows)
}
