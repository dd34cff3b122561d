package guard

import (
	"context"
	"fmt"
	"maps"
	"net"
	"sync"
	"sync/atomic"
	"time"

	middleware "github.com/grpc-ecosystem/go-grpc-middleware/v2"
	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/ratelimit"
	"golang.org/x/time/rate"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"
)

// sweepFloor is how many callers are remembered before idle ones are forgotten.
const sweepFloor = 1024

// rateLimits gives each caller a token bucket. A call past the limit is
// refused. A message on an open stream is held back instead, so no text is lost.
type rateLimits struct {
	limit    rate.Limit
	burst    int
	tokens   *Tokens
	draining <-chan struct{}

	mu      sync.Mutex
	buckets map[string]*rate.Limiter
	sweepAt int
}

func newRateLimits(o Config, tokens *Tokens, draining <-chan struct{}) *rateLimits {
	return &rateLimits{
		limit: rate.Limit(o.RateLimit), burst: o.RateBurst, tokens: tokens, draining: draining,
		buckets: map[string]*rate.Limiter{}, sweepAt: sweepFloor,
	}
}

// caller is the token if one was checked, else the client's certificate,
// else its IP address.
func (r *rateLimits) caller(ctx context.Context) string {
	if r.tokens.required() && r.tokens.Admits(authorizationOf(ctx)) {
		return tokenIn(authorizationOf(ctx))
	}
	client, ok := peer.FromContext(ctx)
	if !ok {
		return ""
	}
	if info, ok := client.AuthInfo.(credentials.TLSInfo); ok && len(info.State.VerifiedChains) > 0 {
		return string(info.State.VerifiedChains[0][0].Raw)
	}
	host, _, _ := net.SplitHostPort(client.Addr.String())
	return host
}

func (r *rateLimits) bucket(caller string) *rate.Limiter {
	r.mu.Lock()
	defer r.mu.Unlock()
	if bucket, ok := r.buckets[caller]; ok {
		return bucket
	}
	if len(r.buckets) >= r.sweepAt {
		// A full bucket is the same as a new one.
		maps.DeleteFunc(r.buckets, func(_ string, b *rate.Limiter) bool { return b.Tokens() >= float64(r.burst) })
		r.sweepAt = max(sweepFloor, 2*len(r.buckets))
	}
	r.buckets[caller] = rate.NewLimiter(r.limit, r.burst)
	return r.buckets[caller]
}

// Limit makes rateLimits a ratelimit.Limiter.
func (r *rateLimits) Limit(ctx context.Context) error {
	if r.limit == 0 || r.bucket(r.caller(ctx)).Allow() {
		return nil
	}
	return fmt.Errorf("the limit is %g calls and messages a second", r.limit)
}

func (r *rateLimits) unary() grpc.UnaryServerInterceptor { return ratelimit.UnaryServerInterceptor(r) }

func (r *rateLimits) stream(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	if r.limit == 0 {
		return handler(srv, stream)
	}
	paced := &pacedStream{WrappedServerStream: middleware.WrapServerStream(stream), limits: r, caller: r.caller(stream.Context())}
	paced.WrappedContext = context.WithValue(stream.Context(), pacedStreamKey{}, paced)
	return ratelimit.StreamServerInterceptor(r)(srv, paced, info, handler)
}

// pacedStream hands over each message when its caller's rate allows.
type pacedStream struct {
	*middleware.WrappedServerStream
	limits  *rateLimits
	caller  string
	holding atomic.Bool
}

type pacedStreamKey struct{}

// MessageHeld says that a stream only seems idle: a message is held back.
func MessageHeld(ctx context.Context) bool {
	paced, ok := ctx.Value(pacedStreamKey{}).(*pacedStream)
	return ok && paced.holding.Load()
}

// RecvMsg receives a message and holds it until the rate allows.
func (p *pacedStream) RecvMsg(message any) error {
	if err := p.WrappedServerStream.RecvMsg(message); err != nil {
		return err
	}
	slot := p.limits.bucket(p.caller).Reserve()
	if slot.Delay() == 0 {
		return nil
	}
	p.holding.Store(true)
	defer p.holding.Store(false)
	select {
	case <-time.After(slot.Delay()):
	case <-p.limits.draining: // What was received must be answered within the grace.
	case <-p.Context().Done():
		slot.Cancel()
		return status.FromContextError(p.Context().Err()).Err()
	}
	return nil
}
