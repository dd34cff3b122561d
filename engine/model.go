package engine

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
	"github.com/caesura-tts/caesura/engine/internal/model/registry"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	"github.com/caesura-tts/caesura/engine/internal/phrase/punctuation"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/text/inputfile"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Task is what a model is for.
type Task string

// The tasks.
const (
	PhrasingTask Task = "phrasing"
	ScoringTask  Task = "scoring"
)

// ModelInfo describes a model.
type ModelInfo struct {
	Name        string
	Task        Task
	Language    string
	Description string
	// Abilities says what it can do beyond its task: "rate", "probabilities",
	// "n_best", "seed", "syllable_threshold", "correlation".
	Abilities []string
	// Sources is the data that it learned from, with licence and credit.
	Sources []string
	// Scores were measured when it was trained.
	Scores map[string]float64
	// Checksum is the SHA-256 of its parameters in hex, or empty for a model of
	// rules alone.
	Checksum string
}

// Model is a phrasing or scoring model for one language.
type Model struct {
	name     string
	method   *method.Method
	language *lang.Language
	// abilities are those of the method, less any that this model did not learn.
	abilities method.Abilities

	info    func() (ModelInfo, error)
	phraser func() (prosody.Phraser, error)
	scorer  func() (scoring.Scorer, error)
}

// LoadModel reads and checks a file written by caesura train.
func LoadModel(path string) (*Model, error) {
	data, err := inputfile.Read(path, modelfile.MaxBytes)
	if err != nil {
		return nil, fmt.Errorf("model: %w", err)
	}
	return ReadModel(path, data)
}

// ReadModel checks the contents of a model file. Errors call it by fileName.
func ReadModel(fileName string, data []byte) (*Model, error) {
	model, err := decodeModel(data)
	if err != nil {
		return nil, fmt.Errorf("model %s: %w", fileName, err)
	}
	return model, nil
}

// Info describes the model.
func (m *Model) Info() ModelInfo {
	info, _ := m.info() // A file that cannot be read is reported when it is used.
	return info.clone()
}

func decodeModel(data []byte) (*Model, error) {
	file, err := modelfile.Decode(data)
	if err != nil {
		return nil, err
	}
	how := registry.Find(file.GetMethod())
	if how == nil && len(languages.Offering(file.GetMethod())) > 0 {
		return nil, fmt.Errorf("a %s model neither phrases nor scores: it is used only when built in", file.GetMethod())
	}
	if how == nil {
		return nil, fmt.Errorf("this program has no method %.80q: upgrade Caesura", file.GetMethod())
	}
	language, err := languages.Find(file.GetLanguage())
	if err != nil {
		return nil, err
	}
	if !language.Offers(how.ID) {
		return nil, fmt.Errorf("method %s does not work in %s", how.ID, language.Name)
	}
	model := newModel(cmp.Or(file.GetName(), how.ID), how, language, func() (*modelv1.Model, error) { return file, nil })
	if model.task() == ScoringTask {
		_, err = model.scorer()
		return model, err
	}
	phraser, err := model.phraser()
	if accenter, ok := phraser.(prosody.Accenter); ok && err == nil && !accenter.HasAccents() {
		model.abilities &^= method.Accents
	}
	return model, err
}

func embeddedModel(how *method.Method, language *lang.Language) *Model {
	name := cmp.Or(how.Name, how.ID)
	if how == punctuation.Method && language.Declared {
		how = punctuation.Fallback // it knows every script, and takes a rate
	}
	return newModel(name, how, language, func() (*modelv1.Model, error) {
		if !how.Learned {
			return &modelv1.Model{}, nil
		}
		return shipped.Model(how.ID, language.Code)
	})
}

// newModel defers all reading, so that a model costs nothing until it is used.
func newModel(name string, how *method.Method, language *lang.Language, read func() (*modelv1.Model, error)) *Model {
	m := &Model{name: name, method: how, language: language, abilities: how.Abilities}
	m.phraser = loadOnce(how.LoadPhraser, language, read)
	m.scorer = loadOnce(how.LoadScorer, language, read)
	m.info = shipped.Keep(func() (ModelInfo, error) {
		file, err := read()
		return m.describe(file), err
	})
	return m
}

func loadOnce[T any](
	load func(*lang.Language, []byte) (T, error), language *lang.Language, read func() (*modelv1.Model, error),
) func() (T, error) {
	return shipped.Keep(func() (loaded T, err error) {
		file, err := read()
		if err != nil {
			return loaded, err
		}
		return load(language, file.GetParameters())
	})
}

func (m *Model) task() Task {
	if m.method.LoadScorer != nil {
		return ScoringTask
	}
	return PhrasingTask
}

func (m *Model) can(ability method.Abilities) bool { return m.abilities&ability != 0 }

func (m *Model) clashes(other *Model) bool {
	return m.name == other.name && m.language == other.language && m.task() == other.task()
}

var abilityNames = []struct {
	ability method.Abilities
	name    string
}{
	{method.Rate, "rate"},
	{method.Probabilities, "probabilities"},
	{method.Alternatives, "n_best"},
	{method.Alternatives, "seed"},
	{method.SyllableThreshold, "syllable_threshold"},
	{method.Correlation, "correlation"},
	{method.Accents, "accents"},
}

func (m *Model) describe(file *modelv1.Model) ModelInfo {
	info := ModelInfo{
		Name: m.name, Task: m.task(), Language: m.language.Code,
		Description: m.method.Description, Scores: file.GetScores(),
	}
	for _, a := range abilityNames {
		if m.can(a.ability) {
			info.Abilities = append(info.Abilities, a.name)
		}
	}
	for _, source := range file.GetSources() {
		line := source.GetName()
		if source.GetCredit() != "" {
			line += ": " + source.GetCredit()
		}
		info.Sources = append(info.Sources, line)
	}
	if stated := file.GetParametersSha256(); stated != nil {
		info.Checksum = hex.EncodeToString(stated) // To hash them would bring every model into memory.
	} else if len(file.GetParameters()) > 0 {
		sum := sha256.Sum256(file.GetParameters())
		info.Checksum = hex.EncodeToString(sum[:])
	}
	return info
}

func (info ModelInfo) clone() ModelInfo {
	info.Abilities = slices.Clone(info.Abilities)
	info.Sources = slices.Clone(info.Sources)
	info.Scores = maps.Clone(info.Scores)
	return info
}
