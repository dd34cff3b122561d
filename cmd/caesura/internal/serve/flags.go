package serve

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/caesura-tts/caesura/server"
)

const tokensVariable = "CAESURA_TOKENS"

type serveFlags struct {
	options                      server.Options
	models                       []string
	tokenFile                    string
	tlsCert, tlsKey, tlsClientCA string
	exitWithStdin                bool
	logFormat                    string
	speech                       speechFlags
	logLevel                     slog.Level
}

func (f *serveFlags) register(flags *pflag.FlagSet) {
	o := &f.options
	flags.SortFlags = false
	flags.StringVar(&o.Address, "listen", server.DefaultAddress, "`address` for gRPC, as HOST:PORT or unix:PATH; port 0 picks a free one")
	flags.StringVar(&o.HTTPAddress, "http", "", "`address` for JSON, metrics and the playground (default none)")
	flags.StringArrayVar(&f.models, "model", nil, "also serve the model in this `file`; may be repeated")
	flags.StringVar(&f.tokenFile, "token-file", "", "`file` of bearer tokens, one a line")
	flags.StringVar(&f.tlsCert, "tls-cert", "", "PEM `file` with the server's certificate")
	flags.StringVar(&f.tlsKey, "tls-key", "", "PEM `file` with the server's key")
	flags.StringVar(&f.tlsClientCA, "tls-client-ca", "", "require client certificates signed by an authority in this PEM `file`")
	flags.StringSliceVar(&o.CORSOrigins, "cors-origin", nil, "let pages from this `origin` call the JSON routes, or * for all; may be repeated")
	flags.Float64Var(&o.RateLimit, "rate-limit", 0, "calls and stream messages a second for each caller (default no limit)")
	flags.IntVar(&o.RateBurst, "rate-burst", 0, "how many may come at once (default one second's worth)")
	flags.IntVar(&o.MaxMessageBytes, "max-message-bytes", server.DefaultMaxMessageBytes, "the largest request")
	flags.IntVar(&o.MaxResponseBytes, "max-response-bytes", server.DefaultMaxResponseBytes, "the largest response")
	flags.IntVar(&o.MaxStreams, "max-streams", server.DefaultMaxStreams, "streams and calls open at once")
	o.MemoryBudget = server.DefaultMemoryBudget
	flags.Var((*byteSize)(&o.MemoryBudget), "memory-budget", "the memory that calls may hold at once; past it they wait")
	flags.DurationVar(&o.Grace, "grace", server.DefaultGrace, "the longest that a drain takes")
	flags.DurationVar(&o.DrainNotice, "drain-notice", 500*time.Millisecond, "how long a drain still takes calls after health turns")
	flags.BoolVar(&f.exitWithStdin, "exit-with-stdin", false, "stop at once when standard input closes, as it does when a parent process dies")
	flags.StringVar(&f.logFormat, "log-format", "text", "text or json")
	flags.TextVar(&f.logLevel, "log-level", slog.LevelInfo, "least `level` to log: debug, info, warn or error")
	flags.BoolVar(&o.LogText, "log-text", false, "log requests and error messages, which hold users' text")
	f.speech.register(flags)
}

// complete takes from the environment the flags that were not given, and checks all.
func (f *serveFlags) complete(flags *pflag.FlagSet) error {
	var faults []error
	flags.VisitAll(func(flag *pflag.Flag) {
		if !flag.Changed && flag.Name != "help" {
			faults = append(faults, setFromEnvironment(flag))
		}
		faults = append(faults, checkRange(flag))
	})
	if f.logFormat != "text" && f.logFormat != "json" {
		faults = append(faults, fmt.Errorf("--log-format %q: use text or json", f.logFormat))
	}
	if (f.tlsCert == "") != (f.tlsKey == "") || f.tlsClientCA != "" && f.tlsCert == "" {
		faults = append(faults, errors.New("TLS needs both --tls-cert and --tls-key"))
	}
	if len(f.options.CORSOrigins) > 0 && f.options.HTTPAddress == "" {
		faults = append(faults, errors.New("--cors-origin needs --http"))
	}
	if f.options.RateBurst > 0 && f.options.RateLimit == 0 {
		faults = append(faults, errors.New("--rate-burst needs --rate-limit"))
	}
	var err error
	f.options.Speech, err = f.speech.resolve()
	return errors.Join(append(faults, err)...)
}

func setFromEnvironment(flag *pflag.Flag) error {
	variable := "CAESURA_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
	value := os.Getenv(variable)
	if value == "" {
		return nil
	}
	var err error
	if list, ok := flag.Value.(pflag.SliceValue); ok && flag.Name == "model" {
		err = list.Replace(filepath.SplitList(value))
	} else {
		err = flag.Value.Set(value)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", variable, err)
	}
	return nil
}

// checkRange refuses a negative number, and a zero that the server would take
// for "the default" though the user may mean "none".
func checkRange(flag *pflag.Flag) error {
	var value float64
	switch written := flag.Value.String(); flag.Value.Type() {
	case "int", "float64":
		value, _ = strconv.ParseFloat(written, 64)
	case "duration":
		duration, _ := time.ParseDuration(written)
		value = duration.Seconds()
	default:
		return nil
	}
	switch {
	case !(value >= 0 && value <= math.MaxInt32):
		return fmt.Errorf("--%s %s: it must be from 0 to %d", flag.Name, flag.Value, math.MaxInt32)
	case value == 0 && flag.DefValue != "0" && (flag.Name == "grace" || flag.Name == "synthesizer-timeout" || strings.HasPrefix(flag.Name, "max-")):
		return fmt.Errorf("--%s must be above zero", flag.Name)
	}
	return nil
}

func (f *serveFlags) logger(w io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: f.logLevel}
	if f.logFormat == "json" {
		return slog.New(slog.NewJSONHandler(w, options))
	}
	return slog.New(slog.NewTextHandler(w, options))
}
