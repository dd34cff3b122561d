package speech

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/pacing"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
)

const (
	// A chunk's start is held, to measure its loudness and so that it can still be
	// tried again: up to heldSamples, and until playback is near to needing it.
	heldSamples            = 4 * audio.FixedRate
	shortestHold, holdEdge = 3 * time.Millisecond, 200 * time.Millisecond

	// No voice needs more audio than this for a text, at normal speed.
	audioAllowance, audioPerChar = 20 * time.Second, time.Second
	// slowestFactor is how much longer than its audio a trickling voice may take.
	slowestFactor = 20
)

// retryDelays has the wait before each further try.
var retryDelays = []time.Duration{100 * time.Millisecond, 500 * time.Millisecond}

var (
	errNoSound = errors.New("it gave no sound for the text: check that the voice speaks its language")
	errEndless = errors.New("it gave far more audio than the text could need")
)

// synthesize plays a chunk, and says whether it had any sound. It tries again only
// while none of it has been played.
func (t *turn) synthesize(ctx context.Context, chunk pacing.Chunk) (bool, error) {
	for try := 0; ; try++ {
		c := &call{turn: t, chunk: chunk}
		err := c.run(ctx)
		if ctx.Err() != nil {
			return false, context.Cause(ctx)
		}
		if _, ours := errors.AsType[*panicked](err); ours {
			return false, err
		}
		if err == nil && !c.played && !chunk.Wordless {
			err = errNoSound
		}
		if observe := t.speaker.options.Observe; observe != nil {
			observe(c.waited, err)
		}
		if err == nil {
			return c.played, nil
		}
		_, refused := errors.AsType[*synthesizer.Refusal](err)
		if c.played || refused || errors.Is(err, ErrSlow) || errors.Is(err, errEndless) || try == len(retryDelays) {
			return false, &Failure{t.speaker.traits.Name, err}
		}
		if t.pacer != nil {
			t.pacer.Drop()
			t.resampler.Reset()
		}
		select {
		case <-time.After(retryDelays[try]):
		case <-ctx.Done():
			return false, context.Cause(ctx)
		}
	}
}

// call is one try at one chunk.
type call struct {
	*turn
	chunk pacing.Chunk

	waited    time.Duration // for the first audio
	received  time.Duration
	held      []int16
	streaming bool
	played    bool
}

func (c *call) run(ctx context.Context) error {
	saying, stop := context.WithCancel(ctx)
	blocks := make(chan audio.Block)
	began := time.Now()
	done := inBackground(func() error {
		return c.speaker.synthesizer.Say(saying, c.chunk.Prompt(), c.request.Voice, func(block audio.Block) error {
			select {
			case blocks <- block:
				return nil
			case <-saying.Done():
				return saying.Err()
			}
		})
	})
	defer func() { stop(); awaitEnd(done) }()

	// Patience runs only while we wait for the voice, and its audio earns it back.
	timeout := c.speaker.options.Timeout
	patience, slow := timeout, time.NewTimer(timeout)
	defer slow.Stop()
	var holdEnds <-chan time.Time
	for {
		since := time.Now()
		slow.Reset(patience)
		select {
		case block := <-blocks:
			patience = min(patience-time.Since(since)+slowestFactor*block.Duration(), timeout)
			if c.received == 0 {
				c.waited, holdEnds = time.Since(began), time.After(c.hold())
			}
			if c.received += block.Duration(); c.received > c.longest() {
				return errEndless
			}
			c.held = append(c.held, c.convert(block)...)
			c.streaming = c.streaming || len(c.held) >= heldSamples
		case <-holdEnds:
			c.streaming = true
		case err := <-done:
			if err != nil || c.received == 0 {
				return err
			}
			return c.finish(ctx)
		case <-slow.C:
			return fmt.Errorf("%w: no audio came for %v", ErrSlow, timeout)
		}
		if c.streaming {
			if err := c.release(ctx, false); err != nil {
				return err
			}
		}
	}
}

func (c *call) hold() time.Duration {
	if c.request.Unhurried {
		return c.speaker.options.Timeout
	}
	return max(c.out.ahead()-holdEdge, shortestHold)
}

func (c *call) longest() time.Duration {
	usual := audioAllowance + time.Duration(utf8.RuneCountInString(c.chunk.Text))*audioPerChar
	return time.Duration(float64(usual) / min(cmp.Or(c.request.Voice.Speed, 1), 1))
}

func (c *call) finish(ctx context.Context) error {
	c.held = append(c.held, c.resampler.Flush()...)
	err := c.release(ctx, true)
	if c.played {
		c.cost.Add(c.chunk, c.waited)
	}
	return err
}

// release paces what is held, and plays it.
func (c *call) release(ctx context.Context, last bool) error {
	sound := pacing.Sound{Samples: c.held}
	if c.held = nil; c.request.Phraser != nil {
		if owed := c.pacer.Owed(); last {
			sound = c.pacer.Finish(sound.Samples, c.chunk.Last.PauseMS)
			if !c.played && len(sound.Samples) == 0 {
				c.pacer.Owe(owed) // A try with no sound adds no pause.
			}
		} else {
			sound = c.pacer.Feed(sound.Samples)
		}
	}
	if len(sound.Samples) == 0 {
		return nil
	}
	if !c.played {
		c.played = true
		if err := c.out.play(ctx, c.rate, pacing.Sound{Silence: sound.Silence}); err != nil {
			return err
		}
		if err := c.mark(ctx, c.chunk); err != nil {
			return err
		}
	}
	return c.out.play(ctx, c.rate, pacing.Sound{Samples: sound.Samples})
}
