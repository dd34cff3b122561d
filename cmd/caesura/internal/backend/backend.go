// Package backend gives a command the engine: in this process, or behind --server.
package backend

import (
	"context"
	"io"
	"time"

	"github.com/spf13/pflag"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// Backend is the engine in this process, or a server. Both give the same answers.
type Backend interface {
	// Text phrases running text, which may still be arriving, to its end. What
	// was answered before a fault is emitted first. What is skipped after the last
	// word of a turn comes as a phrasing with no words.
	Text(ctx context.Context, config engine.Config, text io.Reader, emit func(engine.Phrasing) error) error
	Sentence(ctx context.Context, config engine.Config, s engine.Sentence) (engine.Phrasing, error)
	// Score refuses a request with an *engine.InputError or a TooLargeError.
	Score(ctx context.Context, request *caesurav1.ScoreParsesRequest) (*caesurav1.ScoreParsesResponse, error)
	Models(ctx context.Context) ([]engine.ModelInfo, error)
	Close() error
}

// Flags choose a backend.
type Flags struct {
	remote remoteFlags
	// IdleFlush, unless 0, makes Text flush after that long with no input.
	IdleFlush time.Duration
	// FileLanguage is set by Open when the model is a file.
	FileLanguage string
}

// Register adds --server and the flags that go with it.
func (f *Flags) Register(flags *pflag.FlagSet) { f.remote.register(flags) }

// Open takes the value of --model and returns the name by which to ask for it.
func (f *Flags) Open(model string) (b Backend, name string, err error) {
	if !f.remote.unused() {
		r, err := f.remote.dial(model)
		if err != nil {
			return nil, "", err
		}
		r.idleFlush = f.IdleFlush
		return r, model, nil
	}
	e, chosen, err := OpenModel(model)
	f.FileLanguage = chosen.Language
	return local{e, f.IdleFlush}, chosen.Name, err
}
