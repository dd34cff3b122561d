// Package server serves an engine over gRPC and HTTP.
package server

import (
	"context"
	"net"
	"net/http"
	"runtime"
	"sync"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"google.golang.org/grpc"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/discovery"
	"github.com/caesura-tts/caesura/server/internal/grpcserver"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/httpserver"
	"github.com/caesura-tts/caesura/server/internal/rpc"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/internal/wyomingserver"
)

// Server is a gRPC server with an optional HTTP port.
type Server struct {
	options Options
	service *rpc.Service
	guards  *guard.Guards
	health  *health.Server

	grpc         *grpc.Server
	grpcListener net.Listener
	http         *http.Server
	httpListener net.Listener // nil with no HTTP port

	speech     *speaking.Front // nil with no synthesizer
	wyoming    *wyomingserver.Server
	announcer  *discovery.Announcer
	speechWork *sync.WaitGroup

	halted context.Context // ends at Stop
	halt   context.CancelFunc
}

// NewService returns the RPCs alone, with no interceptors, to call in process or
// to register on a gRPC server of your own.
func NewService(e *engine.Engine) caesurav1.CaesuraServiceServer {
	return rpc.New(e, DefaultMaxResponseBytes, guard.Drain{})
}

// Listen binds the addresses. Call Serve to take calls, and to release them.
func Listen(e *engine.Engine, options Options) (*Server, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	o := options.withDefaults()
	budget := admission.NewBudget(o.MemoryBudget, min(runtime.GOMAXPROCS(0), runtime.NumCPU()), o.MaxResponseBytes)
	metrics := prometheus.NewRegistry()
	metrics.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	metrics.MustRegister(budget.Gauges()...)

	s := &Server{options: o, health: health.NewServer(), speechWork: &sync.WaitGroup{}}
	s.halted, s.halt = context.WithCancel(context.Background())
	s.health.SetServingStatus(caesurav1.CaesuraService_ServiceDesc.ServiceName, grpc_health_v1.HealthCheckResponse_SERVING)
	s.guards = guard.New(guard.Config{
		RateLimit: o.RateLimit, RateBurst: o.RateBurst, MaxStreams: o.MaxStreams, Logger: o.Logger, LogText: o.LogText,
	}, metrics)
	s.SetTokens(o.Tokens)
	s.service = rpc.New(e, o.MaxResponseBytes, s.guards.Drain)

	err := s.openSpeech(e, budget, metrics)
	if err != nil {
		return nil, err
	}
	s.http, err = httpserver.New(httpserver.Config{
		Speech: s.speech, Service: s.service, Health: s.health, Guards: s.guards, Budget: budget, Metrics: metrics,
		MaxMessageBytes: o.MaxMessageBytes, MaxResponseBytes: o.MaxResponseBytes,
		CORSOrigins: o.CORSOrigins, Logger: o.Logger, TracerProvider: o.TracerProvider,
	})
	if err != nil {
		return nil, err
	}
	s.grpc = grpcserver.New(grpcserver.Config{
		Speech: rpc.Speech{Front: s.speech}, Service: s.service, Health: s.health, Guards: s.guards, Budget: budget,
		MaxMessageBytes: o.MaxMessageBytes, MaxStreams: o.MaxStreams, TLS: o.TLS, TracerProvider: o.TracerProvider,
	})
	if err := s.bind(); err != nil {
		s.grpc.Stop()
		return nil, err
	}
	return s, nil
}

// Addr is the address that gRPC is bound to.
func (s *Server) Addr() net.Addr { return s.grpcListener.Addr() }

// HTTPAddr is the address that HTTP is bound to, or nil.
func (s *Server) HTTPAddr() net.Addr {
	if s.httpListener == nil {
		return nil
	}
	return s.httpListener.Addr()
}

// SetEngine changes the engine for new calls. Open streams keep their own.
func (s *Server) SetEngine(e *engine.Engine) {
	s.service.SetEngine(e)
	s.speech.SetEngine(e)
}

// SetTokens replaces Options.Tokens for new calls.
func (s *Server) SetTokens(tokens []string) { s.guards.Tokens.Replace(tokens) }

// Serve takes calls until ctx ends, then drains and returns nil. Call it once.
func (s *Server) Serve(ctx context.Context) error {
	stopped := make(chan error, 2)
	go func() { stopped <- s.grpc.Serve(s.grpcListener) }()
	if s.httpListener != nil {
		go func() { stopped <- s.http.Serve(s.httpListener) }()
	}
	s.startSpeech()
	defer s.drain(context.WithoutCancel(ctx))
	select {
	case <-ctx.Done():
		return nil
	case <-s.halted.Done():
		return nil
	case err := <-stopped:
		return err
	}
}

// Stop makes Serve return at once, with no drain. Calls in progress fail.
func (s *Server) Stop() { s.halt() }
