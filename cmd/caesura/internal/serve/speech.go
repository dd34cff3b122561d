package serve

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/speechflags"
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server"
)

// speechFlags mean something only with --synthesizer.
type speechFlags struct {
	speech server.Speech
	live   engine.Live
	set    *pflag.FlagSet
}

func (f *speechFlags) register(flags *pflag.FlagSet) {
	s := &f.speech
	f.set = pflag.NewFlagSet("speech", pflag.ContinueOnError)
	f.set.SortFlags = false
	speechflags.Register(f.set, s)
	f.set.Lookup("lang").Usage = "the language `TAG` of speech, where neither the request nor the voice tells it (default en)"
	f.set.IntVar(&f.live.FirstChunkWords, "first-chunk", 0, "aim for a first chunk of speech within `N` words (default 8)")
	f.set.StringToStringVar(&s.Aliases, "voice-alias", nil, "speak one name with another voice, as in `alloy=af_heart`; may be repeated")
	f.set.IntVar(&s.MaxSpeaking, "max-speaking", server.DefaultMaxSpeaking, "texts that are spoken at once")
	f.set.StringVar(&s.WyomingAddress, "wyoming", "", "`address` for Wyoming, which has no authentication (default none)")
	f.set.BoolVar(&s.Discoverable, "wyoming-discovery", false, "announce that address on the local network, for Home Assistant")
	flags.AddFlagSet(f.set)
}

// resolve gives nil with no synthesizer.
func (f *speechFlags) resolve() (speech *server.Speech, err error) {
	if f.speech.Synthesizer == "" {
		f.set.VisitAll(func(flag *pflag.Flag) {
			if flag.Changed && flag.Name != "synthesizer" || flag.Name == "wyoming" && f.speech.WyomingAddress != "" {
				err = fmt.Errorf("--%s needs --synthesizer", flag.Name)
			}
		})
		return nil, err
	}
	if f.speech.Discoverable && f.speech.WyomingAddress == "" {
		return nil, errors.New("--wyoming-discovery needs --wyoming")
	}
	f.speech.Config.Live = &f.live
	return &f.speech, nil
}
