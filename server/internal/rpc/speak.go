package rpc

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/session"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/internal/speech"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
)

// maxUnspokenBytes bounds the text that is kept to count spans in.
const maxUnspokenBytes = 20 << 20

// Speech is the SpeechService.
type Speech struct {
	caesurav1.UnimplementedSpeechServiceServer
	Front *speaking.Front
}

// Speak says one turn.
func (s Speech) Speak(wire caesurav1.SpeechService_SpeakServer) error {
	if s.Front == nil {
		return speaking.ErrNoSynthesizer
	}
	call := &speakCall{wire: wire, account: admission.AccountOf(wire.Context())}
	first, err := call.receive()
	if errors.Is(err, io.EOF) {
		return fault.Status(fault.BadField("text", "give the text to speak"))
	} else if err != nil {
		return err
	}
	start := first.GetStart()
	if start == nil {
		call.first = first
	}
	ask, err := askOf(start)
	if err != nil {
		return fault.Status(err)
	}
	call.spans = session.NewSpans(start.GetConfig().GetSpanUnit())
	return s.Front.Run(wire.Context(), ask, func(ctx context.Context, request speech.Request) error {
		request.Rate, request.LastPause = int(start.GetSampleRate()), start.GetLastPause()
		return s.Front.Speak(ctx, request, call.next, call.send)
	})
}

func askOf(start *caesurav1.SpeakStart) (ask speaking.Ask, err error) {
	start = cmp.Or(start, &caesurav1.SpeakStart{})
	ask = speaking.Ask{
		Config: start.GetConfig(), Schedule: speech.Schedule(start.GetSchedule()),
		Voice: synthesizer.Settings{Voice: start.GetVoice(), Model: start.GetModel(), Speaker: start.GetSpeaker(), Speed: start.GetSpeed()},
	}
	if rate := start.GetSampleRate(); start.SampleRate != nil && (rate < audio.MinRate || rate > audio.MaxRate) {
		return ask, fault.BadField("sample_rate", "%d is not between %d and %d", rate, audio.MinRate, audio.MaxRate)
	}
	if start.Speed != nil && start.GetSpeed() == 0 {
		return ask, fault.BadField("speed", "0 is not a speed: 1 is normal")
	}
	if start.GetExtraJson() != "" {
		if ask.Voice.Extra, err = synthesizer.ReadFields([]byte(start.GetExtraJson())); err != nil {
			return ask, fault.BadField("extra_json", "it is not one JSON object: %v", err)
		}
	}
	return ask, speaking.CheckText("extra_json", start.GetExtraJson())
}

// speakCall receives in one goroutine while it sends in another.
type speakCall struct {
	wire    caesurav1.SpeechService_SpeakServer
	account *admission.Account
	first   *caesurav1.SpeakRequest // read already, and not a start

	mu       sync.Mutex
	spans    *session.Spans
	received int
	marked   int
}

func (c *speakCall) receive() (*caesurav1.SpeakRequest, error) {
	defer c.account.EndRequest() // Speech lasts too long to keep other large requests waiting.
	return c.wire.Recv()
}

func (c *speakCall) next() (piece speech.Piece, err error) {
	request := c.first
	if c.first = nil; request == nil {
		if request, err = c.receive(); err != nil {
			return piece, err
		}
	}
	switch r := request.GetRequest().(type) {
	case *caesurav1.SpeakRequest_Text:
		return speech.Piece{Text: r.Text}, cmp.Or(speaking.CheckText("text", r.Text), c.count(r.Text))
	case *caesurav1.SpeakRequest_Flush:
		return speech.Piece{Flush: true, Idle: r.Flush.GetIdle()}, nil
	case *caesurav1.SpeakRequest_Start:
		return piece, fault.BadField("start", "it may only be the first message: make another call to change it")
	}
	return piece, fault.BadField("request", "the message is empty: set one of start, text and flush")
}

func (c *speakCall) count(text string) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.received += len(text); c.received-c.marked > maxUnspokenBytes {
		return fault.BadField("text", "more than the limit of %d MiB with no phrase to speak", maxUnspokenBytes>>20)
	}
	c.spans.Add(text)
	return nil
}

func (c *speakCall) send(event speech.Event) error {
	response := &caesurav1.SpeakResponse{}
	if event.Mark != nil {
		response.Response = &caesurav1.SpeakResponse_Chunk{Chunk: c.chunk(event.Mark)}
	} else {
		response.Response = &caesurav1.SpeakResponse_Audio{Audio: &caesurav1.Audio{
			Pcm: audio.AppendPCM(nil, event.Audio.Samples), SampleRate: int32(event.Audio.Rate),
		}}
	}
	if err := c.wire.Send(response); err != nil {
		return err
	}
	return c.account.Deliver()
}

func (c *speakCall) chunk(mark *speech.Mark) *caesurav1.SpokenChunk {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.marked = mark.Span.End
	return &caesurav1.SpokenChunk{Text: mark.Text, Span: c.spans.Take(mark.Span), StartMs: mark.Start.Milliseconds(), PauseMs: int32(mark.PauseMS)}
}
