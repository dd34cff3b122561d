package grpcserver_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding/gzip"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

// openUnary starts a call of Phrase that can send any number of requests.
func openUnary(t *testing.T, s *servertest.Server) grpc.ClientStream {
	t.Helper()
	call, err := s.Conn.NewStream(t.Context(), &grpc.StreamDesc{ClientStreams: true}, caesurav1.CaesuraService_Phrase_FullMethodName)
	expect.NoError(t, err)
	return call
}

// Without its frames the server reads each message whole, and can be exhausted.
func TestGRPCStillGivesItsFrames(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	request := &caesurav1.PhraseRequest{Text: strings.Repeat("x", server.DefaultMaxMessageBytes)}
	_, err := s.RPC.Phrase(t.Context(), request)
	expect.Equal(t, "the refusal is ours", status.Convert(err).Message(), status.Convert(fault.RequestTooLarge(server.DefaultMaxMessageBytes)).Message())
}

func TestTheTokenIsCheckedBeforeAnyRequestIsRead(t *testing.T) {
	s := servertest.Start(t, server.Options{Tokens: []string{"alpha"}})
	expect.Refused(t, openUnary(t, s).RecvMsg(&caesurav1.PhraseResponse{}), codes.Unauthenticated, "token")
	_, err := grpc_health_v1.NewHealthClient(s.Conn).Check(t.Context(),
		&grpc_health_v1.HealthCheckRequest{Service: strings.Repeat("x", 1<<20)}, grpc.UseCompressor(gzip.Name))
	expect.Refused(t, err, codes.ResourceExhausted, "limit of 4096 bytes")
}

func TestAUnaryCallTakesOneRequest(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	for requests, want := range []codes.Code{codes.Internal, codes.OK, codes.Internal} {
		call := openUnary(t, s)
		for range requests {
			_ = call.SendMsg(expect.ProseRequest(1)) // RecvMsg has the error.
		}
		expect.NoError(t, call.CloseSend())
		expect.Equal(t, "code", status.Code(call.RecvMsg(&caesurav1.PhraseResponse{})), want)
	}
}

func TestLargeAnswersAreTheSameOnEveryRoute(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	random := rand.New(rand.NewPCG(1, 2))
	batch := &caesurav1.PhraseRequest{Config: &caesurav1.Config{Model: "punctuation"}}
	for range 2000 { // random, so that it is large even when compressed
		text := make([]byte, random.IntN(20))
		for i := range text {
			text[i] = "abcdefghij ,]\""[random.IntN(14)]
		}
		batch.Sentences = append(batch.Sentences, &caesurav1.Sentence{Text: string(text)})
	}
	runOn, silent := expect.ProseRequest(0), expect.ProseRequest(0)
	runOn.Text, silent.Text = strings.Repeat("and so ", 2000)+strings.Repeat(" ", 200), strings.Repeat(" ", 5000)
	for _, request := range []*caesurav1.PhraseRequest{expect.ProseRequest(1), expect.ProseRequest(100), expect.ProseRequest(1000), batch, runOn, silent} {
		want, err := server.NewService(expect.Engine(t)).Phrase(t.Context(), request)
		expect.NoError(t, err)
		for _, options := range [][]grpc.CallOption{nil, {grpc.UseCompressor(gzip.Name)}} {
			got, err := s.RPC.Phrase(t.Context(), request, options...)
			expect.NoError(t, err)
			expect.Equal(t, "the same over gRPC", proto.Equal(got, want), true)
		}
		_, reply := s.Fetch(t, "POST /v1/phrase", protojson.Format(request))
		expect.Equal(t, "the same as JSON", proto.Equal(expect.FromJSON[caesurav1.PhraseResponse](t, reply), want), true)
	}
	s.AwaitMetric(t, "caesura_memory_claimed_bytes 0")
}

func TestCompressedRequestsAreLimitedByTheirFullSize(t *testing.T) {
	for _, limit := range []int{1000, 100_000} {
		s := servertest.Start(t, server.Options{MaxMessageBytes: limit})
		_, err := s.RPC.Phrase(t.Context(), &caesurav1.PhraseRequest{Text: strings.Repeat(" ", limit)}, grpc.UseCompressor(gzip.Name))
		expect.Refused(t, err, codes.ResourceExhausted, "larger than the limit")
		s.AwaitMetric(t, "caesura_memory_claimed_bytes 0")
	}
}
