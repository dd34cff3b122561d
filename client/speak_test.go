package client

import (
	"encoding/binary"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
)

const toneSamples = 800

// speakingClient reaches a server whose synthesizer answers any text with a tone at 8 kHz.
func speakingClient(t *testing.T) *Client {
	t.Helper()
	wav := []byte("RIFF\xff\xff\xff\xffWAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1f\x00\x00\x80\x3e\x00\x00\x02\x00\x10\x00data")
	wav = binary.LittleEndian.AppendUint32(wav, 2*toneSamples)
	wav = append(wav, strings.Repeat("\x00\x08\x00\xf8", toneSamples/2)...)
	voice := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(wav) }))
	t.Cleanup(voice.Close)
	address, _ := startServer(t, server.Options{Speech: &server.Speech{Synthesizer: voice.URL + "/v1", Voice: "tone", Schedule: "phrases"}})
	return newClient(t, address)
}

func TestSpeakTakesPiecesCutAnywhere(t *testing.T) {
	var texts []string
	samples, pauseMS := 0, int32(250)
	start := &caesurav1.SpeakStart{Config: &caesurav1.Config{Model: "punctuation", Pauses: &caesurav1.Pauses{PhraseMs: &pauseMS}}}
	for r, err := range speakingClient(t).Speak(t.Context(), start, slices.Values([]string{"In the caf\xc3", "\xa9, we sit and wait."})) {
		if check(t, err); r.GetChunk() != nil {
			texts = append(texts, r.GetChunk().GetText())
		}
		samples += len(r.GetAudio().GetPcm()) / 2
	}
	if !slices.Equal(texts, []string{"In the café,", "we sit and wait."}) || samples != 2*toneSamples+8*int(pauseMS) {
		t.Errorf("got %q in %d samples", texts, samples)
	}
}

func TestSpeakEndsWithItsError(t *testing.T) {
	c := speakingClient(t)
	last := func(start *caesurav1.SpeakStart, text string) (err error) {
		for _, err = range c.Speak(t.Context(), start, slices.Values([]string{text})) {
		}
		return err
	}
	if err := last(&caesurav1.SpeakStart{Speed: new(9.0)}, "Hello."); status.Code(err) != codes.InvalidArgument {
		t.Errorf("a bad speed gave %v", err)
	}
	for _, text := range []string{"caf\xc3", "\xff."} {
		if err := last(nil, text); err == nil || !strings.Contains(err.Error(), "UTF-8") {
			t.Errorf("%q gave %v", text, err)
		}
	}
}
