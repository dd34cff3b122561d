// Package root lists the commands, and runs the one that is asked for.
package root

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/evaluate"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/models"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/phrase"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/score"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/serve"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/speak"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/train"
)

// Main is the whole program.
func Main() {
	// A reader that has seen enough, such as head, is no failure.
	signal.Ignore(syscall.SIGPIPE)
	if err := Command().Execute(); err != nil && !errors.Is(err, syscall.EPIPE) {
		fmt.Fprintln(os.Stderr, "caesura:", err)
		os.Exit(1)
	}
}

// Command returns caesura itself.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use:           "caesura",
		Short:         "Decide where speech should break, and which parse a speaker meant",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		root.Version = build.Main.Version
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
	})
	root.AddCommand(
		phrase.Command(),
		speak.Command(),
		serve.Command(),
		score.Command(),
		train.Command(),
		evaluate.Command(),
		models.Command(),
	)
	return root
}
