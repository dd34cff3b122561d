// Package speaking is what the ways into speech share: the operator's defaults, the
// limit on turns, the budget, metrics, the drain and the errors.
package speaking

import (
	"cmp"
	"context"
	"errors"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/speech"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
)

const (
	// MaxTextBytes bounds a text, or a piece of one, which is held for as long as it
	// takes to say. This much takes most of a day.
	MaxTextBytes = 1 << 20
	// Patience is how long a caller may send no text, or take no audio. A player with
	// a full buffer reads nothing for minutes.
	Patience = 10 * time.Minute
)

// ErrNoSynthesizer answers for a nil Front.
var ErrNoSynthesizer = status.Error(codes.FailedPrecondition, "this server has no synthesizer: start it with --synthesizer")

var errStalled = status.Error(codes.DeadlineExceeded, "the caller has long sent no text and taken no audio")

// Config is what a server adds to a speaker.
type Config struct {
	Defaults Defaults
	MaxTurns int
	Budget   *admission.Budget
	Drain    guard.Drain
	LogText  bool
}

// Front is nil on a server with no synthesizer.
type Front struct {
	*speech.Speaker
	config   Config
	engine   atomic.Pointer[engine.Engine]
	turns    chan struct{}
	patience time.Duration
}

// New returns a front, which must be given an engine and later closed.
func New(s synthesizer.Synthesizer, options speech.Options, config Config, metrics prometheus.Registerer) *Front {
	f := &Front{config: config, turns: make(chan struct{}, config.MaxTurns), patience: max(Patience, 2*options.Timeout)}
	waits := prometheus.NewHistogram(prometheus.HistogramOpts{
		Name: "caesura_synthesizer_first_audio_seconds", Help: "The wait for a call's first audio.",
		Buckets: prometheus.ExponentialBuckets(0.025, 2, 11),
	})
	failures := prometheus.NewCounter(prometheus.CounterOpts{
		Name: "caesura_synthesizer_failures_total", Help: "Calls of the synthesizer that failed, even if a later try did not.",
	})
	metrics.MustRegister(waits, failures, prometheus.NewGaugeFunc(
		prometheus.GaugeOpts{Name: "caesura_speaking", Help: "Texts that are being spoken."},
		func() float64 { return float64(len(f.turns)) },
	))
	options.Observe = func(waited time.Duration, err error) {
		if err != nil {
			failures.Inc()
		} else {
			waits.Observe(waited.Seconds())
		}
	}
	f.Speaker = speech.New(s, options)
	return f
}

// SetEngine changes the engine for new turns.
func (f *Front) SetEngine(e *engine.Engine) {
	if f != nil {
		f.engine.Store(e)
	}
}

// Language is the one to list a voice under, if its own is not known.
func (f *Front) Language() string { return cmp.Or(speech.Tag(f.config.Defaults.Config.Language), "en") }

// Run lets a turn in, and gives speak the request to call Speak with. Its error is
// a status.
func (f *Front) Run(ctx context.Context, ask Ask, speak func(context.Context, speech.Request) error) error {
	if f == nil {
		return ErrNoSynthesizer
	}
	select {
	case f.turns <- struct{}{}:
	default:
		return status.Errorf(codes.ResourceExhausted, "the server is speaking its limit of %d texts: try again later", cap(f.turns))
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	// A call that is stuck in a write gives up its place too.
	leave := sync.OnceFunc(func() { <-f.turns })
	defer leave()
	stalled := time.AfterFunc(f.patience, func() { stop(errStalled); leave() })
	defer stalled.Stop()
	go func() {
		select {
		case <-f.config.Drain.Cutoff:
			stop(guard.ErrDraining)
		case <-ctx.Done():
		}
	}()
	request, err := f.config.Defaults.Prepare(ctx, f.engine.Load(), f.Speaker, ask)
	if err == nil {
		// Phrasing runs beside the sending, and so needs an account of its own.
		_, account := f.config.Budget.Open(ctx)
		defer account.EndSteps()
		request.Meter = meter(account, !request.WholeSentences)
		request.Moved = func() { stalled.Reset(f.patience) }
		err = speak(ctx, request)
	}
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return f.Status(err)
}

func meter(account *admission.Account, live bool) func(context.Context, int, int, func() error) error {
	return func(ctx context.Context, fresh, pending int, work func() error) error {
		if err := account.Work(ctx, admission.Backlog{Bytes: pending, Live: live}.PhrasingCost(fresh, 0), false); err != nil {
			return err
		}
		err := work()
		if account.Pause(0); err != nil {
			return err
		}
		return account.Keep(ctx, admission.Backlog{Bytes: pending + fresh, Live: live}.KeepingCost())
	}
}

// CheckText refuses a text, or a piece of one, that is too long to hold.
func CheckText(field, text string) error {
	if len(text) > MaxTextBytes {
		return fault.BadField(field, "longer than the limit of %d MiB: send it in parts", MaxTextBytes>>20)
	}
	return nil
}

// Status is fault.Status that knows of synthesizers.
func (f *Front) Status(err error) error {
	failure, ok := errors.AsType[*speech.Failure](err)
	if !ok {
		return fault.Status(err)
	}
	code := codes.Unavailable
	if refusal, ok := errors.AsType[*synthesizer.Refusal](err); ok && refusal.ByRequest {
		code = codes.InvalidArgument
	} else if errors.Is(err, speech.ErrSlow) {
		code = codes.DeadlineExceeded
	}
	logged := failure.Err.Error()
	if _, network := errors.AsType[*net.OpError](err); !network && !f.config.LogText {
		logged, _, _ = strings.Cut(logged, ": ") // The synthesizer's own words follow, and may quote the text.
	}
	return &SynthesizerError{status.New(code, fault.Sendable(failure.Error())), "synthesizer " + failure.Synthesizer + ": " + logged}
}

// SynthesizerError tells the caller more than it tells the log.
type SynthesizerError struct {
	status *status.Status
	logged string
}

func (e *SynthesizerError) Error() string { return e.logged }

// GRPCStatus makes the error a status.
func (e *SynthesizerError) GRPCStatus() *status.Status { return e.status }
