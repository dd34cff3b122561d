package guard

import (
	"context"

	"github.com/prometheus/client_golang/prometheus"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// openCalls holds one element for each stream or unary call in progress.
type openCalls chan struct{}

func newOpenCalls(limit int) openCalls { return make(openCalls, limit) }

func (o openCalls) gauge() prometheus.Collector {
	return prometheus.NewGaugeFunc(
		prometheus.GaugeOpts{Name: "caesura_open_calls", Help: "Streams and unary calls in progress."},
		func() float64 { return float64(len(o)) },
	)
}

func (o openCalls) enter() error {
	select {
	case o <- struct{}{}:
		return nil
	default:
		return status.Errorf(codes.ResourceExhausted, "the server has its limit of %d open streams and calls: try again later", cap(o))
	}
}

func (o openCalls) leave() { <-o }

func (o openCalls) unary(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	if err := o.enter(); err != nil {
		return nil, err
	}
	defer o.leave()
	return handler(ctx, request)
}

func (o openCalls) stream(srv any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	if err := o.enter(); err != nil {
		return err
	}
	defer o.leave()
	return handler(srv, stream)
}
