package train

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"

	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	"github.com/caesura-tts/caesura/engine/internal/text/inputfile"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// findBase returns the model to adapt, or nil if the job starts from nothing.
func findBase(job Job) (*modelv1.Model, error) {
	if job.From == "" {
		return nil, nil
	}
	if m := shippedMethod(job); m != nil {
		_, language, err := findMethod(m.ID, job.Language)
		if err != nil {
			return nil, err
		}
		return shipped.Model(m.ID, language.Code)
	}
	data, err := inputfile.Read(job.From, modelfile.MaxBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the model to adapt, %q, is neither a shipped model nor a file", job.From)
	}
	if err != nil {
		return nil, err
	}
	base, err := modelfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", job.From, err)
	}
	return base, nil
}

// shippedMethod asks the job's own method first, since a phraser and a scorer
// may share a name.
func shippedMethod(job Job) *method.Method {
	if m := knownMethod(job.Method); m != nil && cmp.Or(m.Name, m.ID) == job.From {
		return m
	}
	return knownMethod(job.From)
}

func checkBase(from string, base *modelv1.Model, m *learning.Trainer, language string) error {
	switch {
	case base == nil:
		return nil
	case !m.Adapts:
		return fmt.Errorf("method %s cannot adapt a model: train it afresh on all the data", m.ID)
	case base.GetMethod() != m.ID:
		return fmt.Errorf("%s was trained by method %s, so %s cannot adapt it", from, base.GetMethod(), m.ID)
	case base.GetLanguage() != language:
		return fmt.Errorf("%s is for language %s, not %s", from, base.GetLanguage(), language)
	}
	return nil
}
