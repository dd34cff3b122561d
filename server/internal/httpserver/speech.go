package httpserver

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/internal/speech"
)

const (
	audioRoutes = "/v1/audio/"
	speechRoute = audioRoutes + "speech"
	// A voice that is not ours counts no tokens, but clients expect the fields.
	doneEvent = `{"type":"speech.audio.done","usage":{"input_tokens":0,"output_tokens":0,"total_tokens":0}}`
)

// answerSpeech serves OpenAI's POST /v1/audio/speech.
func (c Config) answerSpeech(ctx context.Context, x *exchange) error {
	if c.Speech == nil {
		return speaking.ErrNoSynthesizer
	}
	x.limit = min(x.limit, maxSpeechBodyBytes)
	body, err := x.readBody(ctx)
	if err != nil {
		return err
	}
	asked, err := readSpeechRequest(bytes.TrimPrefix(body, []byte("\uFEFF")))
	x.account.EndRequest() // Speech lasts too long to keep other large requests waiting.
	if err != nil {
		return err
	}
	x.guards.LogRequest(ctx, &caesurav1.SpeakRequest{Request: &caesurav1.SpeakRequest_Text{Text: asked.input}})
	_ = x.control.SetReadDeadline(time.Time{}) // The server now reads only to see a hang-up.

	reply := &audioReply{x: x, mediaType: asked.format.MediaType, events: asked.events}
	err = c.Speech.Run(ctx, asked.Ask, func(ctx context.Context, request speech.Request) error {
		// Clients send a long text a sentence at a time, and join the replies.
		request.Rate, request.LastPause = asked.format.StreamRate(), true
		return c.speakTo(ctx, reply, request, asked)
	})
	return reply.end(err)
}

func (c Config) speakTo(ctx context.Context, reply *audioReply, request speech.Request, asked speechRequest) (err error) {
	encoding, drop := context.WithCancel(ctx)
	defer drop()
	encoder, err := audio.NewStream(encoding, asked.format, reply)
	if err != nil {
		return err
	}
	begun := false
	defer func() {
		if !begun {
			drop() // or ffmpeg would write a header, and the error could not be the answer
		}
		err = cmp.Or(err, encoder.Close())
	}()
	return c.Speech.Speak(ctx, request, speech.Whole(asked.input), func(event speech.Event) error {
		if event.Mark != nil {
			return nil
		}
		begun = true
		return encoder.Write(event.Audio)
	})
}

// audioReply sends encoded audio at once, bare or as server-sent events. The status
// waits for the first of it.
type audioReply struct {
	x         *exchange
	mediaType string
	events    bool
	refused   error // why the caller took no more
}

func (r *audioReply) Write(data []byte) (int, error) {
	if r.events {
		return len(data), r.event(`{"type":"speech.audio.delta","audio":"` + base64.StdEncoding.EncodeToString(data) + `"}`)
	}
	return len(data), r.send(data)
}

func (r *audioReply) event(data string) error { return r.send(fmt.Appendf(nil, "data: %s\n\n", data)) }

func (r *audioReply) send(data []byte) error {
	if header := r.x.w.Header(); !r.x.answering {
		r.x.answering = true
		header.Set("Content-Type", r.contentType())
		header.Set("Cache-Control", "no-store")
		header.Set("X-Request-Id", rand.Text()) // LiveKit warns of a reply with none.
		header.Set("X-Accel-Buffering", "no")   // nginx would hold the audio back.
	}
	_ = r.x.control.SetWriteDeadline(time.Now().Add(speaking.Patience))
	_, err := r.x.w.Write(data)
	if err = cmp.Or(err, r.x.control.Flush()); err != nil {
		r.refused = status.Errorf(codes.Canceled, "the caller did not take the audio: %v", err)
	}
	return r.refused
}

func (r *audioReply) contentType() string {
	switch {
	case r.events:
		return "text/event-stream"
	case r.mediaType == audio.PCM.MediaType:
		return fmt.Sprintf("%s;rate=%d", r.mediaType, audio.FixedRate)
	}
	return r.mediaType
}

// end sends the last event. After an error, the exchange cuts the connection too.
func (r *audioReply) end(err error) error {
	switch {
	case r.refused != nil:
		return r.refused
	case !r.events || !r.x.answering:
		_ = r.x.control.SetWriteDeadline(time.Now().Add(httpTimeout))
		return err
	case err == nil:
		return r.event(doneEvent)
	}
	_, fault := openAIError(err)
	event, _ := json.Marshal(map[string]any{"type": "error", "error": fault}) // It holds only strings.
	_ = r.event(string(event))
	return err
}

// writeJSON answers a route that has no message of the contract.
func writeJSON(w http.ResponseWriter, code int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(code)
	_ = json.NewEncoder(w).Encode(value) // Only a caller who has left can fail it.
}
