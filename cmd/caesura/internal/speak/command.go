// Package speak is the command caesura speak.
package speak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/backend"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/cli"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/configflags"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/speechflags"
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server"
)

type speakFlags struct {
	speech     server.Speech
	out, model string
	quiet      bool
}

// Command returns the command, with its flags.
func Command() *cobra.Command {
	var f speakFlags
	cmd := &cobra.Command{
		Use:   "speak --synthesizer URL --out AUDIO [FILE]",
		Short: "Speak a text into an audio file, through your synthesizer",
		Long: `Speak a text into an audio file, through your synthesizer.

With no FILE, or with -, it reads standard input. After Ctrl-C or a failure, the
file is valid and holds what was spoken. A key is read from ` + speechflags.KeyVariable + `.`,
		Example: `  caesura speak --synthesizer 'command:espeak-ng --stdout' --out story.wav story.txt
  caesura speak --synthesizer http://127.0.0.1:8880/v1 --voice af_heart --out story.mp3 story.txt`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := f.check(cmd, files); err != nil {
				return err
			}
			return cli.EachInput(cmd, files, func(name string, input io.Reader) error {
				text, err := io.ReadAll(input)
				if err != nil {
					return fmt.Errorf("%s: %w", name, err)
				}
				return f.record(cmd, name, string(text))
			})
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.out, "out", "", "the `file` to write: .wav or .pcm, or with ffmpeg .mp3, .opus, .aac, .flac, .m4a or .m4b")
	speechflags.Register(flags, &f.speech)
	flags.Float64Var(&f.speech.Config.Rate, "rate", 0, "the speaking rate, from 0.25 to 4, for a synthesizer that takes a speed (default 1)")
	flags.StringVar(&f.model, "model", "", "the phrasing model's `name` or file")
	flags.BoolVar(&f.quiet, "quiet", false, "show no progress")
	return cmd
}

func (f *speakFlags) check(cmd *cobra.Command, files []string) error {
	f.speech.Synthesizer = cmp.Or(f.speech.Synthesizer, os.Getenv("CAESURA_SYNTHESIZER"))
	if f.speech.Synthesizer == "" || f.out == "" {
		return errors.New("give --synthesizer and --out (see caesura speak --help)")
	}
	if out, err := os.Stat(f.out); err == nil && len(files) > 0 {
		if in, err := os.Stat(files[0]); err == nil && os.SameFile(in, out) {
			return fmt.Errorf("--out: %s is the text itself", f.out)
		}
	}
	if cmd.Flags().Changed("rate") {
		return configflags.CheckRates(f.speech.Config.Rate)
	}
	return nil
}

func (f *speakFlags) record(cmd *cobra.Command, name, text string) error {
	e, model, err := backend.OpenModel(f.model)
	if err != nil {
		return err
	}
	config := &f.speech.Config
	config.Model, config.Language = model.Name, cmp.Or(config.Language, model.Language)

	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // A second signal kills at once.
	shown := newBar(cmd.ErrOrStderr(), len(text))
	if f.quiet {
		shown = newBar(io.Discard, len(text))
	}
	f.speech.Preview = (&cli.LanguageNotes{Writer: shown.w, Asked: config.Language}).Of
	err = f.speech.Record(ctx, e, text, f.out, shown.report)
	shown.finish()
	if fault, ok := errors.AsType[*engine.InputError](err); ok && fault.Field == "text" {
		return fmt.Errorf("%s: %s", name, fault.Reason)
	}
	if err != nil && ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	switch length := shown.audio.Round(time.Second / 10); {
	case err == nil:
		fmt.Fprintf(shown.w, "%s: %v of speech\n", f.out, length)
	case shown.audio > 0:
		rest := strings.TrimLeftFunc(text[shown.reached:], unicode.IsSpace)
		line := 1 + strings.Count(text[:len(text)-len(rest)], "\n")
		return fmt.Errorf("%w\n%s holds the first %v, up to line %d of %s", err, f.out, length, line, name)
	}
	return speechflags.Blame(err)
}
