package serve

import (
	"log/slog"
	"strings"
	"testing"
)

func TestServeChoosesTraceExporters(t *testing.T) {
	const endpoint = "http://collector.invalid"
	for _, test := range []struct{ exporter, endpoint, disabled, want string }{
		{"", "", "", ""},
		{"", endpoint, "", "otlp"},
		{"", endpoint, "TRUE", ""},
		{"None", endpoint, "", ""},
		{"otlp", "", "", "otlp"},
		{"console, otlp,otlp,", "", "", "console otlp"},
		{"pigeon", endpoint, "", "otlp"},
		{"pigeon", "", "", ""},
	} {
		t.Setenv("OTEL_TRACES_EXPORTER", test.exporter)
		t.Setenv("OTEL_EXPORTER_OTLP_ENDPOINT", test.endpoint)
		t.Setenv("OTEL_SDK_DISABLED", test.disabled)
		if got := strings.Join(traceExporters(slog.New(slog.DiscardHandler)), " "); got != test.want {
			t.Errorf("%+v: got %q", test, got)
		}
	}
}
