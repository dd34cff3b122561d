package guard

import (
	"context"
	"log/slog"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/logging"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
)

// logCalls writes a line for each finished call.
func logCalls(o Config) (grpc.UnaryServerInterceptor, grpc.StreamServerInterceptor) {
	logger := logging.LoggerFunc(func(ctx context.Context, level logging.Level, message string, fields ...any) {
		if !o.LogText && level < logging.LevelWarn {
			// Below this level lie the caller's faults, whose messages may quote the input.
			(*logging.Fields)(&fields).Delete("grpc.error")
		}
		if span := trace.SpanContextFromContext(ctx); span.IsValid() {
			fields = append(fields, "trace_id", span.TraceID().String())
		}
		o.Logger.Log(ctx, slog.Level(level), message, fields...)
	})
	brief := logging.WithDisableLoggingFields(logging.SystemTag[0], logging.ComponentFieldKey, logging.MethodTypeFieldKey)
	streamEvents := []logging.LoggableEvent{logging.FinishCall}
	if o.LogText {
		streamEvents = append(streamEvents, logging.PayloadReceived)
	}
	return logging.UnaryServerInterceptor(logger, brief, logging.WithLogOnEvents(logging.FinishCall)),
		logging.StreamServerInterceptor(logger, brief, logging.WithLogOnEvents(streamEvents...))
}

// LogRequest logs what the unary interceptor runs too early to see. Only
// the context of a call that it logs has fields.
func (g *Guards) LogRequest(ctx context.Context, request proto.Message) {
	if !g.config.LogText {
		return
	}
	if fields := logging.ExtractFields(ctx); len(fields) > 0 {
		g.config.Logger.InfoContext(ctx, "request received", append(fields, "grpc.request.content", request)...)
	}
}
