// Package client calls a Caesura server. It spreads calls over replicas, and
// when one fails it sends again whatever was not answered.
//
// An error from the server keeps its code for status.Code.
package client

import (
	"context"
	"crypto/tls"
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/resolver"
	"google.golang.org/grpc/resolver/manual"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// Client is safe for concurrent use.
type Client struct {
	conn     *grpc.ClientConn
	rpc      caesurav1.CaesuraServiceClient
	retryFor time.Duration
	// reached says that a server has answered, so the address is no mistake.
	reached atomic.Bool
	closed  atomic.Bool
}

// Option configures a Client.
type Option func(*options)

type options struct {
	dial     []grpc.DialOption
	retryFor time.Duration
}

// WithTLS encrypts the connections. A nil config trusts the system's
// authorities. Put a certificate in the config for mutual TLS.
func WithTLS(config *tls.Config) Option {
	return WithDialOptions(grpc.WithTransportCredentials(credentials.NewTLS(config)))
}

// WithToken sends a bearer token with each call, in the clear unless WithTLS is given.
func WithToken(token string) Option {
	return WithDialOptions(grpc.WithPerRPCCredentials(bearer(token)))
}

// WithRetry sets how long a call goes on trying while no server answers. The
// default is 30 seconds, and zero turns retries off. A client that has never
// reached a server gives up within 2 seconds, unless this option is given.
func WithRetry(limit time.Duration) Option {
	return func(o *options) { o.retryFor = max(limit, 0) }
}

// WithDialOptions passes options to gRPC, after the client's own.
func WithDialOptions(dial ...grpc.DialOption) Option {
	return func(o *options) { o.dial = append(o.dial, dial...) }
}

// New returns a client for a gRPC target such as "localhost:50051", or for
// several "host:port" addresses with commas between. Calls rotate over
// those, or over all the addresses of a DNS name. It connects at the first call.
func New(target string, opts ...Option) (*Client, error) {
	o := options{dial: defaultDialOptions(), retryFor: retryUnset}
	for _, apply := range opts {
		apply(&o)
	}
	var replicas resolver.State
	for address := range strings.SplitSeq(target, ",") {
		if address = strings.TrimSpace(address); address == "" {
			return nil, fmt.Errorf("server %q: an address is empty", target)
		}
		replicas.Addresses = append(replicas.Addresses, resolver.Address{Addr: address, ServerName: address})
	}
	if len(replicas.Addresses) > 1 {
		list := manual.NewBuilderWithScheme("replicas")
		list.InitialState(replicas)
		target, o.dial = "replicas:///"+replicas.Addresses[0].Addr, append(o.dial, grpc.WithResolvers(list))
	}
	conn, err := grpc.NewClient(target, o.dial...)
	if err != nil {
		return nil, fmt.Errorf("server %q: %w", target, err)
	}
	return &Client{conn: conn, rpc: caesurav1.NewCaesuraServiceClient(conn), retryFor: o.retryFor}, nil
}

func defaultDialOptions() []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDisableServiceConfig(),
		grpc.WithDefaultServiceConfig(`{"loadBalancingConfig":[{"round_robin":{}}]}`),
		// The server limits its responses.
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
		grpc.WithConnectParams(grpc.ConnectParams{
			Backoff:           backoff.Config{BaseDelay: firstDelay, Multiplier: 2, Jitter: 0.2, MaxDelay: longestDelay},
			MinConnectTimeout: 5 * time.Second,
		}),
		// Pings notice a server that vanished without closing its connections.
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 10 * time.Second, Timeout: 10 * time.Second}),
	}
}

// Close ends all calls and streams.
func (c *Client) Close() error {
	c.closed.Store(true)
	return c.conn.Close()
}

// Phrase phrases one whole text, or a batch of sentences.
func (c *Client) Phrase(ctx context.Context, request *caesurav1.PhraseRequest) (*caesurav1.PhraseResponse, error) {
	return call(ctx, c, c.rpc.Phrase, request)
}

// ScoreParses ranks candidate parses by the breaks that were heard.
func (c *Client) ScoreParses(ctx context.Context, request *caesurav1.ScoreParsesRequest) (*caesurav1.ScoreParsesResponse, error) {
	return call(ctx, c, c.rpc.ScoreParses, request)
}

// ListModels lists the models that the server can use.
func (c *Client) ListModels(ctx context.Context) ([]*caesurav1.ModelInfo, error) {
	response, err := call(ctx, c, c.rpc.ListModels, &caesurav1.ListModelsRequest{})
	return response.GetModels(), err
}

// call retries freely, because no call changes anything on a server.
func call[Request, Response any](
	ctx context.Context, c *Client, method func(context.Context, *Request, ...grpc.CallOption) (*Response, error), request *Request,
) (*Response, error) {
	retries := retries{client: c}
	for {
		response, err := method(ctx, request)
		if err == nil {
			c.reached.Store(true)
			return response, nil
		}
		if err := retries.wait(ctx, err); err != nil {
			return nil, err
		}
	}
}

type bearer string

func (b bearer) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{"authorization": "Bearer " + string(b)}, nil
}

func (bearer) RequireTransportSecurity() bool { return false }
