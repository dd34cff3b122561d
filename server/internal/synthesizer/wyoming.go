package synthesizer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"

	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/wyoming"
)

type wyomingServer struct{ address string }

func (w wyomingServer) Traits() Traits { return Traits{Name: "wyoming://" + w.address, Voices: true} }

func (wyomingServer) Close() {}

// Say sends a plain synthesize, since a server that is streamed text waits for
// whole sentences.
func (w wyomingServer) Say(ctx context.Context, text string, settings Settings, emit func(audio.Block) error) error {
	request := wyoming.Synthesize{Text: text, Voice: wyoming.VoiceChoice{Name: settings.Voice, Speaker: settings.Speaker}}
	if settings.Voice == "" {
		request.Voice = wyoming.VoiceChoice{Language: settings.Language}
	}
	var decoder audio.Decoder
	return w.ask(ctx, wyoming.TypeSynthesize, request, wyoming.TypeAudioStop, func(event wyoming.Event) error {
		if event.Type != wyoming.TypeAudioChunk {
			return nil
		}
		return readChunk(event, &decoder, emit)
	})
}

func readChunk(event wyoming.Event, decoder *audio.Decoder, emit func(audio.Block) error) error {
	var format wyoming.AudioFormat
	if err := event.Decode(&format); err != nil {
		return err
	}
	if layout := (audio.Layout{Rate: format.Rate, Channels: format.Channels, Width: format.Width}); layout != decoder.Layout {
		*decoder = audio.Decoder{Layout: layout}
	}
	if err := decoder.Layout.Check(); err != nil {
		return fmt.Errorf("its audio cannot be read: %w", err)
	}
	for event.Payload.N > 0 {
		block, err := decoder.Read(event.Payload)
		if err != nil {
			return fmt.Errorf("%w: %w", audio.ErrBrokeOff, err)
		}
		if len(block.Samples) > 0 {
			if err := emit(block); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w wyomingServer) List(ctx context.Context) (offer Offer, err error) {
	var info wyoming.Info
	err = w.ask(ctx, wyoming.TypeDescribe, nil, wyoming.TypeInfo, func(event wyoming.Event) error {
		if event.Type != wyoming.TypeInfo {
			return nil
		}
		return event.Decode(&info)
	})
	for _, program := range info.TTS {
		if program.Installed {
			return Offer{Voices: program.Voices, Models: []string{program.Name}}, err
		}
	}
	return offer, err
}

// ask sends one event on a new connection, and hands on the answers up to the last.
func (w wyomingServer) ask(ctx context.Context, question string, data any, last string, take func(wyoming.Event) error) error {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", w.address)
	if err != nil {
		return err
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	if err := wyoming.Write(conn, question, data, nil); err != nil {
		return err
	}
	for events := wyoming.NewReader(conn, maxListBytes); ; {
		event, err := events.Next()
		switch {
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			return fmt.Errorf("it hung up before %s", last)
		case err != nil:
			return err
		case event.Type == wyoming.TypeError:
			var fault wyoming.Error
			_ = event.Decode(&fault) // It is an error either way.
			return &Refusal{
				Reason:    fmt.Sprintf("it answered with the error %.60s: %.300s", fault.Code, fault.Text),
				ByRequest: strings.Contains(fault.Code, "VoiceNotFound"),
			}
		}
		if err := take(event); err != nil || event.Type == last {
			return err
		}
	}
}
