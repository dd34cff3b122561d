// Package httpserver carries calls as JSON, and serves health, metrics and the playground.
package httpserver

import (
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"

	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/rpc"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/playground"
)

// httpTimeout is how long a client may take to send a request, to read its
// response, or to send the next.
const httpTimeout = time.Minute

// Config is what the HTTP port serves, and how.
type Config struct {
	Service *rpc.Service
	Speech  *speaking.Front // nil with no synthesizer
	Health  *health.Server
	Guards  *guard.Guards
	Budget  *admission.Budget
	Metrics prometheus.Gatherer

	MaxMessageBytes, MaxResponseBytes int
	CORSOrigins                       []string
	Logger                            *slog.Logger
	TracerProvider                    trace.TracerProvider
}

// New returns a server that has yet to be given a listener.
func New(c Config) (*http.Server, error) {
	api, err := c.newGateway()
	if err != nil {
		return nil, err
	}
	sites, err := parseOrigins(c.CORSOrigins)
	if err != nil {
		return nil, err
	}
	guarded := http.NewServeMux()
	guarded.Handle("/v1/", httpTracing(c.TracerProvider, api))
	guarded.Handle("GET /metrics", promhttp.HandlerFor(c.Metrics, promhttp.HandlerOpts{}))
	guarded.Handle("/", playground.Handler())

	routes := http.NewServeMux()
	routes.HandleFunc("GET /healthz", c.serveHealth)
	routes.Handle("GET "+audioRoutes+"voices", sites.share(c.serveList("ListVoices", c.voices)))
	routes.Handle("GET "+audioRoutes+"models", sites.share(c.serveList("ListModels", c.models)))
	routes.Handle("/", sites.share(c.requireToken(sites.refuseOtherSites(guarded))))
	return &http.Server{
		Handler:           routes,
		MaxHeaderBytes:    guard.MaxHeaderBytes,
		ReadHeaderTimeout: guard.HandshakeTimeout,
		ReadTimeout:       httpTimeout,
		WriteTimeout:      2 * httpTimeout, // It starts with the reading.
		ErrorLog:          slog.NewLogLogger(c.Logger.Handler(), slog.LevelWarn),
	}, nil
}

func (c Config) serveHealth(w http.ResponseWriter, r *http.Request) {
	answer, _ := c.Health.Check(r.Context(), &grpc_health_v1.HealthCheckRequest{}) // Only an unknown service fails.
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	if answer.GetStatus() != grpc_health_v1.HealthCheckResponse_SERVING {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
	_, _ = fmt.Fprintln(w, answer.GetStatus())
}

// requireToken refuses a stranger before the body is read.
func (c Config) requireToken(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if c.Guards.Tokens.Admits(r.Header.Get("Authorization")) {
			next.ServeHTTP(w, r)
			return
		}
		c.Logger.InfoContext(r.Context(), "refused an HTTP request with no valid token", "peer.address", r.RemoteAddr)
		w.Header().Add("WWW-Authenticate", `Basic realm="Caesura: give a token as the password"`)
		w.Header().Add("WWW-Authenticate", "Bearer")
		writeError(w, r, guard.ErrNoToken)
	})
}
