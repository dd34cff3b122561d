// Package train is the command caesura train.
package train

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/cli"
	"github.com/caesura-tts/caesura/engine/train"
)

// Command returns the command, with its flags.
func Command() *cobra.Command {
	var job train.Job
	var settings, credits []string
	cmd := &cobra.Command{
		Use:   "train --out FILE [CORPUS]...",
		Short: "Train a model and write its file",
		Long: "Train a model and write its file.\n\n" +
			"A corpus is a table of words and breaks, text marked with | and ||, a Praat TextGrid\n" +
			"or a folder of TextGrids.\n\n" + describeMethods(),
		Example: "  caesura train --from default --out anna.model --held-out anna-test/ anna-aligned/\n" +
			"  caesura train --method ostendorf-veilleux --out news.model news.tsv",
		RunE: func(cmd *cobra.Command, corpora []string) (err error) {
			if job.Settings, err = parsePairs("--set", "KEY=VALUE", settings); err != nil {
				return err
			}
			if job.Credits, err = parsePairs("--credit", "FILE=TEXT", credits); err != nil {
				return err
			}
			progress := cli.NewProgress(cmd.ErrOrStderr())
			job.Corpora, job.Progress = corpora, progress.Report
			result, err := train.Run(cmd.Context(), job)
			progress.Finish()
			if err != nil {
				return err
			}
			return printTrained(cmd.OutOrStdout(), job.Out, result)
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&job.Out, "out", "o", "", "the model `FILE` to write")
	flags.StringVar(&job.Method, "method", "", "the `METHOD` to train (default: that of --from, or \"default\")")
	flags.StringVar(&job.Language, "lang", "", "the language `CODE` (default: that of --from, or \"en\")")
	flags.StringVar(&job.Name, "name", "", "the `NAME` that requests use (default: that of the file, without its extension)")
	flags.StringVar(&job.From, "from", "", "adapt the model `NAME|FILE`")
	flags.StringArrayVar(&job.Treebanks, "treebank", nil, "learn from a .conllu, .mrg or .iob2 `FILE` (repeatable)")
	flags.StringArrayVar(&job.Lexicons, "lexicon", nil, "learn from a `FILE` in CMUdict's format (repeatable)")
	flags.StringArrayVar(&job.HeldOut, "held-out", nil, "record the model's scores on a `CORPUS` (repeatable)")
	flags.StringArrayVar(&job.HeldOutTreebanks, "held-out-treebank", nil, "record the model's scores on a treebank `FILE` (repeatable)")
	flags.StringArrayVar(&settings, "set", nil, "change a setting of the method, as `KEY=VALUE` (repeatable)")
	flags.StringArrayVar(&credits, "credit", nil, "record a source's licence and credit, as `FILE=TEXT` (repeatable)")
	cobra.CheckErr(cmd.MarkFlagRequired("out"))
	return cmd
}

func describeMethods() string {
	var text strings.Builder
	text.WriteString("Methods, and their settings with defaults:\n")
	for _, m := range train.Methods() {
		notes := strings.Join(m.Languages, ", ")
		if m.Adapts {
			notes += "; takes --from"
		}
		fmt.Fprintf(&text, "  %s (%s): %s\n", m.ID, notes, m.Description)
		for _, s := range m.Settings {
			fmt.Fprintf(&text, "      %-24s %s\n", s.Name+"="+s.Default, s.Help)
		}
	}
	return text.String()
}

func parsePairs(flag, form string, values []string) (map[string]string, error) {
	pairs := make(map[string]string, len(values))
	for _, pair := range values {
		key, value, ok := strings.Cut(pair, "=")
		if !ok || key == "" {
			return nil, fmt.Errorf("%s %q: write it as %s", flag, pair, form)
		}
		pairs[key] = value
	}
	return pairs, nil
}

func printTrained(w io.Writer, path string, result train.Result) error {
	_, err := fmt.Fprintf(w, "wrote %s: model %q, %d bytes\n%s", path, result.Name, result.Bytes, cli.ListScores(result.Scores))
	return err
}
