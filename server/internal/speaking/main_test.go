package speaking_test

import (
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
	"github.com/caesura-tts/caesura/server/internal/voicetest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	speechRoute = "POST /v1/audio/speech"
	ferry       = "If the ferry is late, we take the train. Come soon."
	ferryCalls  = "If the ferry is late,|we take the train.|Come soon."
)

// speaking has pauses of 300 and 700 ms, and breaks that depend on no trained model.
func speaking(synthesizer string) *server.Speech {
	return &server.Speech{
		Synthesizer: synthesizer, WyomingAddress: "127.0.0.1:0",
		Config: engine.Config{Model: "punctuation", Pauses: engine.Pauses{PhraseMS: new(300), SentenceMS: new(700)}},
	}
}

func start(t *testing.T, synthesizer string) *servertest.Server {
	return servertest.Start(t, server.Options{Speech: speaking(synthesizer)})
}

// body is a request for the text, with more fields.
func body(text, fields string) string {
	input, _ := json.Marshal(text)
	return `{"input":` + string(input) + strings.TrimSuffix(","+fields, ",") + "}"
}

func pcm(t *testing.T, s *servertest.Server, text, fields string) []int16 {
	t.Helper()
	code, reply := s.Fetch(t, speechRoute, body(text, strings.TrimSuffix(`"response_format":"pcm",`+fields, ",")))
	if code != 200 {
		t.Fatal(code, reply)
	}
	return voicetest.Samples(reply)
}

func wasAsked(t *testing.T, voice *voicetest.Server, want string) {
	t.Helper()
	expect.Equal(t, "the calls", strings.Join(voice.Texts(), "|"), want)
}

func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program, "is not installed")
	}
}
