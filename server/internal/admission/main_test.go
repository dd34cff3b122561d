package admission_test

import (
	"log/slog"
	"net"
	"net/http"
	"testing"

	"github.com/prometheus/client_golang/prometheus"
	"go.uber.org/goleak"
	"google.golang.org/grpc/health"

	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/grpcserver"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/httpserver"
	"github.com/caesura-tts/caesura/server/internal/rpc"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// testServer has both transports over a budget that the test can reach.
type testServer struct {
	*servertest.Client
	budget *admission.Budget
}

func serve(t *testing.T, budgetBytes int64, adjust ...func(*admission.Budget)) *testServer {
	t.Helper()
	budget, log := admission.NewBudget(budgetBytes, 2, server.DefaultMaxResponseBytes), slog.New(slog.DiscardHandler)
	for _, change := range adjust {
		change(budget)
	}
	guards := guard.New(guard.Config{MaxStreams: server.DefaultMaxStreams, Logger: log}, prometheus.NewRegistry())
	service := rpc.New(expect.Engine(t), server.DefaultMaxResponseBytes, guards.Drain)
	overGRPC := grpcserver.New(grpcserver.Config{
		Service: service, Health: health.NewServer(), Guards: guards, Budget: budget,
		MaxMessageBytes: server.DefaultMaxMessageBytes, MaxStreams: server.DefaultMaxStreams,
	})
	overHTTP, err := httpserver.New(httpserver.Config{
		Service: service, Guards: guards, Budget: budget, Logger: log,
		MaxMessageBytes: server.DefaultMaxMessageBytes, MaxResponseBytes: server.DefaultMaxResponseBytes,
	})
	expect.NoError(t, err)
	t.Cleanup(func() {
		overGRPC.Stop()
		_ = overHTTP.Close()
	})
	overHTTP.ConnState = func(conn net.Conn, _ http.ConnState) {
		_ = conn.(*net.TCPConn).SetWriteBuffer(64 << 10) // or the system would take megabytes of an unread answer
	}
	listen := func(serve func(net.Listener) error) net.Addr {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		expect.NoError(t, err)
		go func() { _ = serve(listener) }()
		return listener.Addr()
	}
	return &testServer{servertest.Connect(t, listen(overGRPC.Serve), listen(overHTTP.Serve)), budget}
}

func (s *testServer) awaitWaiting(t *testing.T, calls int64) {
	t.Helper()
	expect.Eventually(t, "calls wait for memory", func() bool { return s.budget.Waiting() == calls })
}

func (s *testServer) awaitNoClaims(t *testing.T) {
	t.Helper()
	expect.Eventually(t, "all memory is given back", func() bool { return s.budget.Claimed() == 0 })
}
