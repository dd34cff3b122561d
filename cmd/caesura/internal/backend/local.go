package backend

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/feed"
	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
)

// isModelFile tells the two meanings of --model apart.
func isModelFile(model string) bool {
	if info, err := os.Stat(model); err == nil && !info.IsDir() {
		return true
	}
	return model != "" && filepath.Base(model) != model || filepath.Ext(model) == ".model"
}

// OpenModel returns an engine that has the model. For a name, the description
// holds that name alone.
func OpenModel(model string) (*engine.Engine, engine.ModelInfo, error) {
	if !isModelFile(model) {
		e, err := engine.New()
		return e, engine.ModelInfo{Name: model}, err
	}
	loaded, err := engine.LoadModel(model)
	if err != nil {
		return nil, engine.ModelInfo{}, err
	}
	e, err := engine.New(loaded)
	return e, loaded.Info(), err
}

// local is the backend in this process.
type local struct {
	engine    *engine.Engine
	idleFlush time.Duration
}

func (l local) Text(ctx context.Context, config engine.Config, text io.Reader, emit func(engine.Phrasing) error) error {
	phraser, err := l.engine.Phraser(config)
	if err != nil {
		return err
	}
	stream := phraser.Stream()
	emitAll := func(phrasings []engine.Phrasing, fault error) error {
		for _, p := range phrasings {
			if err := emit(p); err != nil {
				return err
			}
		}
		return fault
	}
	write := func(piece string) error { return emitAll(stream.Write(ctx, piece)) }
	flushed := func(phrasings []engine.Phrasing, rest engine.Span, fault error) error {
		if fault == nil {
			phrasings = append(phrasings, leftOver(rest, stream.Skipped())...)
		}
		return emitAll(phrasings, fault)
	}
	if err := feed.Copy(ctx, text, l.idleFlush, write, func() error { return flushed(stream.FlushIdle(ctx)) }); err != nil {
		return err
	}
	return flushed(stream.Flush(ctx))
}

// leftOver gives what was skipped after the last word, if anything, as a phrasing with no words.
func leftOver(rest engine.Span, skipped []engine.Skipped) []engine.Phrasing {
	if len(skipped) == 0 {
		return nil
	}
	return []engine.Phrasing{{Span: rest, Skipped: skipped}}
}

func (l local) Sentence(ctx context.Context, config engine.Config, s engine.Sentence) (engine.Phrasing, error) {
	phraser, err := l.engine.Phraser(config)
	if err != nil {
		return engine.Phrasing{}, err
	}
	return phraser.Sentence(ctx, s)
}

// Score goes through the service, so that the limits are a server's.
func (l local) Score(ctx context.Context, request *caesurav1.ScoreParsesRequest) (*caesurav1.ScoreParsesResponse, error) {
	response, err := server.NewService(l.engine).ScoreParses(ctx, request)
	if err != nil {
		return nil, cmp.Or(refusal(err), errors.New(status.Convert(err).Message()))
	}
	return response, nil
}

func (l local) Models(context.Context) ([]engine.ModelInfo, error) { return l.engine.Models(), nil }

func (local) Close() error { return nil }
