package speech

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
	"github.com/caesura-tts/caesura/server/internal/voicetest"
)

// These tests run on synctest's clock, so their times are exact on any machine.

const answer = "If the ferry is late, we will take the train, and then a bus. You can meet us there, or wait at the hotel."

type emitter = func(audio.Block) error

// voice says 60 ms for each character, and takes perChar to make it.
type voice struct {
	synthesizer.Synthesizer
	perChar time.Duration
	// instead, if set, answers the calls for which it returns true.
	instead func(ctx context.Context, call int, emit emitter) (bool, error)
	texts   []string
	running int
}

func tone(ms int) audio.Block { return audio.Block{Rate: voicetest.Rate, Samples: voicetest.Tone(ms)} }

func (*voice) Traits() synthesizer.Traits { return synthesizer.Traits{Name: "mock"} }

func (v *voice) Say(ctx context.Context, text string, _ synthesizer.Settings, emit emitter) error {
	v.texts, v.running = append(v.texts, text), v.running+1
	defer func() { v.running-- }()
	if v.instead != nil {
		if answered, err := v.instead(ctx, len(v.texts), emit); answered {
			return err
		}
	}
	time.Sleep(time.Duration(len(text)) * v.perChar)
	return emit(audio.Block{Rate: voicetest.Rate, Samples: voicetest.Speech(strings.Repeat(text, 6))})
}

type heard struct {
	samples    []int16
	marks      []Mark
	first, dry time.Duration
	err        error
}

func live(t *testing.T, schedule Schedule) Request {
	phraser, err := expect.Engine(t).Phraser(engine.Config{Model: "punctuation", Live: &engine.Live{}})
	expect.NoError(t, err)
	return Request{Phraser: phraser, Schedule: schedule}
}

// hear plays a turn as a listener would.
func (v *voice) hear(t *testing.T, request Request, text Text) (h heard) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		var until time.Duration
		h.err = New(v, Options{}).Speak(t.Context(), request, text, func(event Event) error {
			now := time.Since(began)
			switch {
			case event.Mark != nil:
				h.marks = append(h.marks, *event.Mark)
				return nil
			case h.samples == nil:
				h.first = now
			default:
				h.dry += max(now-until, 0)
			}
			h.samples, until = append(h.samples, event.Audio.Samples...), max(until, now)+event.Audio.Duration()
			return nil
		})
	})
	expect.Equal(t, "calls still running", v.running, 0)
	return h
}

func (v *voice) said() string { return strings.Join(v.texts, "|") }

func typed(gap time.Duration, text string) Text {
	words := strings.SplitAfter(text, " ")
	return func() (piece Piece, err error) {
		if len(words) == 0 {
			return piece, io.EOF
		}
		time.Sleep(gap)
		piece.Text, words = words[0], words[1:]
		return piece, nil
	}
}

func TestSchedules(t *testing.T) {
	const (
		phrases   = "If the ferry is late,|we will take the train,|and then a bus.|You can meet us there,|or wait at the hotel."
		sentences = "If the ferry is late,|we will take the train, and then a bus.|You can meet us there, or wait at the hotel."
	)
	for name, c := range map[string]struct {
		schedule Schedule
		perChar  time.Duration
		text     Text
		want     string
	}{
		"every phrase":       {EveryPhrase, time.Millisecond, Whole(answer), phrases},
		"a quick voice":      {AsNeeded, time.Millisecond, Whole(answer), sentences},
		"a slow voice":       {AsNeeded, 50 * time.Millisecond, Whole(answer), phrases},
		"text that is quick": {AsNeeded, time.Millisecond, typed(30*time.Millisecond, answer), sentences},
		"text that is slow": {AsNeeded, time.Millisecond, typed(180*time.Millisecond, answer),
			"If the ferry is late,|we will take the train,|and then a bus.|You can meet us there, or wait at the hotel."},
	} {
		v := &voice{perChar: c.perChar}
		h := v.hear(t, live(t, c.schedule), c.text)
		expect.NoError(t, h.err)
		expect.Equal(t, name, v.said(), c.want)
		expect.Equal(t, name+" runs dry", h.dry, 0)
	}
}

func TestMarksPlaceEachChunk(t *testing.T) {
	const text = `We sail <break time="1s"/> at dawn. … Come!`
	h := new(voice).hear(t, live(t, AsNeeded), Whole(text))
	expect.NoError(t, h.err)
	covered := ""
	for _, mark := range h.marks {
		covered += text[mark.Span.Start:mark.Span.End]
		at := int(mark.Start.Seconds() * voicetest.Rate)
		if onset := slices.IndexFunc(h.samples[at:], func(s int16) bool { return s > 200 }); mark.Text != "" && (onset < 0 || onset > voicetest.Rate/20) {
			t.Errorf("%q is marked %d samples before its sound", mark.Text, onset)
		}
	}
	expect.Equal(t, "the spans", covered, text)
	voicetest.Hears(t, h.samples, voicetest.Rate, 1000, 400, 40)
}

func TestFirstAudioWaitsOnlyForTheFirstChunk(t *testing.T) {
	h := (&voice{perChar: 10 * time.Millisecond}).hear(t, live(t, AsNeeded), Whole(answer))
	expect.Equal(t, "first audio", h.first, 210*time.Millisecond)
}

