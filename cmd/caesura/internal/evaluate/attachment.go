package evaluate

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/backend"
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/evaluate"
)

type attachmentFlags struct {
	test                       evaluate.AttachmentTest
	models                     []string
	json, commas, noCommaPrior bool
}

func newAttachmentCommand() *cobra.Command {
	var f attachmentFlags
	cmd := &cobra.Command{
		Use:   "attachment CORPUS",
		Short: "Measure how often scorers prefer the true tree, given a reader's pauses",
		Long: "Measure how often scorers prefer the true tree, given a reader's pauses.\n\n" +
			"Each tree meets rivals that have one phrase attached higher or lower. With --commas,\n" +
			"each sentence's text meets rivals that have one comma moved by a word, added, removed,\n" +
			"or moved to another likely place. The rule of counting commas at pauses stands beside.",
		Example: "  caesura evaluate attachment --treebank stories.mrg stories.tsv",
		Args:    cobra.ExactArgs(1),
		RunE:    f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.test.Treebank, "treebank", "", "a .mrg `FILE` with the true tree of each sentence (default: our parser's trees)")
	flags.StringVar(&f.test.Language, "lang", "", "the language `CODE` (default: that of the first model file, or \"en\")")
	flags.StringArrayVar(&f.models, "model", nil, "measure the scorer `NAME|FILE` (repeatable; default: every embedded one)")
	flags.BoolVar(&f.json, "json", false, "write the measures as JSON")
	flags.BoolVar(&f.commas, "commas", false, "rank punctuated texts, not trees (default model: default)")
	flags.BoolVar(&f.noCommaPrior, "no-comma-prior", false, "with --commas, rank by the pauses alone")
	cmd.MarkFlagsMutuallyExclusive("commas", "treebank")
	return cmd
}

func (f *attachmentFlags) run(cmd *cobra.Command, args []string) (err error) {
	if err := f.openScorers(); err != nil {
		return err
	}
	if f.test.Corpus, err = corpus.OpenIn(f.test.Language, args[0]); err != nil {
		return err
	}
	var outcome fmt.Stringer
	if f.commas {
		outcome, err = evaluate.CommaTest{
			Language: f.test.Language, Corpus: f.test.Corpus, Scorers: f.test.Scorers, NoCommaPrior: f.noCommaPrior,
		}.Run(cmd.Context())
	} else {
		outcome, err = f.test.Run(cmd.Context())
	}
	if err != nil {
		return err
	}
	if f.json {
		return json.NewEncoder(cmd.OutOrStdout()).Encode(outcome)
	}
	_, err = fmt.Fprint(cmd.OutOrStdout(), outcome)
	return err
}

func (f *attachmentFlags) openScorers() error {
	if len(f.models) == 0 && f.commas {
		f.models = []string{engine.DefaultModel}
	}
	if len(f.models) == 0 {
		e, err := engine.New()
		if err != nil {
			return err
		}
		for _, m := range e.Models() {
			if m.Task == engine.ScoringTask && !slices.Contains(f.models, m.Name) {
				f.models = append(f.models, m.Name)
			}
		}
	}
	for _, name := range f.models {
		e, info, err := backend.OpenModel(name)
		if err != nil {
			return err
		}
		f.test.Language = cmp.Or(f.test.Language, info.Language)
		f.test.Scorers = append(f.test.Scorers, evaluate.Scorer{Engine: e, Model: info.Name})
	}
	return nil
}
