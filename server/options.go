package server

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"log/slog"
	"math"
	"time"

	"go.opentelemetry.io/otel/trace"
)

// The values that a zero in Options stands for.
const (
	DefaultAddress          = "127.0.0.1:50051"
	DefaultMaxMessageBytes  = 4 << 20
	DefaultMaxResponseBytes = 16 << 20
	DefaultMaxStreams       = 4096
	DefaultMemoryBudget     = 384 << 20
	DefaultGrace            = 10 * time.Second
)

// Options configure a Server. The zero value serves plain gRPC on loopback.
type Options struct {
	// Address is where gRPC listens: HOST:PORT, in which port 0 picks a free
	// port, or unix:PATH, in which no path picks a private one.
	Address string
	// HTTPAddress is where JSON, metrics and the playground are served, if set.
	HTTPAddress string
	// TLS, if set, protects both ports.
	TLS *tls.Config
	// Tokens, if any, guard every route but health and the lists of voices and their
	// models. Wyoming has none.
	Tokens []string
	// CORSOrigins are the sites, such as https://example.com, whose pages may call
	// the JSON routes. "*" stands for all.
	CORSOrigins []string

	// RateLimit is each caller's share of calls and stream messages a second.
	// Zero is no limit.
	RateLimit float64
	// RateBurst is how many may come at once. The default is one second's worth.
	RateBurst int
	// MaxMessageBytes limits one request, and MaxResponseBytes one response.
	MaxMessageBytes, MaxResponseBytes int
	// MaxStreams limits the streams and unary calls that are open at once.
	MaxStreams int
	// MemoryBudget is how many bytes calls may hold at once to decode requests,
	// work on them and encode answers. Past it they wait, or are refused. It
	// counts live memory: see debug.SetMemoryLimit for bounding the garbage.
	MemoryBudget int64

	// Grace is the longest that a drain takes, from start to finish.
	Grace time.Duration
	// DrainNotice is how long a drain goes on taking calls after health has
	// turned, so that load balancers see it. It is at most half of Grace.
	DrainNotice time.Duration

	// Speech, if set, lets the server speak through a synthesizer.
	Speech *Speech

	// Logger defaults to slog.Default.
	Logger *slog.Logger
	// LogText adds requests and error messages, which hold users' text, to the log.
	LogText bool
	// TracerProvider, if set, gets a span for each call.
	TracerProvider trace.TracerProvider
}

func (o Options) validate() error {
	for name, value := range map[string]float64{
		"RateLimit":        o.RateLimit,
		"RateBurst":        float64(o.RateBurst),
		"MaxMessageBytes":  float64(o.MaxMessageBytes),
		"MaxResponseBytes": float64(o.MaxResponseBytes),
		"MaxStreams":       float64(o.MaxStreams),
		"Grace":            o.Grace.Seconds(),
		"DrainNotice":      o.DrainNotice.Seconds(),
	} {
		if !(value >= 0 && value <= math.MaxInt32) {
			return fmt.Errorf("%s is %v: it must be from 0 to %d", name, value, math.MaxInt32)
		}
	}
	if o.MemoryBudget < 0 {
		return fmt.Errorf("MemoryBudget is %d: it must not be negative", o.MemoryBudget)
	}
	return nil
}

func (o Options) withDefaults() Options {
	o.Address = cmp.Or(o.Address, DefaultAddress)
	o.RateBurst = cmp.Or(o.RateBurst, int(math.Ceil(o.RateLimit)))
	o.MaxMessageBytes = cmp.Or(o.MaxMessageBytes, DefaultMaxMessageBytes)
	o.MaxResponseBytes = cmp.Or(o.MaxResponseBytes, DefaultMaxResponseBytes)
	o.MaxStreams = cmp.Or(o.MaxStreams, DefaultMaxStreams)
	o.MemoryBudget = cmp.Or(o.MemoryBudget, DefaultMemoryBudget)
	o.Grace = cmp.Or(o.Grace, DefaultGrace)
	o.DrainNotice = min(o.DrainNotice, o.Grace/2)
	o.Logger = cmp.Or(o.Logger, slog.Default())
	return o
}
