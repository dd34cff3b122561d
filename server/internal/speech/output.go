package speech

import (
	"context"
	"slices"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/pacing"
)

const (
	// A listener that stalls holds this much: four seconds at 24 kHz.
	queuedSamples = 4 * audio.FixedRate
	queuedEvents  = 256
	eventSamples  = 4096
)

// silence is never written to.
var silence [eventSamples]int16

// output is the audio that waits for the listener, and the time of its playback.
type output struct {
	events chan Event
	room   *semaphore.Weighted

	samples int
	// playsUntil is when a listener who began at the first audio will have heard all.
	playsUntil time.Time
}

func newOutput() *output {
	return &output{events: make(chan Event, queuedEvents), room: semaphore.NewWeighted(queuedSamples)}
}

func (o *output) ahead() time.Duration { return max(time.Until(o.playsUntil), 0) }

func (o *output) play(ctx context.Context, rate int, sound pacing.Sound) error {
	for left := sound.Silence; left > 0; left -= eventSamples {
		if err := o.send(ctx, Event{Audio: audio.Block{Rate: rate, Samples: silence[:min(left, eventSamples)]}}); err != nil {
			return err
		}
	}
	for samples := range slices.Chunk(sound.Samples, eventSamples) {
		if err := o.send(ctx, Event{Audio: audio.Block{Rate: rate, Samples: samples}}); err != nil {
			return err
		}
	}
	return nil
}

func (o *output) send(ctx context.Context, event Event) error {
	if o.room.Acquire(ctx, int64(len(event.Audio.Samples))) != nil {
		return context.Cause(ctx)
	}
	select {
	case o.events <- event:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	if event.Mark == nil {
		o.samples += len(event.Audio.Samples)
		o.playsUntil = time.Now().Add(o.ahead() + event.Audio.Duration())
	}
	return nil
}

// taken is the listener's only method.
func (o *output) taken(event Event) { o.room.Release(int64(len(event.Audio.Samples))) }
