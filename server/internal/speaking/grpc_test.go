package speaking_test

import (
	"errors"
	"fmt"
	"io"
	"testing"
	"time"

	"google.golang.org/grpc/codes"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
	"github.com/caesura-tts/caesura/server/internal/voicetest"
)

type call = caesurav1.SpeechService_SpeakClient

func speak(t *testing.T, s *servertest.Server, requests ...string) call {
	t.Helper()
	stream, err := caesurav1.NewSpeechServiceClient(s.Conn).Speak(t.Context())
	expect.NoError(t, err)
	for _, request := range requests {
		_ = stream.Send(expect.FromJSON[caesurav1.SpeakRequest](t, request)) // Recv says why it failed.
	}
	return stream
}

func hearOut(stream call) (chunks string, samples []int16, err error) {
	for _ = stream.CloseSend(); ; {
		response, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return chunks, samples, nil
		} else if err != nil {
			return chunks, samples, err
		}
		if chunk := response.GetChunk(); chunk != nil {
			chunks += fmt.Sprintf("%s %d-%d at %d then %d; ",
				chunk.GetText(), chunk.GetSpan().GetStart(), chunk.GetSpan().GetEnd(), (chunk.GetStartMs()+50)/100*100, chunk.GetPauseMs())
		}
		samples = append(samples, voicetest.Samples(response.GetAudio().GetPcm())...)
	}
}

func TestSpeakGivesSpansAndTimes(t *testing.T) {
	s := start(t, voicetest.Wyoming(t, nil).Address)
	chunks, samples, err := hearOut(speak(t, s, `{"start":{"sample_rate":8000}}`, `{"text":"If Zoë is ou"}`, `{"text":"t there, we go in."}`))
	expect.NoError(t, err)
	expect.Equal(t, "the chunks", chunks, "If Zoë is out there, 0-20 at 0 then 300; we go in. 20-30 at 500 then 700; ")
	voicetest.Hears(t, samples, 8000, 300, 40)
}

func TestSpeakAnswersAFlushWhileTheTextIsOpen(t *testing.T) {
	stream := speak(t, start(t, voicetest.OpenAI(t, nil).Address), `{"text":"One moment."}`, `{"flush":{}}`)
	response, err := stream.Recv()
	expect.NoError(t, err)
	expect.Equal(t, "the chunk", response.GetChunk().GetText(), "One moment.")
}

func TestSpeakRefuses(t *testing.T) {
	s := start(t, voicetest.OpenAI(t, failsAfterTheFirst).Address)
	for field, requests := range map[string][]string{
		"text":        nil,
		"request":     {`{}`},
		"start":       {`{"start":{}}`, `{"start":{}}`},
		"sample_rate": {`{"start":{"sample_rate":0}}`},
		"speed":       {`{"start":{"speed":"NaN"}}`},
		"extra_json":  {`{"start":{"extra_json":"3"}}`},
		"config":      {`{"start":{"config":{"n_best":2}}}`},
	} {
		_, _, err := hearOut(speak(t, s, requests...))
		expect.Refused(t, err, codes.InvalidArgument, field+": ")
	}
	_, samples, err := hearOut(speak(t, s, `{"text":"`+ferry+`"}`))
	expect.Refused(t, err, codes.Unavailable, "synthesizer http://")
	expect.Equal(t, "the audio before the failure came", len(samples) > 0, true)

	_, _, err = hearOut(speak(t, servertest.Start(t, server.Options{}), `{"text":"Go."}`))
	expect.Refused(t, err, codes.FailedPrecondition, "--synthesizer")
	_, _, err = hearOut(speak(t, servertest.Start(t, server.Options{Tokens: []string{"secret"}}), `{"text":"Go."}`))
	expect.Refused(t, err, codes.Unauthenticated, "token")
}

func TestADrainCutsOffSpeechThatOutlastsIt(t *testing.T) {
	voice, held, left := hangs(t)
	s := servertest.Start(t, server.Options{Speech: speaking(voice.Address), Grace: time.Second})
	stream := speak(t, s, `{"text":"`+ferry+`"}`)
	<-held
	s.BeginDrain()
	_, _, err := hearOut(stream)
	expect.Refused(t, err, codes.Unavailable, "")
	<-left
}
