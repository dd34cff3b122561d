// Package phrase is the command caesura phrase.
package phrase

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/backend"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/cli"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/configflags"
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/decode"
	"github.com/caesura-tts/caesura/engine/render"
)

type phraseFlags struct {
	settings configflags.Flags
	backends backend.Flags
	writing  render.Options
	text     string
	seed     uint64
	marked   bool
}

// Command returns the command, with its flags.
func Command() *cobra.Command {
	var f phraseFlags
	cmd := &cobra.Command{
		Use:   "phrase [FILE]...",
		Short: "Decide where to break the text of files, --text or standard input",
		Example: "  caesura phrase --text \"When the ferry left the harbour we went below to sleep.\"\n" +
			"  caesura phrase --format ssml --rate 0.8 story.txt\n" +
			"  chatbot | caesura phrase --live --format chunks --max-chars 200",
		RunE: f.run,
	}
	flags := cmd.Flags()
	f.settings.Register(flags, "write each phrase as soon as it is decided")
	configflags.RegisterPauses(flags, &f.settings.Config.Pauses)
	f.backends.Register(flags)
	flags.DurationVar(&f.backends.IdleFlush, "idle-flush", 0, "with --live, write what is pending after `DURATION` with no input, such as 400ms (default never)")
	flags.StringVar(&f.text, "text", "", "phrase `TEXT` instead of files")
	flags.StringVar((*string)(&f.writing.Format), "format", "marks", "the output `FORMAT`: marks, tsv, json, ssml, chunks, timed-chunks or commas")
	flags.StringVar((*string)(&f.writing.Vendor), "vendor", "", "with --format ssml, keep to what `NAME` accepts: azure, polly or elevenlabs")
	flags.StringVar(&f.writing.Voice, "voice", "", "with --format ssml, put the text in a voice element with this `NAME`, as azure needs")
	flags.StringVar(&f.writing.VendorModel, "vendor-model", "", "with --vendor elevenlabs, write only the tags that the model `ID` reads")
	flags.BoolVar(&f.writing.Fit, "fit", false, "with --vendor polly, write documents that each fit in a request, one a line")
	flags.StringVar(&f.settings.Config.Model, "model", "", "the model `NAME|FILE` (default \"default\")")
	flags.Float64Var(&f.settings.Config.Rate, "rate", 1, "the speaking `RATE`: 0.7 is slow and 1.4 fast")
	flags.BoolVar(&f.settings.Config.Lines, "lines", false, "take each non-empty line as one sentence")
	flags.BoolVar(&f.marked, "marked", false, "as --lines, and obey marks between words: | forces a break, || a major one, ~ forbids any")
	flags.BoolVar(&f.settings.Config.PlainText, "plain", false, "keep as text Markdown, emoji, HTML and all else that is not speech; SSML keeps its meaning")
	flags.StringVar((*string)(&f.settings.Config.Input), "input", "", "the text's `FORMAT`: auto, chat, markdown, html, subtitles, or literal for no markup at all (default auto)")
	flags.StringVar(&f.settings.Config.Skip, "skip", "", "`KINDS` not to speak, with a minus before one to keep, as in code,-notes: code, link-addresses,\n"+
		"notes, actions, front-matter, ruby-base, ruby-reading, reasoning, citations, emoji")
	flags.BoolVar(&f.settings.Config.Accents, "accents", false, "predict which words are prominent: p_accent in tsv and json, emphasis in ssml")
	flags.IntVar(&f.settings.Config.NBest, "n-best", 0, "list the `N` best phrasings of each sentence (marks or json)")
	flags.Uint64Var(&f.seed, "seed", 0, "draw each phrasing at random, repeatably for each `N`")
	flags.IntVar(&f.settings.Config.SyllableThreshold, "syllable-threshold", 0, "for atterer-klein, the longest phrase is `N` syllables")
	cmd.MarkFlagsMutuallyExclusive("marked", "live")
	return cmd
}

func (f *phraseFlags) run(cmd *cobra.Command, files []string) error {
	config, err := f.settings.Resolve()
	if err = cmp.Or(err, configflags.CheckRates(config.Rate), f.checkIdleFlush()); err != nil {
		return err
	}
	if cmd.Flags().Changed("seed") {
		config.Seed = &f.seed
	}
	hasText := cmd.Flags().Changed("text")
	if hasText && len(files) > 0 {
		return fmt.Errorf("both --text and the file %q are given: put the whole text in quotation marks, or give only files", files[0])
	}
	b, name, err := f.backends.Open(config.Model)
	if err != nil {
		return err
	}
	defer b.Close()
	config.Model, config.Language = name, cmp.Or(config.Language, f.backends.FileLanguage)
	// Empty text brings out a bad configuration before anything is read or written.
	if err := b.Text(cmd.Context(), config, strings.NewReader(""), func(engine.Phrasing) error { return nil }); err != nil {
		return cmp.Or(configflags.BlameFlag(err), err)
	}
	out, err := newOutput(cmd.OutOrStdout(), cmd.ErrOrStderr(), f.writing, config)
	if err != nil {
		return err
	}
	job := phraseJob{b, config, out}
	phrase := job.running
	if f.marked {
		phrase = job.marked
	}
	use := func(name string, text io.Reader) error {
		return cmp.Or(phrase(cmd.Context(), name, text), out.endInput())
	}
	if hasText {
		err = use("--text", decode.NewReader(strings.NewReader(f.text)))
	} else {
		err = cli.EachInput(cmd, files, use)
	}
	if err != nil && !out.begun { // An empty document would pass for an answer.
		return err
	}
	return cmp.Or(out.close(), err)
}

func (f *phraseFlags) checkIdleFlush() error {
	switch idle := f.backends.IdleFlush; {
	case idle < 0:
		return fmt.Errorf("--idle-flush: %v is negative", idle)
	case idle > 0 && !f.settings.Live:
		return errors.New("--idle-flush needs --live")
	}
	return nil
}

type phraseJob struct {
	backend backend.Backend
	config  engine.Config
	out     *output
}

func (j phraseJob) running(ctx context.Context, name string, text io.Reader) error {
	if err := j.backend.Text(ctx, j.config, text, j.out.write); err != nil {
		return fmt.Errorf("%s: %w", name, withoutField(err))
	}
	return nil
}

// withoutField drops a name that means something only on the wire.
func withoutField(err error) error {
	if fault, ok := errors.AsType[*engine.InputError](err); ok && fault.Field == "text" {
		return errors.New(fault.Reason)
	}
	return err
}
