package admission_test

import (
	"fmt"
	"maps"
	"net"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/encoding/protojson"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

// padding brings a request to some 268 KB, and is quick to phrase.
var padding = strings.Repeat(" ", 230_000)

var longProse = &caesurav1.PhraseRequest{Config: expect.ProseRequest(0).GetConfig(), Text: expect.ProseRequest(1000).GetText() + padding}

// post sends an HTTP request of a declared size, and reads nothing.
func (s *testServer) post(t *testing.T, size int, body string) {
	t.Helper()
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.URL, "http://"))
	expect.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	expect.NoError(t, conn.(*net.TCPConn).SetReadBuffer(64<<10))
	go func() {
		_, _ = fmt.Fprintf(conn, "POST /v1/phrase HTTP/1.1\r\nHost: test\r\nContent-Length: %d\r\n\r\n%s", size, body)
	}()
}

// ownConnection is that of another caller.
func (s *testServer) ownConnection(t *testing.T) *grpc.ClientConn {
	return servertest.Dial(t, strings.TrimPrefix(s.Conn.Target(), "passthrough:///"))
}

func (s *testServer) sendOnStream(t *testing.T, request *caesurav1.PhraseStreamRequest) {
	stream, err := caesurav1.NewCaesuraServiceClient(s.ownConnection(t)).PhraseStream(t.Context())
	expect.NoError(t, err)
	servertest.Send(t, stream, `{"config":{"model":"punctuation","format":"FORMAT_SSML"}}`)
	expect.NoError(t, stream.Send(request))
}

// stalls start a call that never reads its answer.
var stalls = map[string]func(*testing.T, *testServer){
	"JSON": func(t *testing.T, s *testServer) {
		body := protojson.Format(longProse)
		s.post(t, len(body), body)
	},
	"unary": func(t *testing.T, s *testServer) {
		call, err := s.ownConnection(t).NewStream(t.Context(), &grpc.StreamDesc{}, caesurav1.CaesuraService_Phrase_FullMethodName)
		expect.NoError(t, err)
		expect.NoError(t, call.SendMsg(longProse))
	},
	"running text": func(t *testing.T, s *testServer) { s.sendOnStream(t, expect.TextRequest(longProse.GetText())) },
	"a sentence": func(t *testing.T, s *testServer) {
		sentence := &caesurav1.Sentence{Text: strings.Repeat("notwithstanding ", 3000) + padding}
		s.sendOnStream(t, &caesurav1.PhraseStreamRequest{Request: &caesurav1.PhraseStreamRequest_Sentence{Sentence: sentence}})
	},
}

// Each is claimed for at 33 MiB, so a third would not fit beside two.
func TestAnUnreadAnswerHoldsOnlyItsOwnSize(t *testing.T) {
	for name, stall := range stalls {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := serve(t, server.DefaultMemoryBudget, (*admission.Budget).Hurry)
			stall(t, s)
			stall(t, s)
			expect.Eventually(t, "both have stalled", func() bool { return s.budget.StalledAnswers() == 2 })
			if held := s.budget.Claimed(); held > 16<<20 {
				t.Errorf("they hold %d MiB", held>>20)
			}
			_, err := s.RPC.Phrase(t.Context(), longProse)
			expect.NoError(t, err)
			expect.Eventually(t, "both are still there", func() bool { return s.budget.StalledAnswers() == 2 })
		})
	}
}

func TestStalledCallersGiveWayWhenTheyFillTheBudget(t *testing.T) {
	all := maps.Clone(stalls)
	all["an upload"] = func(t *testing.T, s *testServer) { s.post(t, 1<<20, "{") }
	for name, stall := range all {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := serve(t, 2<<20, (*admission.Budget).Hurry)
			stall(t, s)
			stalled := s.budget.StalledAnswers
			if name == "an upload" {
				stalled = s.budget.StalledBodies
			}
			expect.Eventually(t, "it has stalled", func() bool { return stalled() > 0 })
			_, err := s.RPC.Phrase(t.Context(), longProse)
			expect.NoError(t, err)
			s.awaitNoClaims(t)
		})
	}
}
