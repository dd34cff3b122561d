package serve_test

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	collector "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	"google.golang.org/grpc"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
)

type traceCollector struct {
	collector.UnimplementedTraceServiceServer
	exports chan string
}

func (c traceCollector) Export(_ context.Context, r *collector.ExportTraceServiceRequest) (*collector.ExportTraceServiceResponse, error) {
	c.exports <- r.String()
	return &collector.ExportTraceServiceResponse{}, nil
}

func TestServeExportsTraces(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	clitest.Succeed(t, err)
	traces, s := traceCollector{exports: make(chan string, 10)}, grpc.NewServer()
	collector.RegisterTraceServiceServer(s, traces)
	go func() { _ = s.Serve(listener) }()
	defer s.Stop()

	p := clitest.StartServe(t, []string{"OTEL_EXPORTER_OTLP_ENDPOINT=http://" + listener.Addr().String(), "OTEL_BSP_SCHEDULE_DELAY=10",
		"OTEL_RESOURCE_ATTRIBUTES=team=voice,"})
	_, _, err = clitest.Run(t, "", "models", "--server", p.GRPC)
	clitest.Succeed(t, err)
	if export := <-traces.exports; !strings.Contains(export, "CaesuraService/ListModels") || !strings.Contains(export, "voice") {
		t.Errorf("got %s", export)
	}
}

func TestServeExportsTracesOverHTTP(t *testing.T) {
	t.Parallel()
	for protocol, want := range map[string]string{"http/protobuf": "/v1/traces application/x-protobuf", "HTTP/JSON": "/v1/traces application/json"} {
		posts := make(chan string, 10)
		traces := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			posts <- r.URL.Path + " " + r.Header.Get("Content-Type")
		}))
		t.Cleanup(traces.Close)
		p := clitest.StartServe(t, []string{"OTEL_EXPORTER_OTLP_ENDPOINT=" + traces.URL, "OTEL_EXPORTER_OTLP_PROTOCOL=" + protocol, "OTEL_BSP_SCHEDULE_DELAY=10"})
		_, _, err := clitest.Run(t, "", "models", "--server", p.GRPC)
		clitest.Succeed(t, err)
		if got := <-posts; got != want {
			t.Errorf("%s: got %s, want %s", protocol, got, want)
		}
	}
}
