package serve

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"strings"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/exporters/stdout/stdouttrace"
	"go.opentelemetry.io/otel/sdk/resource"
	"go.opentelemetry.io/otel/sdk/trace"

	"github.com/caesura-tts/caesura/server"
)

// traceFlushTimeout keeps a collector that is down from holding up the exit.
const traceFlushTimeout = time.Second

// startTracing exports traces if OpenTelemetry's own variables ask for it. As
// its specification says, a value that is not understood is logged and ignored.
// The function that it returns sends the last of the traces.
func startTracing(ctx context.Context, options *server.Options) (stop func(), err error) {
	log := options.Logger
	exporters := traceExporters(log)
	if len(exporters) == 0 {
		return func() {}, nil
	}
	warn := func(err error) { log.Warn("tracing", "error", err) }
	otel.SetErrorHandler(otel.ErrorHandlerFunc(warn))
	// With an error, the resource still has the attributes that could be read.
	source, err := resource.New(ctx, resource.WithAttributes(attribute.String("service.name", "caesura")), resource.WithFromEnv())
	if err != nil {
		log.Warn("ignoring part of OTEL_RESOURCE_ATTRIBUTES", "error", err)
	}
	settings := []trace.TracerProviderOption{trace.WithResource(source)}
	for _, name := range exporters {
		exporter, err := newTraceExporter(ctx, name, log)
		if err != nil {
			return nil, fmt.Errorf("traces: %w", err)
		}
		settings = append(settings, trace.WithBatcher(exporter))
	}
	provider := trace.NewTracerProvider(settings...)
	options.TracerProvider = provider
	return func() {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), traceFlushTimeout)
		defer cancel()
		if err := provider.Shutdown(ctx); err != nil {
			warn(err)
		}
	}, nil
}

func otelSetting(name string) string { return strings.ToLower(strings.TrimSpace(os.Getenv(name))) }

// traceExporters is those that are named or else, given a collector, "otlp".
func traceExporters(log *slog.Logger) (names []string) {
	if otelSetting("OTEL_SDK_DISABLED") == "true" {
		return nil
	}
	for name := range strings.SplitSeq(otelSetting("OTEL_TRACES_EXPORTER"), ",") {
		switch name = strings.TrimSpace(name); {
		case name == "none":
			return nil
		case name == "" || slices.Contains(names, name):
		case name == "otlp" || name == "console":
			names = append(names, name)
		default:
			log.Warn("ignoring an exporter in OTEL_TRACES_EXPORTER: use otlp, console or none", "exporter", name)
		}
	}
	if names == nil && otelSetting("OTEL_EXPORTER_OTLP_ENDPOINT")+otelSetting("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT") != "" {
		return []string{"otlp"}
	}
	return names
}

func newTraceExporter(ctx context.Context, name string, log *slog.Logger) (trace.SpanExporter, error) {
	if name == "console" {
		return stdouttrace.New()
	}
	switch protocol := cmp.Or(otelSetting("OTEL_EXPORTER_OTLP_TRACES_PROTOCOL"), otelSetting("OTEL_EXPORTER_OTLP_PROTOCOL")); protocol {
	case "http/protobuf":
		return otlptracehttp.New(ctx, otlptracehttp.WithEncoding(otlptracehttp.EncodingProtobuf))
	case "http/json":
		return otlptracehttp.New(ctx, otlptracehttp.WithEncoding(otlptracehttp.EncodingJSON))
	case "grpc", "":
	default:
		log.Warn("ignoring the OTLP protocol: use grpc, http/protobuf or http/json", "protocol", protocol)
	}
	return otlptracegrpc.New(ctx)
}
