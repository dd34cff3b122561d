package httpserver_test

import (
	"encoding/base64"
	"fmt"
	"io"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestJSONGivesWhatGRPCGives(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	want, err := s.Phrase(t, expect.ShortText)
	expect.NoError(t, err)
	_, got := s.Fetch(t, "POST /v1/phrase", expect.ShortText)
	expect.Contains(t, got, `"break_after"`)
	if !proto.Equal(expect.FromJSON[caesurav1.PhraseResponse](t, got), want) {
		t.Errorf("got %s, want %v", got, want)
	}
}

func TestHTTPRoutes(t *testing.T) {
	s := servertest.Start(t, server.Options{MaxMessageBytes: 1000})
	for _, test := range []struct {
		route, body string
		status      int
		mention     string
	}{
		{"POST /v1/phrase", "\uFEFF" + expect.ShortText, 200, "Hello."},
		{"POST /v1/score", `{"model":"gee-grosjean","break_indices":[1,1,1,4,1,1,6],` + expect.TwoReadings + `}`, 200, `"best"`},
		{"GET /v1/models", "", 200, "punctuation"},
		{"GET /healthz", "", 200, "SERVING"},
		{"GET /", "", 200, "<html"},
		{"POST /v1/phrase", `{"config":{"rate":0}}`, 400, "config.rate"},
		{"POST /v1/phrase", `{"txet":"x"}`, 400, "txet"},
		{"POST /v1/phrase", `{"text":`, 400, "unexpected"},
		{"POST /v1/phrase", expect.ShortText + expect.ShortText, 400, "JSON"},
		{"POST /v1/phrase", "{\"text\":\"caf\xe9\"}", 400, "UTF-8"},
		{"POST /v1/phrase", `{"text":"` + strings.Repeat("x", 1000) + `"}`, 413, "limit of 1000 bytes"},
		{"GET /v1/nothing", "", 404, "Not Found"},
		{"GET /metrics", "", 200, `grpc_code="InvalidArgument",grpc_method="Phrase"`},
	} {
		status, reply := s.Fetch(t, test.route, test.body)
		expect.Equal(t, test.route+" "+test.mention, status, test.status)
		expect.Contains(t, reply, test.mention)
	}
}

func TestTokensGuardHTTP(t *testing.T) {
	s := servertest.Start(t, server.Options{Tokens: []string{"alpha"}})
	basic := func(password string) string {
		return "Basic " + base64.StdEncoding.EncodeToString([]byte("anyone:"+password))
	}
	for _, route := range []string{"GET /", "GET /metrics", "GET /v1/models", "POST /v1/phrase"} {
		for authorization, want := range map[string]int{"": 401, "Bearer beta": 401, basic("beta"): 401, "bearer alpha": 200, basic("alpha"): 200} {
			status, _ := s.Fetch(t, route, expect.ShortText, "Authorization", authorization)
			expect.Equal(t, route+" with "+authorization, status, want)
		}
	}
	status, _ := s.Fetch(t, "GET /healthz", "")
	expect.Equal(t, "health", status, 200)
	status, _ = s.Fetch(t, "POST /v1/phrase", expect.ShortText, "Authorization", basic("alpha"), "Sec-Fetch-Site", "cross-site")
	expect.Equal(t, "a post from another site", status, 403)
}

func TestHTTPSharesTheRateLimit(t *testing.T) {
	s := servertest.Start(t, server.Options{RateLimit: 0.001})
	expect.NoError(t, s.ListModels(t.Context()))
	status, _ := s.Fetch(t, "GET /v1/models", "", "X-Forwarded-For", "someone else")
	expect.Equal(t, "status", status, 429)
}

func TestAnAnswerThatIsTooLargeInvitesNoRetry(t *testing.T) {
	s := servertest.Start(t, server.Options{MaxResponseBytes: 10})
	status, reply := s.Fetch(t, "POST /v1/phrase", expect.ShortText)
	expect.Equal(t, "status", status, 413)
	expect.Contains(t, reply, "limit of 10 bytes")
}

func TestMetricsExistBeforeTheFirstCall(t *testing.T) {
	_, metrics := servertest.Start(t, server.Options{}).Fetch(t, "GET /metrics", "")
	const service = `grpc_service="caesura.v1.CaesuraService"`
	expect.Contains(t, metrics, `grpc_server_started_total{grpc_method="PhraseStream",`+service+`,grpc_type="bidi_stream"} 0`)
	expect.Contains(t, metrics, `grpc_server_handled_total{grpc_code="Internal",grpc_method="Phrase",`+service+`,grpc_type="unary"} 0`)
	expect.Contains(t, metrics, "caesura_memory_claimed_bytes 0")
}

func TestBodiesOfUnknownLength(t *testing.T) {
	const limit = 3 * admission.SmallRequestBytes
	s := servertest.Start(t, server.Options{MaxMessageBytes: limit})
	for size, want := range map[int]int{100: 200, admission.SmallRequestBytes: 200, admission.SmallRequestBytes + 1: 200, limit: 200, limit + 1: 413} {
		body := io.MultiReader(strings.NewReader(strings.Repeat(" ", size-len(expect.ShortText)) + expect.ShortText))
		reply := s.Do(t, "POST /v1/phrase", body) // A MultiReader is sent in chunks.
		expect.Equal(t, fmt.Sprint("status for ", size), reply.Code, want)
		expect.Equal(t, "answered", strings.Contains(reply.Body, "Hello."), want == 200)
	}
}

func TestCORS(t *testing.T) {
	const ours, other = "https://app.example", "https://other.example"
	password := "Basic " + base64.StdEncoding.EncodeToString([]byte(":alpha"))
	for _, test := range []struct {
		allowed                      []string
		route, origin, authorization string
		status                       int
		shared                       bool
	}{
		{nil, "OPTIONS /v1/phrase", ours, "", 401, false},
		{nil, "POST /v1/phrase", ours, "Bearer alpha", 403, false},
		{[]string{"https://App.example:443/"}, "OPTIONS /v1/phrase", ours, "", 204, true},
		{[]string{ours}, "POST /v1/phrase", ours, "Bearer alpha", 200, true},
		{[]string{ours}, "POST /v1/phrase", ours, "", 401, true},
		{[]string{ours}, "POST /v1/phrase", other, "Bearer alpha", 403, false},
		{[]string{ours}, "GET /metrics", ours, "Bearer alpha", 200, false},
		{[]string{"*"}, "POST /v1/phrase", other, "Bearer alpha", 200, true},
		{[]string{"*"}, "POST /v1/phrase", other, password, 403, true},
	} {
		s := servertest.Start(t, server.Options{Tokens: []string{"alpha"}, CORSOrigins: test.allowed})
		reply := s.Do(t, test.route, strings.NewReader(expect.ShortText), "Origin", test.origin, "Authorization", test.authorization,
			"Sec-Fetch-Site", "cross-site", "Access-Control-Request-Method", "POST")
		expect.Equal(t, fmt.Sprint(test, " status"), reply.Code, test.status)
		expect.Equal(t, fmt.Sprint(test, " shared"), reply.Header.Get("Access-Control-Allow-Origin") == test.origin, test.shared)
	}
	for _, origin := range []string{"", "app.example", "null", ours + "/page", "https://*.example", "https://%"} {
		_, err := server.Listen(expect.Engine(t), server.Options{Address: "127.0.0.1:0", CORSOrigins: []string{origin}})
		expect.Contains(t, fmt.Sprint(err), "CORS origin")
	}
}
