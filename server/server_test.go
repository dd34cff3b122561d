package server_test

import (
	"fmt"
	"math"
	"testing"

	"go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"google.golang.org/grpc/metadata"

	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestTraces(t *testing.T) {
	spans := tracetest.NewSpanRecorder()
	s := servertest.Start(t, server.Options{TracerProvider: trace.NewTracerProvider(trace.WithSpanProcessor(spans))})
	const id = "0af7651916cd43dd8448eb211c80319c"
	expect.NoError(t, s.ListModels(metadata.AppendToOutgoingContext(t.Context(), "traceparent", "00-"+id+"-b7ad6b7169203331-01")))
	expect.Eventually(t, "the span ends", func() bool { return len(spans.Ended()) == 1 })
	s.Fetch(t, "GET /v1/models", "")
	expect.Eventually(t, "both spans end", func() bool { return len(spans.Ended()) == 2 })
	expect.Equal(t, "trace", spans.Ended()[0].SpanContext().TraceID().String(), id)
	expect.Equal(t, "name", spans.Ended()[1].Name(), "GET /v1/models")
	expect.Contains(t, s.Log.String(), "trace_id="+id)
}

func TestListenRefusals(t *testing.T) {
	taken := servertest.Start(t, server.Options{}).Addr().String()
	for mention, options := range map[string]server.Options{
		"RateLimit":  {RateLimit: math.NaN()},
		"MaxStreams": {MaxStreams: -1},
		"gRPC port":  {Address: taken},
		"HTTP port":  {Address: "127.0.0.1:0", HTTPAddress: taken},
	} {
		_, err := server.Listen(expect.Engine(t), options)
		expect.Contains(t, fmt.Sprint(err), mention)
	}
}
