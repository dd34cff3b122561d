// Package evaluate is the command caesura evaluate.
package evaluate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/cli"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/evaluate"
)

type evaluateFlags struct {
	modelFlags
	options        evaluate.Options
	json, markdown bool
	chart          string
}

// Command returns the command, with its flags.
func Command() *cobra.Command {
	var f evaluateFlags
	cmd := &cobra.Command{
		Use:   "evaluate [LANG:]CORPUS...",
		Short: "Measure phrasing models against real speech, beside punctuation",
		Example: "  caesura evaluate --model anna.model anna-test/\n" +
			"  caesura evaluate --live news.tsv\n" +
			"  caesura evaluate --max-chars 40 news.conllu\n" +
			"  caesura evaluate --all --markdown --chart models.svg news.tsv de:nachrichten.tsv",
		Args: func(_ *cobra.Command, corpora []string) error {
			if len(corpora) == 0 {
				return errors.New("name a corpus to measure on (see caesura evaluate --help)")
			}
			return nil
		},
		RunE: f.run,
	}
	flags := cmd.Flags()
	f.register(flags)
	flags.BoolVar(&f.options.Bare, "bare", false, "remove case and punctuation, as a recognizer would")
	flags.IntVar(&f.options.Resamples, "resamples", 1000, "draw `N` bootstrap samples for the 95% intervals; 0 for none")
	flags.Uint64Var(&f.options.Seed, "bootstrap-seed", 1, "fix the bootstrap's draws by `N`")
	flags.BoolVar(&f.json, "json", false, "write every measure as JSON")
	flags.BoolVar(&f.markdown, "markdown", false, "write the main measures as one Markdown table")
	flags.StringVar(&f.chart, "chart", "", "also draw F1 as an SVG `FILE`")
	cmd.MarkFlagsMutuallyExclusive("json", "markdown")
	cmd.MarkFlagsMutuallyExclusive("chart", "live")
	for _, other := range []string{"live", "chart", "bare", "all"} {
		cmd.MarkFlagsMutuallyExclusive("accents", other)
	}
	cmd.MarkFlagsMutuallyExclusive("all", "model")
	cmd.AddCommand(newAttachmentCommand())
	return cmd
}

func (f *evaluateFlags) run(cmd *cobra.Command, corpora []string) error {
	f.options.Clock = time.Now
	var err error
	switch treebanks := slices.DeleteFunc(slices.Clone(corpora), func(path string) bool { return !isTreebank(path) }); {
	case len(treebanks) > 0 && (len(treebanks) < len(corpora) || f.chart != "" || f.options.Bare || f.settings.Config.Accents):
		err = fmt.Errorf("%s is a treebank, which has a measure of its own: give it without corpora, --chart, --bare and --accents", treebanks[0])
	case len(treebanks) > 0:
		open := func(_, path string) (*evaluate.Treebank, error) { return evaluate.OpenTreebank(path) }
		_, err = compareAll(cmd, f, corpora, open, evaluate.CompareBonds, evaluate.BondMarkdown)
	case f.settings.Config.Accents:
		_, err = compareAll(cmd, f, corpora, corpus.OpenIn, evaluate.CompareAccents, evaluate.AccentMarkdown)
	case f.settings.Live:
		_, err = compareAll(cmd, f, corpora, corpus.OpenIn, evaluate.CompareLive, evaluate.LiveMarkdown)
	default:
		err = f.compareBreaks(cmd, corpora)
	}
	return err
}

func isTreebank(path string) bool { return strings.EqualFold(filepath.Ext(path), ".conllu") }

func (f *evaluateFlags) compareBreaks(cmd *cobra.Command, corpora []string) error {
	if f.chart != "" && !strings.HasSuffix(strings.ToLower(f.chart), ".svg") {
		return fmt.Errorf("--chart: %s does not end in .svg", f.chart)
	}
	outcomes, err := compareAll(cmd, f, corpora, corpus.OpenIn, evaluate.Compare, evaluate.Markdown)
	if err != nil || f.chart == "" {
		return err
	}
	return os.WriteFile(f.chart, []byte(evaluate.Chart(outcomes)), 0o644)
}

// compareAll measures on each corpus and prints the outcome.
func compareAll[Data any, T fmt.Stringer](
	cmd *cobra.Command, f *evaluateFlags, corpora []string, open func(language, path string) (Data, error),
	compare func(context.Context, Data, []evaluate.Model, evaluate.Options) (T, error),
	markdown func([]T) string,
) ([]T, error) {
	comparisons, err := readComparisons(&f.modelFlags, corpora, open)
	if err != nil {
		return nil, err
	}
	progress := cli.NewProgress(cmd.ErrOrStderr())
	outcomes := make([]T, len(comparisons))
	for i, c := range comparisons {
		if cli.IsTerminal(cmd.ErrOrStderr()) {
			progress.Report("measuring on "+filepath.Base(c.path), i, len(comparisons))
		}
		f.options.Language = c.language
		outcomes[i], err = compare(cmd.Context(), c.data, c.models, f.options)
		progress.Finish()
		if err != nil {
			return nil, err
		}
	}
	out := cmd.OutOrStdout()
	switch {
	case f.json:
		encoder := json.NewEncoder(out)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(outcomes)
	case f.markdown:
		_, err = io.WriteString(out, markdown(outcomes))
	default:
		texts := make([]string, len(outcomes))
		for i, c := range outcomes {
			texts[i] = c.String()
		}
		_, err = io.WriteString(out, strings.Join(texts, "\n"))
	}
	return outcomes, err
}
