// Package models is the command caesura models.
package models

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/backend"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/cli"
	"github.com/caesura-tts/caesura/engine"
)

// Command returns the command, with its flags.
func Command() *cobra.Command {
	var backends backend.Flags
	cmd := &cobra.Command{
		Use:   "models [NAME|FILE]",
		Short: "List the models, or show one's sources and scores",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			b, name, err := backends.Open(cmp.Or(args...))
			if err != nil {
				return err
			}
			defer b.Close()
			models, err := b.Models(cmd.Context())
			if err != nil {
				return err
			}
			if name == "" {
				return listModels(cmd.OutOrStdout(), models)
			}
			if backends.FileLanguage != "" {
				models = models[len(models)-1:] // the embedded ones come first
			}
			return describeModels(cmd.OutOrStdout(), models, name)
		},
	}
	backends.Register(cmd.Flags())
	return cmd
}

func listModels(w io.Writer, models []engine.ModelInfo) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tTASK\tLANG\tDESCRIPTION")
	for _, m := range models {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", m.Name, m.Task, m.Language, m.Description)
	}
	return table.Flush()
}

func describeModels(w io.Writer, models []engine.ModelInfo, name string) error {
	var descriptions []string
	for _, m := range models {
		if m.Name == name {
			descriptions = append(descriptions, describeModel(m))
		}
	}
	if len(descriptions) == 0 {
		return fmt.Errorf("%q is neither a model nor a file: caesura models lists the names", name)
	}
	_, err := io.WriteString(w, strings.Join(descriptions, "\n"))
	return err
}

func describeModel(m engine.ModelInfo) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s (%s, %s): %s\n", m.Name, m.Task, m.Language, m.Description)
	if len(m.Abilities) > 0 {
		fmt.Fprintf(&text, "Abilities: %s\n", strings.Join(m.Abilities, ", "))
	}
	if m.Checksum != "" {
		fmt.Fprintf(&text, "Checksum: %s\n", m.Checksum)
	}
	if len(m.Sources) > 0 {
		fmt.Fprintf(&text, "Sources:\n  %s\n", strings.Join(m.Sources, "\n  "))
	}
	if len(m.Scores) > 0 {
		fmt.Fprintf(&text, "Scores:\n%s", cli.ListScores(m.Scores))
	}
	return text.String()
}
