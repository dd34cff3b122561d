// Package guard holds what every call passes before it is read, however it came:
// metrics, logs, recovery, tokens, the rate limit and the limit on open calls.
package guard

import (
	"context"
	"log/slog"
	"slices"
	"time"

	grpcprom "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"github.com/prometheus/client_golang/prometheus"
	"google.golang.org/grpc"
	"google.golang.org/grpc/health/grpc_health_v1"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// Every listener keeps to these.
const (
	// MaxHeaderBytes is small, since headers are read before the token in them can be checked.
	MaxHeaderBytes = 64 << 10
	// HandshakeTimeout is how long a silent connection holds up a drain.
	HandshakeTimeout = 4 * time.Second
)

// Config is the guards' part of the server's options, with the defaults filled in.
type Config struct {
	RateLimit             float64
	RateBurst, MaxStreams int
	Logger                *slog.Logger
	LogText               bool
}

// Guards are one server's.
type Guards struct {
	Tokens Tokens
	Drain  Drain
	// Calls counts and times them.
	Calls *grpcprom.ServerMetrics

	config Config
	chain  []interceptor
}

// interceptor is one step that calls pass through, over gRPC and HTTP alike.
// It may lack either of its halves. It runs before the request is read, so the
// unary half is given none.
type interceptor struct {
	name    string
	applies func(service string) bool
	unary   grpc.UnaryServerInterceptor
	stream  grpc.StreamServerInterceptor
}

// New lists the interceptors outermost first. Metrics and logs come before the
// rest so that they see refusals and panics, and tokens before the limits so
// that strangers cannot use them up.
func New(config Config, metrics prometheus.Registerer) *Guards {
	g := &Guards{
		Drain:  Drain{Begun: make(chan struct{}), Cutoff: make(chan struct{})},
		Calls:  grpcprom.NewServerMetrics(grpcprom.WithServerHandlingTimeHistogram()),
		config: config,
	}
	g.Tokens.Replace(nil)
	open := newOpenCalls(config.MaxStreams)
	metrics.MustRegister(g.Calls, open.gauge())
	logUnary, logStream := logCalls(config)
	onPanic := recovery.WithRecoveryHandlerContext(g.recovered)
	rates := newRateLimits(config, &g.Tokens, g.Drain.Begun)

	g.chain = []interceptor{
		{"metrics", always, g.Calls.UnaryServerInterceptor(), g.Calls.StreamServerInterceptor()},
		{"logs", exceptHealth, logUnary, logStream},
		{"recovery", always, recovery.UnaryServerInterceptor(onPanic), recovery.StreamServerInterceptor(onPanic)},
		{"tokens", exceptHealth, auth.UnaryServerInterceptor(g.Tokens.authenticate), auth.StreamServerInterceptor(g.Tokens.authenticate)},
		{"rate limit", IsCaesura, rates.unary(), rates.stream},
		{"open calls", IsCaesura, open.unary, open.stream},
		{"drain", exceptCaesura, nil, g.Drain.releaseOnDrain},
	}
	var names []string
	for _, step := range g.chain {
		names = append(names, step.name)
	}
	config.Logger.Debug("interceptors", "order", names)
	return g
}

func always(string) bool { return true }

func exceptHealth(service string) bool {
	return service != grpc_health_v1.Health_ServiceDesc.ServiceName
}

// The names under which speech is counted and logged.
const (
	SpeechService  = "caesura.v1.SpeechService"
	WyomingService = "wyoming"
)

// IsCaesura tells our own services from health and reflection.
func IsCaesura(service string) bool {
	return service == caesurav1.CaesuraService_ServiceDesc.ServiceName || service == SpeechService || service == WyomingService
}

func exceptCaesura(service string) bool { return !IsCaesura(service) }

// Unary gives a function that runs a call of the method behind the chain.
func (g *Guards) Unary(service, method string) func(context.Context, func(context.Context) error) error {
	return unary(g.chain, service, method)
}

// Tokenless is Unary for a protocol, or a client, that sends no token.
func (g *Guards) Tokenless(service, method string) func(context.Context, func(context.Context) error) error {
	return unary(slices.DeleteFunc(slices.Clone(g.chain), func(step interceptor) bool { return step.name == "tokens" }), service, method)
}

func unary(chain []interceptor, service, method string) func(context.Context, func(context.Context) error) error {
	info := &grpc.UnaryServerInfo{FullMethod: "/" + service + "/" + method}
	return func(ctx context.Context, call func(context.Context) error) error {
		handler := func(ctx context.Context, _ any) (any, error) { return nil, call(ctx) }
		for _, step := range slices.Backward(chain) {
			if next := handler; step.unary != nil && step.applies(service) {
				handler = func(ctx context.Context, _ any) (any, error) { return step.unary(ctx, nil, info, next) }
			}
		}
		_, err := handler(ctx, nil)
		return err
	}
}

// Stream puts the method's handler behind the chain.
func (g *Guards) Stream(service string, method grpc.StreamDesc) grpc.StreamHandler {
	info := &grpc.StreamServerInfo{
		FullMethod: "/" + service + "/" + method.StreamName, IsClientStream: method.ClientStreams, IsServerStream: method.ServerStreams,
	}
	handler := method.Handler
	for _, step := range slices.Backward(g.chain) {
		if next := handler; step.stream != nil && step.applies(service) {
			handler = func(srv any, stream grpc.ServerStream) error { return step.stream(srv, stream, info, next) }
		}
	}
	return handler
}
