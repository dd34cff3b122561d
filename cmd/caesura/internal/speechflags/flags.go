// Package speechflags has the flags that serve and speak share.
package speechflags

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/pflag"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/configflags"
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server"
)

// KeyVariable holds the synthesizer's key, which a flag would show to every user.
const KeyVariable = "CAESURA_SYNTHESIZER_KEY"

// Register adds the flags, and takes the key from the environment.
func Register(flags *pflag.FlagSet, s *server.Speech) {
	s.Key = os.Getenv(KeyVariable)
	flags.StringVar(&s.Synthesizer, "synthesizer", "", "speak through this `URL`: http://HOST:PORT/v1, wyoming://HOST:PORT or 'command:PROGRAM ARGUMENTS'")
	flags.StringVar(&s.Voice, "voice", "", "the voice's `name` (default: the synthesizer's)")
	flags.StringVar(&s.Model, "synthesizer-model", "", "the model's `name` at an OpenAI-style synthesizer (default tts-1)")
	flags.StringVar(&s.Extra, "synthesizer-extra", "", "a `JSON` object of more fields for an OpenAI-style synthesizer")
	flags.DurationVar(&s.Timeout, "synthesizer-timeout", server.DefaultSynthesizerTimeout, "how long the synthesizer may give no audio")
	flags.StringVar(&s.Schedule, "schedule", "", "call the synthesizer for all phrases, or cut sentences only as needed: `phrases|needed` (default phrases, but needed for Kokoro's voices)")
	flags.StringVar(&s.Config.Language, "lang", "", "the language `TAG` of the text (default: the voice's, or en)")
	flags.StringVar((*string)(&s.Config.Input), "input", "", "what the text is: auto, chat, markdown, html, subtitles or literal (default auto)")
	flags.StringVar(&s.Config.Skip, "skip", "", "`KINDS` of text not to speak, such as code,notes; a minus keeps one")
	flags.IntVar(&s.Config.MaxChars, "max-chars", 0, "keep each phrase within `N` characters")
	configflags.RegisterPauses(flags, &s.Config.Pauses)
}

var flagOfField = map[string]string{
	"synthesizer": "--synthesizer", "voice": "--voice", "schedule": "--schedule", "extra_json": "--synthesizer-extra",
	"speed": "--rate", "input": "--input", "skip": "--skip",
}

// Blame words a fault in the settings in the command line's terms.
func Blame(err error) error {
	if fault, ok := errors.AsType[*engine.InputError](err); ok && flagOfField[fault.Field] != "" {
		return fmt.Errorf("%s: %s", flagOfField[fault.Field], fault.Reason)
	}
	if blamed := configflags.BlameFlag(err); blamed != nil {
		return blamed
	}
	return err
}
