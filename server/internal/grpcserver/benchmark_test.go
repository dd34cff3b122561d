package grpcserver_test

import (
	"net"
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/grpcserver"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

const twentyWords = `{"sentence":{"id":"1","text":"When the last ferry had left the harbour, we walked back along the cliffs and talked about the coming winter."}}`

// echoService answers every request with a response that it was given.
type echoService struct {
	caesurav1.UnimplementedCaesuraServiceServer
	answer *caesurav1.PhraseStreamResponse
}

func (e *echoService) PhraseStream(stream caesurav1.CaesuraService_PhraseStreamServer) error {
	for {
		if _, err := stream.Recv(); err != nil {
			return err
		}
		if err := stream.Send(e.answer); err != nil {
			return err
		}
	}
}

// openEcho has the server's transport settings, but no interceptors and no engine.
func openEcho(b *testing.B, answer *caesurav1.PhraseStreamResponse) caesurav1.CaesuraService_PhraseStreamClient {
	b.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	expect.NoError(b, err)
	echo := grpc.NewServer(grpcserver.TransportOptions(grpcserver.Config{MaxMessageBytes: server.DefaultMaxMessageBytes, MaxStreams: server.DefaultMaxStreams})...)
	caesurav1.RegisterCaesuraServiceServer(echo, &echoService{answer: answer})
	go func() { _ = echo.Serve(listener) }()
	b.Cleanup(echo.Stop)
	stream, err := caesurav1.NewCaesuraServiceClient(servertest.Dial(b, listener.Addr().String())).PhraseStream(b.Context())
	expect.NoError(b, err)
	return stream
}

// BenchmarkRoundTrip times one sentence at a time through the default model and
// through an echo of the same messages. They alternate, so noise falls on both.
func BenchmarkRoundTrip(b *testing.B) {
	const batch = 100
	sentence := expect.FromJSON[caesurav1.PhraseStreamRequest](b, twentyWords)
	caesura := servertest.Start(b, server.Options{}).Open(b, twentyWords)
	answer := servertest.Receive(b, caesura)
	expect.Equal(b, "words", len(answer.GetPhrasing().GetWords()), 20)
	streams := [2]caesurav1.CaesuraService_PhraseStreamClient{caesura, openEcho(b, answer)}
	var times [2][]time.Duration
	for b.Loop() {
		for i, stream := range streams {
			for range batch {
				began := time.Now()
				err := stream.Send(sentence)
				if err == nil {
					_, err = stream.Recv()
				}
				times[i] = append(times[i], time.Since(began))
				expect.NoError(b, err)
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(percentile(times[0], 50), "p50-µs")
	b.ReportMetric(percentile(times[0], 99), "p99-µs")
	b.ReportMetric(percentile(times[1], 50), "echo-p50-µs")
	b.ReportMetric(percentile(times[1], 99), "echo-p99-µs")
	b.ReportMetric(percentile(times[0], 50)/percentile(times[1], 50), "x-echo")
}

func percentile(times []time.Duration, percent int) (microseconds float64) {
	slices.Sort(times)
	return float64(times[len(times)*percent/100]) / float64(time.Microsecond)
}

// BenchmarkSentences keeps four streams full. The client shares the cores.
func BenchmarkSentences(b *testing.B) {
	const perStream = 500
	sentence := expect.FromJSON[caesurav1.PhraseStreamRequest](b, twentyWords)
	s := servertest.Start(b, server.Options{})
	streams := make([]caesurav1.CaesuraService_PhraseStreamClient, 4)
	for i := range streams {
		streams[i] = s.Open(b, twentyWords)
		servertest.Receive(b, streams[i])
	}
	repeat := func(step func() error) func() error {
		return func() (err error) {
			for i := 0; i < perStream && err == nil; i++ {
				err = step()
			}
			return err
		}
	}
	for b.Loop() {
		var group errgroup.Group
		for _, stream := range streams {
			group.Go(repeat(func() error { return stream.Send(sentence) }))
			group.Go(repeat(func() error { return stream.RecvMsg(&caesurav1.PhraseStreamResponse{}) }))
		}
		expect.NoError(b, group.Wait())
	}
	b.ReportMetric(float64(b.N*len(streams)*perStream)/b.Elapsed().Seconds(), "sentences/s")
}

// BenchmarkScoreParses ranks a hundred parses of fourteen words in each call.
func BenchmarkScoreParses(b *testing.B) {
	request := &caesurav1.ScoreParsesRequest{BreakIndices: []int32{1, 1, 3, 1, 1, 1, 4, 1, 1, 3, 1, 1, 1, 6}}
	const subject = "(S (NP The old sailor) (VP watched "
	for range 50 {
		for _, parse := range []string{
			subject + "(NP the young man) (PP with (NP (NP the telescope) (PP on (NP the green hill))))))",
			subject + "(NP (NP the young man) (PP with (NP the telescope))) (PP on (NP the green hill))))",
		} {
			request.Candidates = append(request.Candidates, &caesurav1.Candidate{Parse: parse})
		}
	}
	s := servertest.Start(b, server.Options{})
	score := func() {
		_, err := s.RPC.ScoreParses(b.Context(), request)
		expect.NoError(b, err)
	}
	score() // loads the model
	for b.Loop() {
		score()
	}
	b.ReportMetric(float64(b.N*len(request.GetCandidates()))/b.Elapsed().Seconds(), "parses/s")
}
