// Package engine decides where speech should break, and which parse a speaker's
// breaks meant. It runs in process on embedded models and uses no network and
// no clock.
package engine

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/lang/und"
	"github.com/caesura-tts/caesura/engine/internal/model/registry"
	"github.com/caesura-tts/caesura/engine/internal/phrase/punctuation"
)

// DefaultModel is the name of the best model for each task and language.
const DefaultModel = "default"

// Engine is a fixed set of models. It is safe for concurrent use.
type Engine struct {
	models []*Model
}

// embedded is shared by all engines, so that each model is loaded at most once.
var embedded = sync.OnceValue(func() []*Model {
	var models []*Model
	for _, m := range registry.All {
		for _, language := range languages.All {
			if language.Offers(m.ID) {
				models = append(models, embeddedModel(m, language))
			}
		}
	}
	return models
})

// fallback phrases every language that has no model.
var fallback = sync.OnceValue(func() *Model { return embeddedModel(punctuation.Fallback, und.Language) })

// New returns an engine with the embedded models and the given ones. A given
// model replaces an embedded one with the same name, task and language.
func New(models ...*Model) (*Engine, error) {
	all := slices.Clone(embedded())
	for i, m := range models {
		if m == nil || m.method == nil {
			return nil, fmt.Errorf("model %d is empty: get one from LoadModel or ReadModel", i)
		}
		if slices.ContainsFunc(models[:i], m.clashes) {
			return nil, fmt.Errorf("two %s models are named %q: train one with another --name", m.language.Name, m.name)
		}
		all = append(slices.DeleteFunc(all, m.clashes), m)
	}
	return &Engine{models: all}, nil
}

// Models describes the engine's models, the embedded ones first. In a build that
// embeds none, it opens the file of each and leaves out those that are not supplied.
func (e *Engine) Models() []ModelInfo {
	infos := make([]ModelInfo, 0, len(e.models))
	for _, m := range e.models {
		if info, err := m.info(); err == nil {
			infos = append(infos, info.clone())
		}
	}
	return infos
}

func (e *Engine) find(task Task, languageCode, name string) (*Model, error) {
	resolve := languages.Resolve
	if task == ScoringTask {
		resolve = languages.Find
	}
	language, err := resolve(languageCode)
	if err != nil {
		return nil, badInput("language", "%v", err)
	}
	if name == "" {
		name = DefaultModel
	}
	if language.Fallback {
		if own := e.loadedFor(task, languageCode); own != nil {
			if language = own.language; name == DefaultModel && !slices.ContainsFunc(e.models, own.isDefaultBeside) {
				name = own.name
			}
		}
	}
	if language.Fallback {
		return findFallback(languageCode, name)
	}
	var offered []string
	for _, m := range e.models {
		if m.task() != task || m.language != language {
			continue
		}
		if m.name == name {
			return m, checkSupplied(language)
		}
		offered = append(offered, m.name)
	}
	if task == PhrasingTask && language.Declared && (name == punctuation.Method.ID || name == punctuation.Fallback.ID) {
		return embeddedModel(punctuation.Method, language), checkSupplied(language)
	}
	if len(offered) == 0 {
		return nil, badInput("language", "there is no %s model for %s", task, language.Name)
	}
	return nil, badInput("model", "there is no %s model named %.80q for %s: use one of %s",
		task, name, language.Name, strings.Join(offered, ", "))
}

// loadedFor finds a user's first model for a language that is not shipped.
func (e *Engine) loadedFor(task Task, tag string) *Model {
	code := languages.PrimarySubtag(tag)
	for _, m := range e.models {
		if m.language.Code == code && m.task() == task {
			return m
		}
	}
	return nil
}

func (m *Model) isDefaultBeside(other *Model) bool {
	return other.name == DefaultModel && other.language == m.language && other.task() == m.task()
}

func findFallback(languageCode, name string) (*Model, error) {
	if name != DefaultModel && name != punctuation.Method.ID && name != punctuation.Fallback.ID {
		return nil, badInput("model", "language %.40q has no model named %.80q: leave the model unset to break at punctuation",
			languageCode, name)
	}
	return fallback(), nil
}
