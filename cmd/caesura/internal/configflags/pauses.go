package configflags

import (
	"errors"
	"time"

	"github.com/spf13/pflag"

	"github.com/caesura-tts/caesura/engine"
)

// RegisterPauses adds a flag for each of the pauses.
func RegisterPauses(flags *pflag.FlagSet, pauses *engine.Pauses) {
	flags.Var(pause{&pauses.PhraseMS}, "phrase-pause", "pause for `TIME`, such as 250ms, after a phrase (default: the model's)")
	flags.Var(pause{&pauses.SentenceMS}, "sentence-pause", "pause for `TIME` after a sentence (default: the model's)")
	flags.Var(pause{&pauses.ParagraphMS}, "paragraph-pause", "pause for `TIME` after a paragraph (default: the model's)")
	flags.Var(pause{&pauses.HeadingMS}, "heading-pause", "pause for `TIME` after a heading (default 1s)")
	flags.Var(pause{&pauses.SceneMS}, "scene-pause", "pause for `TIME` at a scene break, such as * * * (default 2s)")
}

// pause is a flag that stays nil unless it is given, since 0 is a pause too.
type pause struct{ ms **int }

func (p pause) Set(value string) error {
	length, err := time.ParseDuration(value)
	if err != nil || length < 0 || length > time.Minute {
		return errors.New("give a time from 0 to 60s with its unit, such as 250ms or 1.5s")
	}
	*p.ms = new(int(length.Round(time.Millisecond).Milliseconds()))
	return nil
}

func (p pause) String() string {
	if *p.ms == nil {
		return ""
	}
	return (time.Duration(**p.ms) * time.Millisecond).String()
}

func (pause) Type() string { return "duration" }
