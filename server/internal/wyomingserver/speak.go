package wyomingserver

import (
	"cmp"
	"context"
	"errors"
	"io"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/internal/speech"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
	"github.com/caesura-tts/caesura/server/internal/wyoming"
)

var ourselves = wyoming.Artifact{
	Name: "caesura", Description: "Speech that Caesura phrases and paces", Installed: true,
	Attribution: wyoming.Attribution{Name: "Caesura", URL: "https://github.com/caesura-tts/caesura"},
}

// describe fails while the synthesizer has never answered, so that Home Assistant
// asks again and does not keep an empty list.
func (c *connection) describe(ctx context.Context) error {
	offer, err := c.Speech.Offer(ctx)
	if err != nil {
		return c.Speech.Status(err)
	}
	if len(offer.Voices) == 0 {
		offer.Voices = []wyoming.Voice{{Artifact: wyoming.Artifact{Name: speech.DefaultVoice, Installed: true}}}
	}
	for i := range offer.Voices {
		// Home Assistant shows a voice only under its languages.
		voice := &offer.Voices[i]
		if len(voice.Languages) == 0 {
			voice.Languages = []string{c.Speech.Language()}
		}
		voice.Description = cmp.Or(voice.Description, voice.Name)
	}
	return c.write(wyoming.TypeInfo, wyoming.Info{TTS: []wyoming.Program{{Artifact: ourselves, Voices: offer.Voices, Streaming: true}}}, nil)
}

func (c *connection) synthesize(ctx context.Context, event wyoming.Event) error {
	var asked wyoming.Synthesize
	if err := event.Decode(&asked); err != nil {
		return fault.BadField("event", "%v", err)
	}
	ask := speaking.Ask{Voice: synthesizer.Settings{Voice: asked.Voice.Name, Speaker: asked.Voice.Speaker, Language: asked.Voice.Language}}
	streamed := event.Type == wyoming.TypeSynthesizeStart
	return c.Speech.Run(ctx, ask, func(ctx context.Context, request speech.Request) error {
		text := speech.Whole(asked.Text)
		if streamed {
			text = func() (speech.Piece, error) { return c.nextPiece(ctx) }
		} else {
			c.log(ctx, asked.Text)
		}
		var format wyoming.AudioFormat
		err := c.Speech.Speak(ctx, request, text, func(event speech.Event) error { return c.play(&format, event) })
		if err == nil {
			err = c.write(wyoming.TypeAudioStop, nil, nil)
		}
		if err == nil && streamed {
			err = c.write(wyoming.TypeSynthesizeStopped, nil, nil)
		}
		return err
	})
}

// nextPiece passes over the synthesize that repeats the whole text, which is for
// servers that do not stream.
func (c *connection) nextPiece(ctx context.Context) (speech.Piece, error) {
	for {
		select {
		case event, more := <-c.events:
			switch {
			case !more && errors.Is(c.readErr, io.EOF):
				return speech.Piece{}, status.Error(codes.Canceled, "the caller left before synthesize-stop")
			case !more:
				return speech.Piece{}, c.readErr
			case event.Type == wyoming.TypeSynthesizeStop:
				return speech.Piece{}, io.EOF
			case event.Type == wyoming.TypeSynthesizeChunk:
				var chunk wyoming.Synthesize
				if err := event.Decode(&chunk); err != nil {
					return speech.Piece{}, fault.BadField("event", "%v", err)
				}
				c.log(ctx, chunk.Text)
				return speech.Piece{Text: chunk.Text}, nil
			case event.Type == wyoming.TypePing:
				_ = c.pong(event) // The audio's write fails too.
			}
		case <-ctx.Done():
			return speech.Piece{}, context.Cause(ctx)
		}
	}
}

func (c *connection) log(ctx context.Context, text string) {
	c.Guards.LogRequest(ctx, &caesurav1.SpeakRequest{Request: &caesurav1.SpeakRequest_Text{Text: text}})
}

func (c *connection) play(format *wyoming.AudioFormat, event speech.Event) error {
	if event.Mark != nil {
		return nil
	}
	if format.Rate == 0 {
		*format = wyoming.AudioFormat{Rate: event.Audio.Rate, Width: 2, Channels: 1}
		if err := c.write(wyoming.TypeAudioStart, format, nil); err != nil {
			return err
		}
	}
	return c.write(wyoming.TypeAudioChunk, format, audio.AppendPCM(nil, event.Audio.Samples))
}
