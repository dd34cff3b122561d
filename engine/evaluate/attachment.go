package evaluate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/decode"
	"github.com/caesura-tts/caesura/engine/internal/labels/speech"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/score/rivals"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/text/inputfile"
)

// AttachmentTest sets the true trees of a corpus against rivals that have one
// phrase attached higher or lower.
type AttachmentTest struct {
	// Language is "en" (the default) or "de".
	Language string
	Corpus   *corpus.Corpus
	// Treebank is the path of a .mrg file with a tree for each sentence. If it is
	// empty, the parser's trees stand in for the true ones.
	Treebank string
	Scorers  []Scorer
}

// Scorer is a scoring model of an engine.
type Scorer struct {
	Engine *engine.Engine
	Model  string
}

// Attachment is the outcome of an AttachmentTest.
type Attachment struct {
	Corpus    string             `json:"corpus"`
	Sentences int                `json:"sentences"`
	Reports   []AttachmentReport `json:"reports"`
}

// AttachmentReport measures one scorer. Paused holds the pairs in which the
// reader paused at a juncture where the trees differ. The next two divide those
// by the rival's direction.
type AttachmentReport struct {
	Model        string  `json:"model"`
	All          Choices `json:"all"`
	Paused       Choices `json:"paused"`
	PausedHigher Choices `json:"paused_rival_higher"`
	PausedLower  Choices `json:"paused_rival_lower"`
	// Balanced is the mean of the two directions, on which a liking for low or for
	// high attachment gets one half. It has no pairs unless both do.
	Balanced Choices `json:"paused_balanced"`
	// LogLoss is the mean of −ln P(true tree) over all pairs, and CalibrationError
	// the expected one of the winner's posterior, in ten equal bins from 0 to 1.
	// Both are 0 for a scorer with no posterior.
	LogLoss          float64 `json:"log_loss,omitempty"`
	CalibrationError float64 `json:"calibration_error,omitempty"`
}

// Choices gives the share of pairs in which the true reading won. A tie counts half.
type Choices struct {
	Pairs         int     `json:"pairs"`
	WithPauses    float64 `json:"with_pauses"`
	WithoutPauses float64 `json:"without_pauses"`
}

func (c *Choices) add(with, without float64) {
	c.Pairs++
	c.WithPauses += (with - c.WithPauses) / float64(c.Pairs)
	c.WithoutPauses += (without - c.WithoutPauses) / float64(c.Pairs)
}

// Run measures each scorer, with the reader's pauses and with none.
func (t AttachmentTest) Run(ctx context.Context) (*Attachment, error) {
	utterances, err := t.utterances(ctx)
	if err != nil {
		return nil, err
	}
	outcome := &Attachment{Corpus: t.Corpus.Name, Sentences: len(utterances)}
	for _, scorer := range t.Scorers {
		var tally attachmentTally
		for _, u := range utterances {
			if err := t.try(ctx, scorer, u, &tally); err != nil {
				return nil, fmt.Errorf("%s, at %.60q: %w", t.Corpus.Name, strings.Join(u.Tree.Texts(), " "), err)
			}
		}
		if tally.All.Pairs == 0 {
			return nil, fmt.Errorf("no tree of %s has a phrase that could be attached elsewhere", t.Corpus.Name)
		}
		outcome.Reports = append(outcome.Reports, tally.report(scorer.Model))
	}
	return outcome, nil
}

func (t AttachmentTest) utterances(ctx context.Context) ([]speech.Utterance, error) {
	language, err := languages.Find(t.Language)
	if err != nil {
		return nil, err
	}
	var treebank *learning.File
	if t.Treebank != "" {
		data, err := inputfile.Read(t.Treebank, inputfile.MaxTextBytes)
		if err != nil {
			return nil, err
		}
		treebank = &learning.File{Name: t.Treebank}
		if treebank.Text, err = decode.Bytes(data); err != nil {
			return nil, fmt.Errorf("%s: %w", t.Treebank, err)
		}
	}
	utterances, err := speech.Join(ctx, language, t.Corpus, treebank, func(int) {})
	return slices.DeleteFunc(utterances, func(u speech.Utterance) bool {
		// Brackets cannot carry a corpus's word that is only a dash or a clitic.
		tree, err := penn.Parse(u.Tree.String())
		return err != nil || tree.End != u.Tree.End
	}), err
}

