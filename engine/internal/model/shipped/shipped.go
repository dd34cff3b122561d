// Package shipped opens the project's model files, <method>-<language>.model.
// They are embedded, unless the build has the tag caesura_nomodels.
package shipped

import (
	"fmt"
	"sync"
	"sync/atomic"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

//go:generate go run ./generate

// Model decodes a method's file for a language. Callers keep what they build
// from it, so that a model costs nothing until it is needed. It must not be changed.
func Model(method, language string) (*modelv1.Model, error) {
	model, err := open(method, language)
	if err != nil {
		return nil, fmt.Errorf("model file %s: %w", fileName(method, language), err)
	}
	return model, nil
}

func fileName(method, language string) string { return method + "-" + language + ".model" }

// PerLanguage returns a function that builds a language's model on first use
// and keeps it.
func PerLanguage[M any, P interface {
	*M
	proto.Message
}, T any](method string, build func(P) (*T, error)) func(language string) (*T, error) {
	return keepEach(func(language string) (*T, error) {
		model, err := Model(method, language)
		if err != nil {
			return nil, err
		}
		parameters := P(new(M))
		if err := modelfile.UnmarshalSharing(model.GetParameters(), parameters); err != nil {
			return nil, fmt.Errorf("model file %s: %w", fileName(method, language), err)
		}
		return build(parameters)
	})
}

// Keep is sync.OnceValues, except that it tries again after a failure: a file
// that was absent may have been supplied since.
func Keep[T any](load func() (T, error)) func() (T, error) {
	var kept atomic.Pointer[T]
	var loading sync.Mutex
	return func() (T, error) {
		if value := kept.Load(); value != nil {
			return *value, nil
		}
		loading.Lock()
		defer loading.Unlock()
		if value := kept.Load(); value != nil {
			return *value, nil
		}
		value, err := load()
		if err == nil {
			kept.Store(&value)
		}
		return value, err
	}
}

// keepEach is Keep for each key.
func keepEach[K comparable, T any](load func(K) (T, error)) func(K) (T, error) {
	var loaders sync.Map
	return func(key K) (T, error) {
		loader, ok := loaders.Load(key)
		if !ok {
			loader, _ = loaders.LoadOrStore(key, Keep(func() (T, error) { return load(key) }))
		}
		return loader.(func() (T, error))()
	}
}
