// Package configflags turns flags into an engine.Config, and its faults back into flags.
package configflags

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/caesura-tts/caesura/engine"
)

// Flags are those that phrase and evaluate share.
type Flags struct {
	Config engine.Config
	Live   bool
	tuning engine.Live
}

// Register adds the flags. Each command says what --live means to it.
func (f *Flags) Register(flags *pflag.FlagSet, liveUsage string) {
	flags.StringVar(&f.Config.Language, "lang", "", "the language `TAG`, or auto to tell it from the text; one that caesura models does not list breaks at punctuation (default: that of the model's file, or en)")
	flags.IntVar(&f.Config.MaxChars, "max-chars", 0, "keep each major phrase within `N` characters")
	flags.BoolVar(&f.Live, "live", false, liveUsage)
	flags.IntVar(&f.tuning.Lookahead, "lookahead", 0, "with --live, wait for at most `N` words after a phrase (default 3)")
	flags.IntVar(&f.tuning.MinWords, "min-chunk", 0, "with --live, make no chunk shorter than `N` words (default 1)")
	flags.IntVar(&f.tuning.FirstChunkWords, "first-chunk", 0, "with --live, aim for a first chunk within `N` words (default 8)")
	flags.IntVar(&f.tuning.JoinBelowWords, "join-below", 0, "with --live, join a later chunk of fewer than `N` words to what follows")
}

// Resolve gives the configuration once the flags are parsed.
func (f *Flags) Resolve() (engine.Config, error) {
	config := f.Config
	switch {
	case f.Live:
		config.Live = &f.tuning
	case f.tuning != engine.Live{}:
		return config, errors.New("--lookahead, --min-chunk, --first-chunk and --join-below need --live")
	}
	return config, nil
}

// CheckRates refuses 0, which the engine would take for the default.
func CheckRates(rates ...float64) error {
	for _, rate := range rates {
		if rate == 0 {
			return errors.New("--rate: 0 is not a speaking rate: 1 is normal, 0.7 slow and 1.4 fast")
		}
	}
	return nil
}

var flagOfField = map[string]string{
	"language":               "--lang",
	"model":                  "--model",
	"rate":                   "--rate",
	"max_chars":              "--max-chars",
	"n_best":                 "--n-best",
	"seed":                   "--seed",
	"syllable_threshold":     "--syllable-threshold",
	"live.lookahead_words":   "--lookahead",
	"live.min_chunk_words":   "--min-chunk",
	"live.first_chunk_words": "--first-chunk",
	"live.join_below_words":  "--join-below",
	"input":                  "--input",
	"skip":                   "--skip",
	"accents":                "--accents",
	"ssml_vendor":            "--vendor",
	"ssml_voice":             "--voice",
	"ssml_vendor_model":      "--vendor-model",
	"ssml_fit":               "--fit",
}

// BlameFlag words a fault in the configuration in the command line's terms.
// It returns nil for any other error.
func BlameFlag(err error) error {
	if fault, ok := errors.AsType[*engine.InputError](err); ok && flagOfField[fault.Field] != "" {
		return fmt.Errorf("%s: %s", flagOfField[fault.Field], fault.Reason)
	}
	return nil
}