// try adds one sentence's pairs to a tally.
func (t AttachmentTest) try(ctx context.Context, scorer Scorer, u speech.Utterance, tally *attachmentTally) error {
	if len(u.Words) > rivals.MaxWords {
		return fmt.Errorf("it has %d words and the limit is %d", len(u.Words), rivals.MaxWords)
	}
	truth, junctures := engine.Candidate{Parse: u.Tree.String()}, u.Tree.Junctures()
	for r := range rivals.Attachments(u.Tree) {
		with, without, err := scorer.choose(ctx, engine.ScoreRequest{
			Language: t.Language, Candidates: []engine.Candidate{truth, {Parse: r.Tree.String()}},
		}, u.Pauses())
		if err != nil {
			return err
		}
		tally.add(r.Change == rivals.Raised, r.DiffersAtPause(junctures, u.Pauses()), with, without)
	}
	return nil
}

// choice is how the true reading fared against one rival.
type choice struct {
	credit, posterior float64
	hasPosterior      bool
}

// choose ranks a pair, the true reading first, with the breaks that were heard, and with none.
func (s Scorer) choose(ctx context.Context, pair engine.ScoreRequest, heard []int) (with, without choice, err error) {
	var choices [2]choice
	for i, indices := range [][]int{heard, scoring.FromPauses(make([]float64, len(heard)))} {
		pair.Model, pair.Heard = s.Model, engine.Heard{BreakIndices: indices}
		ranking, err := s.Engine.Score(ctx, pair)
		if err != nil {
			return with, without, err
		}
		choices[i] = choice{float64(one(ranking.Best == 0)), ranking.Candidates[0].Posterior, ranking.HasProbabilities}
		if ranking.Tied != nil {
			choices[i].credit = 0.5
		}
	}
	return choices[0], choices[1], nil
}

type attachmentTally struct {
	AttachmentReport
	// overconfidence sums the winner's posterior less its credit, in each bin.
	overconfidence [10]float64
}

func (t *attachmentTally) add(higher, paused bool, with, without choice) {
	t.All.add(with.credit, without.credit)
	if with.hasPosterior {
		const leastPosterior = 1e-15
		t.LogLoss += (-math.Log(max(with.posterior, leastPosterior)) - t.LogLoss) / float64(t.All.Pairs)
		confidence, bins := max(with.posterior, 1-with.posterior), len(t.overconfidence)
		t.overconfidence[min(int(confidence*float64(bins)), bins-1)] += confidence - with.credit
	}
	if !paused {
		return
	}
	t.Paused.add(with.credit, without.credit)
	if higher {
		t.PausedHigher.add(with.credit, without.credit)
	} else {
		t.PausedLower.add(with.credit, without.credit)
	}
}

func (t *attachmentTally) report(model string) AttachmentReport {
	r := t.AttachmentReport
	r.Model, r.Balanced = model, meanChoices(r.PausedHigher, r.PausedLower)
	for _, excess := range t.overconfidence {
		r.CalibrationError += math.Abs(excess) / float64(r.All.Pairs)
	}
	return r
}

// meanChoices weighs the kinds of pair equally. It is empty if any kind is.
func meanChoices(kinds ...Choices) (mean Choices) {
	for _, c := range kinds {
		if c.Pairs == 0 {
			return Choices{}
		}
		mean.Pairs += c.Pairs
		mean.WithPauses += c.WithPauses / float64(len(kinds))
		mean.WithoutPauses += c.WithoutPauses / float64(len(kinds))
	}
	return mean
}

var choicesHeader = []string{"Scorer", "Pairs", "", "With pauses (%)", "Pauses removed (%)"}

func (c Choices) row(model, title string) []string {
	with, without := absent, absent
	if c.Pairs > 0 {
		with, without = percent(c.WithPauses), percent(c.WithoutPauses)
	}
	return []string{model, fmt.Sprint(c.Pairs), title, with, without}
}

// String lays the outcome out for a terminal.
func (a *Attachment) String() string {
	rows, posteriors := [][]string{choicesHeader}, [][]string{{"Scorer", "Log loss", "Calibration error"}}
	for _, r := range a.Reports {
		rows = append(rows,
			r.All.row(r.Model, "all"),
			r.Paused.row(r.Model, "with a pause where the trees differ"),
			r.PausedHigher.row(r.Model, "  and the rival higher"),
			r.PausedLower.row(r.Model, "  and the rival lower"),
			r.Balanced.row(r.Model, "  mean of the two directions"))
		loss, calibration := absent, absent
		if r.LogLoss > 0 {
			loss, calibration = fmt.Sprintf("%.3f", r.LogLoss), fmt.Sprintf("%.3f", r.CalibrationError)
		}
		posteriors = append(posteriors, []string{r.Model, loss, calibration})
	}
	return fmt.Sprintf("%s: %d sentences; how often the true tree beats a rival, with ties counted half\n\n%s\n%s",
		a.Corpus, a.Sentences, align(rows), align(posteriors))
}