func TestTheLastPause(t *testing.T) {
	for text, want := range map[string][2]int{"Yes.": {40, 400}, `Yes. <break time="2s"/>`: {2000, 2000}} {
		request := live(t, AsNeeded)
		voicetest.Hears(t, new(voice).hear(t, request, Whole(text)).samples, voicetest.Rate, want[0])
		request.LastPause = true
		voicetest.Hears(t, new(voice).hear(t, request, Whole(text)).samples, voicetest.Rate, want[1])
	}
}

func TestNothingToSayIsAShortSilence(t *testing.T) {
	for _, text := range []string{"", "😊", "...", " \n"} {
		v := &voice{}
		h := v.hear(t, live(t, AsNeeded), Whole(text))
		if h.err != nil || len(v.texts) > 0 || len(h.samples) == 0 || slices.Max(h.samples) != 0 {
			t.Errorf("%q: %d samples, calls %q, %v", text, len(h.samples), v.texts, h.err)
		}
	}
}

func TestAnIdleFlushSpeaksWhatIsPending(t *testing.T) {
	request, v := live(t, AsNeeded), &voice{}
	request.IdleFlush = time.Second
	h := v.hear(t, request, typed(time.Minute, "One. Two."))
	expect.Equal(t, "first audio", h.first, time.Minute+time.Second)
	expect.Equal(t, "calls", v.said(), "One.|Two.")
}

func TestFailures(t *testing.T) {
	broken := errors.New("broken")
	repeat := func(ctx context.Context, emit emitter, gap time.Duration, block audio.Block) error {
		for emit(block) == nil {
			time.Sleep(gap)
		}
		return ctx.Err()
	}
	for name, c := range map[string]struct {
		answer func(context.Context, emitter) error
		calls  int
		want   string
	}{
		"down":     {func(context.Context, emitter) error { return broken }, 3, "broken"},
		"refusing": {func(context.Context, emitter) error { return &synthesizer.Refusal{Reason: "no"} }, 1, "no"},
		"empty":    {func(context.Context, emitter) error { return nil }, 3, "it gave no sound"},
		"silent": {func(_ context.Context, emit emitter) error {
			return emit(audio.Block{Rate: 8000, Samples: make([]int16, 800)})
		}, 3, "it gave no sound"},
		"hung":    {func(ctx context.Context, _ emitter) error { <-ctx.Done(); return ctx.Err() }, 1, "it is too slow"},
		"trickle": {func(ctx context.Context, emit emitter) error { return repeat(ctx, emit, 50*time.Second, tone(10)) }, 1, "it is too slow"},
		"endless": {func(ctx context.Context, emit emitter) error { return repeat(ctx, emit, 0, tone(1000)) }, 1, "it gave far more audio"},
		"breaks off after it was played": {func(_ context.Context, emit emitter) error {
			_ = emit(tone(500))
			time.Sleep(time.Second)
			return broken
		}, 1, "broken"},
	} {
		v := &voice{instead: func(ctx context.Context, _ int, emit emitter) (bool, error) { return true, c.answer(ctx, emit) }}
		h := v.hear(t, live(t, AsNeeded), Whole("Yes."))
		expect.Contains(t, fmt.Sprint(h.err), "synthesizer mock: "+c.want)
		expect.Equal(t, name, len(v.texts), c.calls)
	}
}

func TestAChunkThatWasNotPlayedIsTriedAgain(t *testing.T) {
	clean := new(voice).hear(t, live(t, EveryPhrase), Whole(answer))
	v := &voice{instead: func(_ context.Context, call int, emit emitter) (bool, error) {
		switch call {
		case 2:
			_ = emit(tone(500))
			return true, audio.ErrBrokeOff
		case 3:
			return true, emit(audio.Block{Rate: voicetest.Rate, Samples: make([]int16, 800)})
		}
		return false, nil
	}}
	if h := v.hear(t, live(t, EveryPhrase), Whole(answer)); h.err != nil || !slices.Equal(h.samples, clean.samples) {
		t.Errorf("%d samples and %v, want the same %d", len(h.samples), h.err, len(clean.samples))
	}
}

func TestAStalledListenerHoldsTheVoiceAndLeavingStopsIt(t *testing.T) {
	request, left := live(t, AsNeeded), errors.New("left")
	synctest.Test(t, func(t *testing.T) {
		v := &voice{}
		err := New(v, Options{}).Speak(t.Context(), request, Whole(strings.Repeat(answer+" ", 1000)), func(Event) error {
			time.Sleep(time.Hour)
			return left
		})
		if !errors.Is(err, left) || len(v.said()) > 2*len(answer) || v.running > 0 {
			t.Errorf("%v after %q, with %d calls running", err, v.said(), v.running)
		}
	})
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() { expect.Contains(t, fmt.Sprint(recover()), "boom") }()
	v := &voice{instead: func(context.Context, int, emitter) (bool, error) { panic("boom") }}
	_ = New(v, Options{}).Speak(t.Context(), live(t, AsNeeded), Whole("Yes."), func(Event) error { return nil })
}
