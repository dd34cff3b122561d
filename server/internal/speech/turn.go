package speech

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/pacing"
)

// leastAudioMS is the silence for a text with nothing to say. Players refuse none.
const leastAudioMS = 100

// turn decides what to ask the voice for, and when. One call runs at a time.
type turn struct {
	speaker *Speaker
	request Request
	chunks  <-chan pacing.Chunk // nil once the text has ended
	pending []pacing.Chunk
	out     *output
	cost    pacing.Cost

	// rate is 0, and pacer nil, until the voice's first audio tells its rate.
	rate      int
	pacer     *pacing.Pacer
	resampler *audio.Resampler
	// openingMS is the pause that was asked for before that.
	openingMS int
	// pauseRequested says that the text asked for the pause that is owed.
	pauseRequested bool
}

func (t *turn) run(ctx context.Context) error {
	for {
		for len(t.chunks) > 0 && len(t.pending) < chunksAhead {
			t.pending = append(t.pending, <-t.chunks)
		}
		if len(t.pending) == 0 && t.chunks == nil {
			return t.end(ctx)
		}
		if len(t.pending) > 0 && t.pacer != nil {
			if err := t.out.play(ctx, t.rate, pacing.Sound{Silence: t.pacer.Pause()}); err != nil {
				return err
			}
		}
		var err error
		if take, wait := t.decide(); take == 0 {
			err = t.await(ctx, wait)
		} else {
			err = t.say(ctx, pacing.Join(t.pending[:take]))
			t.pending = slices.Delete(t.pending, 0, take)
		}
		if err != nil {
			return err
		}
	}
}

// decide gives the chunks to send in one call, or how long to wait for more.
func (t *turn) decide() (take int, wait time.Duration) {
	run, open := pacing.Run(t.pending)
	switch {
	case t.request.Schedule == EveryPhrase:
		return min(len(t.pending), 1), 0
	case open && t.chunks == nil, !open && t.request.Unhurried:
		return run, 0
	case t.request.Unhurried:
		return 0, 0
	}
	return pacing.AsNeeded(t.pending, t.out.ahead(), t.cost)
}

func (t *turn) await(ctx context.Context, wait time.Duration) error {
	var over <-chan time.Time
	if wait > 0 {
		over = time.After(wait)
	}
	select {
	case chunk, more := <-t.chunks:
		if more {
			t.pending = append(t.pending, chunk)
		} else {
			t.chunks = nil
		}
	case <-over:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	return nil
}

func (t *turn) say(ctx context.Context, chunk pacing.Chunk) error {
	t.pauseRequested = chunk.Last.PauseRequested && !chunk.Last.PauseConfigured
	// Some voices refuse a text of punctuation alone.
	if strings.ContainsFunc(chunk.Text, func(r rune) bool { return !unicode.IsPunct(r) && !unicode.IsSpace(r) }) {
		if heard, err := t.synthesize(ctx, chunk); heard || err != nil {
			return err
		}
	}
	if t.pacer == nil {
		t.openingMS += chunk.Last.PauseMS
	} else {
		t.pacer.Finish(nil, chunk.Last.PauseMS)
	}
	return t.mark(ctx, chunk)
}

func (t *turn) mark(ctx context.Context, chunk pacing.Chunk) error {
	start := audio.Duration(t.out.samples, cmp.Or(t.rate, audio.FixedRate))
	return t.out.send(ctx, Event{Mark: &Mark{Text: chunk.Text, Span: chunk.Span, Start: start, PauseMS: chunk.Last.PauseMS}})
}

// convert brings the voice's audio to the turn's rate, which its first audio may set.
func (t *turn) convert(block audio.Block) []int16 {
	t.start(block.Rate)
	if t.resampler == nil || t.resampler.From() != block.Rate {
		t.resampler = audio.NewResampler(block.Rate, t.rate)
	}
	return t.resampler.Write(block.Samples)
}

func (t *turn) start(rate int) {
	if t.pacer == nil {
		t.rate = cmp.Or(t.rate, rate)
		t.pacer = pacing.NewPacer(t.rate)
		t.pacer.Finish(nil, t.openingMS)
	}
}

func (t *turn) end(ctx context.Context) error {
	t.start(audio.FixedRate)
	var last pacing.Sound
	if t.request.LastPause || t.pauseRequested {
		last.Silence = t.pacer.Drain()
	}
	if t.out.samples == 0 {
		last.Silence = max(last.Silence, t.rate*leastAudioMS/1000)
	}
	return t.out.play(ctx, t.rate, last)
}
