// Package grpcserver carries calls over gRPC: past the guards first, and then in
// and out within the budget.
package grpcserver

import (
	"crypto/tls"
	"time"

	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc"
	"go.opentelemetry.io/contrib/instrumentation/google.golang.org/grpc/otelgrpc/filters"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/reflection"
	"google.golang.org/grpc/stats"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/guard"
)

const (
	// Fixed windows bound what a stream that is not being read can queue here.
	// gRPC's own grow to 16 MiB each.
	connectionWindowBytes = 4 << 20
	// spareStreams lets a full connection open one more, to be told of the
	// limit instead of waiting, and leaves room for health checks.
	spareStreams = 128
)

// Config is what the gRPC port serves, and how.
type Config struct {
	Service caesurav1.CaesuraServiceServer
	Speech  caesurav1.SpeechServiceServer
	Health  *health.Server
	Guards  *guard.Guards
	Budget  *admission.Budget

	MaxMessageBytes, MaxStreams int
	TLS                         *tls.Config
	TracerProvider              trace.TracerProvider
}

// New returns a server with the service, health and reflection.
func New(c Config) *grpc.Server {
	options := append(transportOptions(c), grpc.ForceServerCodecV2(newAnswerCodec()))
	if c.TracerProvider != nil {
		options = append(options, grpc.StatsHandler(grpcTracing(c.TracerProvider)))
	}
	server := registrar{grpc.NewServer(options...), c}
	caesurav1.RegisterCaesuraServiceServer(server, c.Service)
	caesurav1.RegisterSpeechServiceServer(server, c.Speech)
	grpc_health_v1.RegisterHealthServer(server, c.Health)
	reflection.Register(server)
	c.Guards.Calls.InitializeMetrics(server.Server) // A series that starts at its first call hides that call from rate().
	return server.Server
}

func transportOptions(o Config) []grpc.ServerOption {
	security := insecure.NewCredentials()
	if o.TLS != nil {
		security = credentials.NewTLS(o.TLS)
	}
	return []grpc.ServerOption{
		grpc.Creds(noteConnection{security}),
		grpc.MaxRecvMsgSize(o.MaxMessageBytes),
		grpc.MaxConcurrentStreams(uint32(o.MaxStreams) + spareStreams),
		grpc.MaxHeaderListSize(guard.MaxHeaderBytes),
		grpc.StaticStreamWindowSize(admission.WindowBytes),
		grpc.StaticConnWindowSize(connectionWindowBytes),
		grpc.ConnectionTimeout(guard.HandshakeTimeout),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: time.Minute}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: 5 * time.Second, PermitWithoutStream: true}),
	}
}

func grpcTracing(provider trace.TracerProvider) stats.Handler {
	return otelgrpc.NewServerHandler(
		otelgrpc.WithTracerProvider(provider),
		otelgrpc.WithPropagators(propagation.TraceContext{}),
		otelgrpc.WithFilter(filters.Not(filters.HealthCheck())),
	)
}
