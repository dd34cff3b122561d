// Package speech turns text into paced audio through the user's synthesizer. Every
// way in goes through Speaker.Speak.
package speech

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/background"
	"github.com/caesura-tts/caesura/server/internal/pacing"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
)

// DefaultTimeout is how long a synthesizer may be silent.
const DefaultTimeout = time.Minute

// Schedule says how much text goes in each call of the synthesizer.
type Schedule string

// The schedules.
const (
	EveryPhrase Schedule = "phrases"
	AsNeeded    Schedule = "needed"
)

// Check accepts the empty schedule, which stands for a default.
func (s Schedule) Check() error {
	if s != "" && s != EveryPhrase && s != AsNeeded {
		return &engine.InputError{Field: "schedule", Reason: fmt.Sprintf("%.40q is not known: use %s or %s", s, EveryPhrase, AsNeeded)}
	}
	return nil
}

// Options are the operator's choices.
type Options struct {
	// Voice and Model are for requests that name none, or one of OpenAI's.
	Voice, Model string
	// Aliases give the voice that a requested name stands for.
	Aliases map[string]string
	// Extra has fields for an OpenAI-style synthesizer, under those of a request.
	Extra   map[string]json.RawMessage
	Timeout time.Duration
	// Observe, if set, is told of each call: its wait for audio, and how it ended.
	Observe func(waited time.Duration, err error)
}

// Speaker is safe for concurrent use.
type Speaker struct {
	synthesizer synthesizer.Synthesizer
	traits      synthesizer.Traits
	options     Options
	catalog     *catalog
}

// New returns a speaker, which must be closed.
func New(s synthesizer.Synthesizer, options Options) *Speaker {
	options.Timeout = cmp.Or(options.Timeout, DefaultTimeout)
	return &Speaker{synthesizer: s, traits: s.Traits(), options: options, catalog: newCatalog(s)}
}

// Traits are those of its synthesizer.
func (s *Speaker) Traits() synthesizer.Traits { return s.traits }

// Close is called when no turn is in progress.
func (s *Speaker) Close() {
	s.catalog.close()
	s.synthesizer.Close()
}

// Request says how to speak one turn.
type Request struct {
	// Phraser cuts the text. With none, each piece goes to the voice as it is, and
	// the audio comes back as it was made.
	Phraser *engine.Phraser
	// WholeSentences says that Phraser is not live.
	WholeSentences bool
	Schedule       Schedule
	Voice          synthesizer.Settings
	// Rate is the sample rate to give, or 0 for the voice's own.
	Rate int
	// Unhurried says that nobody is listening yet, so playback never waits.
	Unhurried bool
	// LastPause keeps the pause after the last word, for audio that more may follow.
	// One that the text asked for is always kept.
	LastPause bool
	// IdleFlush, if set, is how long the text may pause before the rest is spoken.
	IdleFlush time.Duration
	// Moved, if set, is called whenever the caller has sent text or taken audio.
	Moved func()
	// Meter, if set, runs each stretch of phrasing. It is told the bytes of text that
	// are new, and those that are in no chunk yet.
	Meter func(ctx context.Context, fresh, pending int, work func() error) error
}

// Piece is more of a turn's text.
type Piece struct {
	Text string
	// Flush speaks what is pending after it, as if the text ended there.
	Flush bool
	// Idle says that the text has only paused, so a reasoning block stays open.
	Idle bool
}

// Event is a chunk that is about to be heard, or else audio. All the audio of a turn
// has one rate, and there is always some.
type Event struct {
	Mark  *Mark
	Audio audio.Block
}

// Mark places a chunk in the text and in the audio.
type Mark struct {
	Text    string
	Span    engine.Span
	Start   time.Duration
	PauseMS int
}

// Failure is the synthesizer's.
type Failure struct {
	Synthesizer string
	Err         error
}

func (f *Failure) Error() string { return "synthesizer " + f.Synthesizer + ": " + f.Err.Error() }
func (f *Failure) Unwrap() error { return f.Err }

// ErrSlow is the Failure of a synthesizer that outlasted Options.Timeout.
var ErrSlow = errors.New("it is too slow")

// Speak says a turn, and calls listen with each event. The audio that was made
// before a failure is given first. It stays a few seconds ahead of listen, and has
// stopped the synthesizer when it returns.
func (s *Speaker) Speak(ctx context.Context, request Request, text Text, listen func(Event) error) error {
	if request.Moved == nil {
		request.Moved = func() {}
	}
	ctx, leave := context.WithCancel(ctx)
	defer leave()
	making, stopMaking := context.WithCancelCause(ctx)
	defer stopMaking(nil)

	chunks, out := make(chan pacing.Chunk, chunksAhead), newOutput()
	read := inBackground(func() error {
		err := guarded(func() error { return cut(making, request, text, chunks) })
		if err != nil {
			stopMaking(err)
		} else {
			close(chunks)
		}
		return err
	})
	made := inBackground(func() error {
		defer close(out.events)
		return (&turn{speaker: s, request: request, chunks: chunks, out: out, rate: request.Rate}).run(making)
	})
	defer func() { leave(); awaitEnd(read); awaitEnd(made) }()

	for event := range out.events {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err := listen(event); err != nil {
			return err
		}
		out.taken(event)
		request.Moved()
	}
	err := <-made
	if fault, ok := errors.AsType[*panicked](err); ok {
		panic(fault.Panic)
	}
	return err
}

// inBackground gives work's error and then closes.
func inBackground(work func() error) <-chan error {
	outcome := make(chan error, 1)
	go func() {
		defer close(outcome)
		outcome <- guarded(work)
	}()
	return outcome
}

// awaitEnd is for work whose error has been taken, or comes only of stopping it.
func awaitEnd(outcome <-chan error) {
	for range outcome {
	}
}

// panicked carries a panic to the goroutine that called Speak, which repeats it.
type panicked struct{ background.Panic }

func (*panicked) Error() string { return "internal error" }

func guarded(work func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = &panicked{background.Panic{Value: value, Stack: debug.Stack()}}
		}
	}()
	return work()
}
