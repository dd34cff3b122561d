package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/wire"
	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/internal/speech"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
)

// The values that a zero in Speech stands for.
const (
	DefaultSynthesizerTimeout = speech.DefaultTimeout
	DefaultMaxSpeaking        = 256
)

// Speech names the user's synthesizer, and says how to speak when a request does not.
type Speech struct {
	// Synthesizer is http://HOST:PORT/v1, wyoming://HOST:PORT or command:PROGRAM ARGUMENTS.
	Synthesizer string
	// Key is the bearer token of an OpenAI-style synthesizer.
	Key string
	// Voice and Model are for requests that name none, or one of OpenAI's.
	Voice, Model string
	// Aliases give the voice that a requested name stands for.
	Aliases map[string]string
	// Extra is a JSON object with more fields for an OpenAI-style synthesizer.
	Extra string
	// Timeout is how long the synthesizer may give no audio.
	Timeout time.Duration
	// Schedule is "phrases", to call the synthesizer for every phrase, or "needed",
	// to cut a sentence only while playback would otherwise wait. The default is
	// "phrases", but "needed" for Kokoro's voices.
	Schedule string
	// Config says how to read and phrase. Its Rate is also the voice's speed.
	Config engine.Config

	// MaxSpeaking limits the texts that a server speaks at once.
	MaxSpeaking int
	// WyomingAddress is where a server speaks Wyoming, if set. That protocol has no
	// tokens and no TLS.
	WyomingAddress string
	// Discoverable announces that address on the local network.
	Discoverable bool
	// Preview, if set, is shown each phrasing of a text before Record speaks any.
	Preview func(engine.Phrasing)
}

// open checks the settings, and calls nothing. A fault is an *engine.InputError.
func (s *Speech) open(e *engine.Engine) (synthesizer.Synthesizer, speech.Options, speaking.Defaults, error) {
	options := speech.Options{Voice: s.Voice, Model: s.Model, Aliases: s.Aliases, Timeout: s.Timeout}
	defaults := speaking.Defaults{Config: s.Config, Schedule: speech.Schedule(s.Schedule)}
	voice, err := synthesizer.Open(s.Synthesizer, s.Key)
	switch {
	case err != nil:
		err = &engine.InputError{Field: "synthesizer", Reason: err.Error()}
	case s.Voice != "" && !voice.Traits().Voices:
		err = &engine.InputError{Field: "voice", Reason: "the command takes no voice: put {voice} among its arguments"}
	case s.Timeout < 0 || s.MaxSpeaking < 0:
		err = errors.New("the synthesizer's timeout and the limit on speaking must not be negative")
	case s.Extra != "":
		if options.Extra, err = synthesizer.ReadFields([]byte(s.Extra)); err != nil {
			err = &engine.InputError{Field: "extra_json", Reason: "it is not one JSON object: " + err.Error()}
		}
	}
	if err == nil {
		_, err = e.Phraser(s.Config)
	}
	return voice, options, defaults, cmp.Or(err, defaults.Schedule.Check())
}

// Record speaks a whole text into a file, whose extension gives its format. It tells
// progress how many bytes of the text it has reached, and how much audio there is.
// If it fails or ctx ends, the file is valid and holds what was spoken.
func (s *Speech) Record(ctx context.Context, e *engine.Engine, text, path string, progress func(bytes int, audio time.Duration)) (err error) {
	voice, options, defaults, err := s.open(e)
	if err != nil {
		return err
	}
	speaker := speech.New(voice, options)
	defer speaker.Close()
	if s.Config.Rate != 0 && s.Config.Rate != 1 && !voice.Traits().Speed {
		return &engine.InputError{Field: "rate", Reason: voice.Traits().Name + " takes no speed: set it where the synthesizer is started"}
	}
	file, err := audio.NewFile(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	request, err := defaults.Prepare(ctx, e, speaker, speaking.Ask{Config: wire.ConfigMessage(s.Config)})
	if err == nil {
		err = s.proofread(ctx, request.Phraser, text)
	}
	if err != nil {
		return err
	}
	request.Rate, request.Unhurried, request.LastPause = file.Rate(), true, true
	defer func() { err = cmp.Or(err, file.Close()) }()
	var reached int
	var length time.Duration
	return speaker.Speak(ctx, request, speech.Whole(text), func(event speech.Event) error {
		if event.Mark != nil {
			reached = event.Mark.Span.Start
			return nil
		}
		length += event.Audio.Duration()
		defer progress(reached, length)
		return file.Write(event.Audio)
	})
}

// proofread finds a fault in the last chapter before hours go into the first.
func (s *Speech) proofread(ctx context.Context, phraser *engine.Phraser, text string) error {
	const sliceBytes = 64 << 10
	stream, phrased := phraser.Stream(), 0
	see := func(phrasings []engine.Phrasing) {
		phrased += len(phrasings)
		for i := 0; i < len(phrasings) && s.Preview != nil; i++ {
			s.Preview(phrasings[i])
		}
	}
	for ; text != ""; text = text[min(len(text), sliceBytes):] {
		phrasings, err := stream.Write(ctx, text[:min(len(text), sliceBytes)])
		if see(phrasings); err != nil {
			return err
		}
	}
	last, _, err := stream.Flush(ctx)
	if see(last); err == nil && phrased == 0 {
		return &engine.InputError{Field: "text", Reason: "it has no words to speak"}
	}
	return err
}
