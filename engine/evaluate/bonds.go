package evaluate

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/decode"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
	"github.com/caesura-tts/caesura/engine/internal/text/inputfile"
)

// Treebank is text whose dependency relations show where no reader would break.
type Treebank struct {
	name      string
	sentences []treebank.Sentence
}

// OpenTreebank reads a CoNLL-U file.
func OpenTreebank(path string) (*Treebank, error) {
	data, err := inputfile.Read(path, inputfile.MaxTextBytes)
	if err != nil {
		return nil, err
	}
	t := &Treebank{name: filepath.Base(path)}
	text, err := decode.Bytes(data)
	if err == nil {
		t.sentences, err = treebank.ParseCoNLLU(text)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(t.sentences) == 0 {
		return nil, fmt.Errorf("%s: there are no sentences to measure on", path)
	}
	return t, nil
}

// BondComparison says how often several models break where a treebank binds the words.
type BondComparison struct {
	Treebank  string       `json:"treebank"`
	Sentences int          `json:"sentences"`
	Reports   []BondReport `json:"models"`
}

// BondReport counts one model's breaks in 1,000 sentences.
type BondReport struct {
	Model string `json:"model"`
	// Inside counts those inside a name, a compound or a short noun phrase, and
	// InsideMajor the major ones among them.
	Inside      float64 `json:"inside"`
	InsideMajor float64 `json:"inside_major"`
	// BeforeGenitive counts those between a noun and a short genitive.
	BeforeGenitive float64 `json:"before_genitive"`
	// Majors counts all the major breaks inside sentences.
	Majors float64 `json:"majors"`
	// BadCuts is the share of those, from 0 to 1, that fall inside a word, a name, a
	// compound, a short noun phrase or a fixed phrase, after an article or a
	// preposition, or before a particle.
	BadCuts float64 `json:"bad_cuts"`
	// Examples has the first few faults, each as two words with the break between.
	Examples []string `json:"examples,omitempty"`
}

const mostExamples = 20

// CompareBonds gives each model each sentence as running text, so a model that is
// configured for live text is measured live. Of the options it uses none.
func CompareBonds(ctx context.Context, t *Treebank, models []Model, _ Options) (*BondComparison, error) {
	comparison := &BondComparison{Treebank: t.name, Sentences: len(t.sentences)}
	for _, model := range models {
		report := BondReport{Model: model.Name}
		for i := range t.sentences {
			if err := report.count(ctx, model.Phraser, &t.sentences[i]); err != nil {
				return nil, fmt.Errorf("%s on %s: sentence %d: %w", model.Name, t.name, i+1, err)
			}
		}
		report.BadCuts = ratio(report.BadCuts, report.Majors)
		for _, count := range []*float64{&report.Inside, &report.InsideMajor, &report.BeforeGenitive, &report.Majors} {
			*count *= 1000 / float64(len(t.sentences))
		}
		comparison.Reports = append(comparison.Reports, report)
	}
	return comparison, nil
}

func (r *BondReport) count(ctx context.Context, phraser *engine.Phraser, s *treebank.Sentence) error {
	words := s.Words()
	texts, bonds := treebank.Texts(words), s.Bonds(words)
	running, ends := treebank.Join(texts), treebank.LetterEnds(texts)
	phrasings, err := phraser.Text(ctx, running)
	read, letters := 0, 0
	for _, phrasing := range phrasings {
		for _, word := range phrasing.Words {
			if word.Break == engine.NoBreak || word.Span.End <= read {
				continue
			}
			read, letters = word.Span.End, letters+treebank.Letters(running[read:word.Span.End])
			i, atJuncture := slices.BinarySearch(ends, letters)
			switch {
			case i == len(ends) || atJuncture && i == len(ends)-1:
			case atJuncture:
				r.add(word.Break, bonds[i], texts[i], texts[i+1])
			default:
				r.add(word.Break, insideWord, word.Text, texts[i])
			}
		}
	}
	return err
}

const insideWord = treebank.NumBonds

func (r *BondReport) add(level engine.Break, bond treebank.Bond, before, after string) {
	major := float64(one(level >= engine.MajorBreak))
	r.Majors += major
	switch bond {
	case treebank.Unbound:
		return
	case treebank.Name, treebank.Compound, treebank.NounPhrase:
		r.Inside, r.InsideMajor = r.Inside+1, r.InsideMajor+major
	case treebank.Genitive:
		r.BeforeGenitive++
	default:
	}
	if bond != treebank.Genitive {
		r.BadCuts += major
	}
	if len(r.Examples) < mostExamples {
		r.Examples = append(r.Examples, before+" "+strings.Repeat("|", 1+int(major))+" "+after)
	}
}

var bondHeader = []string{"Model", "Inside a name, compound or short noun phrase", "Of those, major", "Before a short genitive", "All major breaks", "Bad cuts (%)"}

func (r BondReport) cells() []string {
	count := func(value float64) string { return fmt.Sprintf("%.1f", value) }
	return []string{r.Model, count(r.Inside), count(r.InsideMajor), count(r.BeforeGenitive), fmt.Sprintf("%.0f", r.Majors), percent(r.BadCuts)}
}

// String lays the comparison out for a terminal.
func (c *BondComparison) String() string {
	rows := [][]string{bondHeader}
	for _, r := range c.Reports {
		rows = append(rows, r.cells())
	}
	return fmt.Sprintf("%s: %s; breaks in 1,000 sentences\n\n%s", c.Treebank, counted(c.Sentences, "sentence"), align(rows))
}

// BondMarkdown writes the comparisons as one table.
func BondMarkdown(comparisons []*BondComparison) string {
	rows := [][]string{append([]string{"Treebank"}, bondHeader...)}
	for _, c := range comparisons {
		for _, r := range c.Reports {
			rows = append(rows, append([]string{c.Treebank}, r.cells()...))
		}
	}
	return markdownTable(rows)
}
