package guard_test

import (
	"context"
	"io"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/encoding/protojson"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestTokensGuardAllButHealth(t *testing.T) {
	s := servertest.Start(t, server.Options{Tokens: []string{"alpha", "beta", ""}})
	for _, ctx := range []context.Context{t.Context(), servertest.WithToken(t.Context(), "gamma"), servertest.WithToken(t.Context(), "")} {
		expect.Refused(t, s.ListModels(ctx), codes.Unauthenticated, "token")
		_, err := s.Reflect(ctx)
		expect.Refused(t, err, codes.Unauthenticated, "token")
		_, err = grpc_health_v1.NewHealthClient(s.Conn).Check(ctx, &grpc_health_v1.HealthCheckRequest{Service: "caesura.v1.CaesuraService"})
		expect.NoError(t, err)
	}
	_, err := s.Converse(t, expect.ByPunctuation)
	expect.Refused(t, err, codes.Unauthenticated, "token")
	services, err := s.Reflect(servertest.WithToken(t.Context(), "beta"))
	expect.NoError(t, err)
	expect.Contains(t, services, "caesura.v1.CaesuraService")

	s.SetTokens([]string{"gamma"})
	expect.NoError(t, s.ListModels(servertest.WithToken(t.Context(), "gamma")))
	expect.Refused(t, s.ListModels(servertest.WithToken(t.Context(), "alpha")), codes.Unauthenticated, "token")
}

func TestRateLimitIsEachCallersOwn(t *testing.T) {
	s := servertest.Start(t, server.Options{Tokens: []string{"alpha", "beta"}, RateLimit: 0.001, RateBurst: 3})
	alpha := servertest.WithToken(t.Context(), "alpha")
	stream, err := s.RPC.PhraseStream(alpha)
	expect.NoError(t, err)
	servertest.Send(t, stream, expect.ByPunctuation, `{"flush":{}}`)
	servertest.Receive(t, stream)
	expect.Refused(t, s.ListModels(alpha), codes.ResourceExhausted, "a second")
	expect.NoError(t, s.ListModels(servertest.WithToken(t.Context(), "beta")))
}

// scriptedStream is a stream whose messages have all arrived.
type scriptedStream struct {
	grpc.ServerStream
	ctx      context.Context
	requests []string
	sent     []*caesurav1.PhraseStreamResponse
}

func (s *scriptedStream) Context() context.Context   { return s.ctx }
func (*scriptedStream) SendHeader(metadata.MD) error { return nil }

func (s *scriptedStream) SendMsg(m any) error {
	s.sent = append(s.sent, m.(*caesurav1.PhraseStreamResponse))
	return nil
}

func (s *scriptedStream) RecvMsg(m any) error {
	if len(s.requests) == 0 {
		return io.EOF
	}
	json := s.requests[0]
	s.requests = s.requests[1:]
	return protojson.Unmarshal([]byte(json), m.(*caesurav1.PhraseStreamRequest))
}

func TestStreamMessagesAreHeldBackAndDoNotSeemIdle(t *testing.T) {
	service := server.NewService(expect.Engine(t))
	synctest.Test(t, func(t *testing.T) {
		config := guard.Config{RateLimit: 1, RateBurst: 1, MaxStreams: 1, Logger: slog.New(slog.DiscardHandler)}
		description := caesurav1.CaesuraService_ServiceDesc
		handler := guard.New(config, prometheus.NewRegistry()).Stream(description.ServiceName, description.Streams[0])
		stream := &scriptedStream{ctx: t.Context(), requests: []string{
			`{"config":{"model":"punctuation","live":{"idle_flush_ms":70}}}`, `{"text":"we wi"}`, `{"text":"ll "}`, `{"text":"go"}`,
		}}
		began := time.Now()
		expect.NoError(t, handler(service, stream))
		expect.Equal(t, "time on the simulated clock", time.Since(began), 4*time.Second)
		expect.Equal(t, "transcript", expect.Transcript(stream.sent...), "<we will go>")
	})
}

func TestOpenStreamsAreLimited(t *testing.T) {
	s := servertest.Start(t, server.Options{MaxStreams: 1})
	first := s.Open(t, expect.ByPunctuation, `{"flush":{}}`)
	servertest.Receive(t, first)
	_, err := s.Converse(t)
	expect.Refused(t, err, codes.ResourceExhausted, "limit of 1 open")
	expect.Refused(t, s.ListModels(t.Context()), codes.ResourceExhausted, "limit of 1 open")
	expect.NoError(t, first.CloseSend())
	_, err = servertest.ReceiveAll(first)
	expect.NoError(t, err)
	expect.NoError(t, s.ListModels(t.Context()))
}

func TestSizesAreLimited(t *testing.T) {
	s := servertest.Start(t, server.Options{MaxMessageBytes: 1000, MaxResponseBytes: 1000})
	long, tooLong := strings.Repeat("la ", 200), strings.Repeat("la ", 400)
	_, err := s.Converse(t, expect.ByPunctuation, `{"text":"`+tooLong+`"}`)
	expect.Refused(t, err, codes.ResourceExhausted, "1000")
	_, err = s.Phrase(t, `{"config":{"model":"punctuation"},"text":"`+long+`"}`)
	expect.Refused(t, err, codes.ResourceExhausted, "limit of 1000 bytes")
	responses, err := s.Converse(t, expect.ByPunctuation, `{"sentence":{"id":"a","text":"`+long+`"}}`, `{"sentence":{"id":"b","text":"la"}}`)
	expect.NoError(t, err)
	expect.Equal(t, "transcript", expect.Transcript(responses...), "error a text; b<la>")
}

func TestLogsHoldNoTextUnlessAsked(t *testing.T) {
	for _, logText := range []bool{false, true} {
		s := servertest.Start(t, server.Options{LogText: logText, Tokens: []string{"hush"}})
		for _, json := range []string{`{"config":{"model":"punctuation"},"text":"private"}`, `{"config":{"model":"confidential"}}`} {
			_, _ = s.RPC.Phrase(servertest.WithToken(t.Context(), "hush"), expect.FromJSON[caesurav1.PhraseRequest](t, json))
		}
		log := s.Log.String()
		expect.Contains(t, log, "grpc.code=InvalidArgument")
		expect.Equal(t, "text is logged", strings.Contains(log, "private"), logText)
		expect.Equal(t, "error is logged", strings.Contains(log, "confidential"), logText)
		expect.Equal(t, "token is logged", strings.Contains(log, "hush"), false)
	}
}

func TestAPanicEndsOnlyItsCall(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	s.SetEngine(nil)
	_, err := s.Converse(t, expect.ByPunctuation)
	expect.Refused(t, err, codes.Internal, "log")
	expect.Contains(t, s.Log.String(), ").configure(")
	expect.Contains(t, s.Log.String(), "grpc.error=")
	_, err = s.Phrase(t, expect.ShortText)
	expect.Refused(t, err, codes.Internal, "log")
	s.SetEngine(expect.Engine(t))
	_, err = s.Phrase(t, expect.ShortText)
	expect.NoError(t, err)
}
