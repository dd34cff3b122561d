package httpserver_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestReplayGivesWhatAStreamGives(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	const text = " When it rains, we stay in.\n\nZoë reads"
	status, reply := s.Fetch(t, "POST /v1/playground/replay", `{"config":{"model":"punctuation"},"text":" When it rains, we stay in.\n\nZoë reads"}`)
	expect.Equal(t, "status", status, http.StatusOK)
	var replay struct {
		Pieces    []string
		Responses []json.RawMessage
	}
	expect.NoError(t, json.Unmarshal([]byte(reply), &replay))
	expect.Equal(t, "the pieces joined", strings.Join(replay.Pieces, ""), text)

	requests := []string{`{"config":{"model":"punctuation","acknowledge_text":true}}`}
	for _, piece := range replay.Pieces {
		request, err := json.Marshal(map[string]string{"text": piece})
		expect.NoError(t, err)
		requests = append(requests, string(request))
	}
	want, err := s.Converse(t, requests...)
	expect.NoError(t, err)
	var got []*caesurav1.PhraseStreamResponse
	for _, raw := range replay.Responses {
		got = append(got, expect.FromJSON[caesurav1.PhraseStreamResponse](t, string(raw)))
	}
	expect.Equal(t, "responses", expect.Transcript(got...), expect.Transcript(want...))
	expect.Contains(t, expect.Transcript(got...), "<Zoë reads>")
}

func TestReplaySendsUnspacedScriptsByTheCharacter(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	_, reply := s.Fetch(t, "POST /v1/playground/replay", `{"config":{"language":"ja"},"text":"雨なら、GPUを 2台 use it"}`)
	var replay struct{ Pieces []string }
	expect.NoError(t, json.Unmarshal([]byte(reply), &replay))
	expect.Equal(t, "pieces", strings.Join(replay.Pieces, "|"), "雨|な|ら、|GPU|を |2|台 |use |it")
}

func TestReplayRefuses(t *testing.T) {
	s := servertest.Start(t, server.Options{MaxResponseBytes: 500})
	for _, test := range []struct {
		body    string
		status  int
		mention string
	}{
		{`{}`, 400, "text: 0 bytes"},
		{`{"txet":"x"}`, 400, "txet"},
		{`{"text":"x","config":{"rate":0}}`, 400, "config.rate"},
		{`{"text":"` + strings.Repeat("x", 32<<10+1) + `"}`, 400, "the live view takes"},
		{`{"text":"` + strings.Repeat("Go on. ", 50) + `"}`, 413, "send a shorter text"},
	} {
		status, reply := s.Fetch(t, "POST /v1/playground/replay", test.body)
		expect.Equal(t, test.mention, status, test.status)
		expect.Contains(t, reply, test.mention)
	}
}

func TestReplayIsOneCallToTheRateLimit(t *testing.T) {
	s := servertest.Start(t, server.Options{RateLimit: 0.001, Tokens: []string{"alpha"}})
	for _, want := range []int{http.StatusOK, http.StatusTooManyRequests} {
		status, _ := s.Fetch(t, "POST /v1/playground/replay", expect.ShortText, "Authorization", "Bearer alpha")
		expect.Equal(t, "status", status, want)
	}
}
