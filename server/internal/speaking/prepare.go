package speaking

import (
	"cmp"
	"context"
	"errors"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/wire"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/speech"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
)

const (
	minSpeed, maxSpeed = 0.25, 4.0
	// A voice says a word or two badly alone.
	joinBelowWords = 3
)

// Ask is what a caller chose. All of it may be left out.
type Ask struct {
	Config   *caesurav1.Config
	Schedule speech.Schedule
	Voice    synthesizer.Settings
	// Bypass sends the text to the voice as it is.
	Bypass bool
}

// Defaults are the operator's, for what a caller leaves out.
type Defaults struct {
	Config   engine.Config
	Schedule speech.Schedule
}

// Prepare checks what was asked, and fills in the rest.
func (d Defaults) Prepare(ctx context.Context, e *engine.Engine, speaker *speech.Speaker, ask Ask) (speech.Request, error) {
	if err := ask.check(); err != nil {
		return speech.Request{}, err
	}
	ask.Voice.Speed = cmp.Or(ask.Voice.Speed, ask.Config.GetRate(), d.Config.Rate)
	voice, language := speaker.Choose(ctx, ask.Voice)
	if ask.Bypass {
		return speech.Request{Voice: voice, Schedule: speech.EveryPhrase}, nil
	}
	message := d.under(ask.Config, language)
	config := wire.Config(message)
	request := speech.Request{
		Voice: voice, WholeSentences: message.GetWholeSentences(), Schedule: cmp.Or(ask.Schedule, d.Schedule, speech.ScheduleFor(voice.Voice)),
		IdleFlush: time.Duration(message.GetLive().GetIdleFlushMs()) * time.Millisecond,
	}
	if config.Live = liveTuning(config); request.WholeSentences {
		config.Live = nil
	}
	var err error
	request.Phraser, err = phraserAt(e, config, voice.Speed)
	return request, fault.InConfig(err)
}

func (a Ask) check() error {
	if speed := cmp.Or(a.Voice.Speed, 1); !(minSpeed <= speed && speed <= maxSpeed) {
		return fault.BadField("speed", "%v is not between %v and %v", speed, minSpeed, maxSpeed)
	}
	if c := a.Config; c != nil {
		if c.NBest != nil || c.GetFormat() != 0 || c.GetOpenTags() != "" {
			return fault.BadField("config", "n_best, format and open_tags do not apply to speech: leave them unset")
		}
		if err := wire.CheckConfig(c); err != nil {
			return fault.InConfig(err)
		}
	}
	return a.Schedule.Check()
}

// under lays the caller's configuration over the operator's. The voice's language
// comes between them.
func (d Defaults) under(asked *caesurav1.Config, voiceLanguage string) *caesurav1.Config {
	config := wire.ConfigMessage(d.Config)
	config.WholeSentences, config.Language = false, cmp.Or(voiceLanguage, config.GetLanguage())
	if asked.GetPlainText() {
		config.Input = nil
	}
	proto.Merge(config, asked)
	return config
}

func liveTuning(config engine.Config) *engine.Live {
	live := *cmp.Or(config.Live, &engine.Live{})
	live.JoinBelowWords = cmp.Or(live.JoinBelowWords, joinBelowWords)
	return &live
}

// phraserAt phrases for the voice's speed, if the model knows of rates.
func phraserAt(e *engine.Engine, config engine.Config, speed float64) (*engine.Phraser, error) {
	if config.Rate == 0 && speed != 0 {
		paced := config
		paced.Rate = speed
		phraser, err := e.Phraser(paced)
		if refusal, ok := errors.AsType[*engine.InputError](err); !ok || refusal.Field != "rate" {
			return phraser, err
		}
	}
	return e.Phraser(config)
}
