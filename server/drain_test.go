package server_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/metadata"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestDrainAnswersWhatWasReceived(t *testing.T) {
	s := servertest.Start(t, server.Options{Grace: time.Hour})
	watch, err := grpc_health_v1.NewHealthClient(s.Conn).Watch(t.Context(), &grpc_health_v1.HealthCheckRequest{})
	expect.NoError(t, err)
	health, err := watch.Recv()
	expect.NoError(t, err)
	expect.Equal(t, "health", health.GetStatus(), grpc_health_v1.HealthCheckResponse_SERVING)
	_, err = s.Reflect(t.Context())
	expect.NoError(t, err)

	idle, live, busy := s.Open(t), s.Open(t, expect.ByPunctuation, `{"text":"half a thought "}`), s.Open(t, expect.ByPunctuation)
	resuming, err := s.RPC.PhraseStream(metadata.AppendToOutgoingContext(t.Context(), "caesura-resumes", "true"))
	expect.NoError(t, err)
	servertest.Send(t, resuming, expect.ByPunctuation, `{"text":"half a thou"}`)
	var answers []string
	for i := range 2000 { // Their answers do not fit the client's window.
		servertest.Send(t, busy, fmt.Sprintf(`{"sentence":{"id":"%d","text":"We all stay in."}}`, i))
		answers = append(answers, fmt.Sprintf("%d<We all stay in.>", i))
	}
	for _, stream := range []caesurav1.CaesuraService_PhraseStreamClient{idle, live, busy, resuming} {
		_, err := stream.Header()
		expect.NoError(t, err)
	}

	s.BeginDrain()
	health, err = watch.Recv()
	expect.NoError(t, err)
	expect.Equal(t, "health", health.GetStatus(), grpc_health_v1.HealthCheckResponse_NOT_SERVING)
	status, _ := s.Fetch(t, "GET /healthz", "")
	expect.Equal(t, "HTTP health", status, 503)
	for stream, want := range map[caesurav1.CaesuraService_PhraseStreamClient]string{
		idle: "", resuming: "", live: "<half a thought>; flushed by itself", busy: strings.Join(answers, "; "),
	} {
		responses, err := servertest.ReceiveAll(stream)
		expect.Refused(t, err, codes.Unavailable, "shutting down")
		expect.Equal(t, "transcript", expect.Transcript(responses...), want)
	}
	<-s.Stopped // long before the grace, though the watch and reflection were left open
}

func TestDrainGivesNoHalfWord(t *testing.T) {
	s := servertest.Start(t, server.Options{Grace: time.Hour})
	stream := s.Open(t, expect.ByPunctuation, `{"text":"When it rains, take the internationa"}`)
	expect.Equal(t, "the first phrase", expect.Transcript(servertest.Receive(t, stream)), "<When it rains,>")
	s.BeginDrain()
	responses, err := servertest.ReceiveAll(stream)
	expect.Refused(t, err, codes.Unavailable, "shutting down")
	expect.Equal(t, "transcript", expect.Transcript(responses...), "flushed by itself")
	expect.Equal(t, "where to go on from", responses[0].GetFlushed().GetRest().GetEnd(), int64(len("When it rains,")))
}

func TestDrainNoticeStillTakesCalls(t *testing.T) {
	s := servertest.Start(t, server.Options{DrainNotice: time.Second})
	expect.NoError(t, s.ListModels(t.Context()))
	s.BeginDrain()
	expect.Eventually(t, "health turns", func() bool {
		health, err := grpc_health_v1.NewHealthClient(s.Conn).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{})
		expect.NoError(t, err)
		return health.GetStatus() == grpc_health_v1.HealthCheckResponse_NOT_SERVING
	})
	expect.NoError(t, s.ListModels(t.Context()))
}

func TestDrainEndsAStreamThatNeverFallsQuiet(t *testing.T) {
	s := servertest.Start(t, server.Options{Grace: time.Second})
	stream := s.Open(t, expect.ByPunctuation, `{"flush":{}}`)
	servertest.Receive(t, stream)
	s.BeginDrain()
	var err error
	for err == nil {
		servertest.Send(t, stream, `{"flush":{}}`)
		_, err = stream.Recv()
	}
	expect.Refused(t, err, codes.Unavailable, "")
	<-s.Stopped
}

func TestDrainGivesUpOnACallerThatDoesNotRead(t *testing.T) {
	s := servertest.Start(t, server.Options{Grace: 200 * time.Millisecond})
	servertest.Receive(t, s.Open(t, expect.ByPunctuation, `{"text":"`+strings.Repeat("We stay in. ", 20_000)+`"}`))
	s.BeginDrain()
	<-s.Stopped
	expect.Contains(t, s.Log.String(), "the grace ran out")
}
