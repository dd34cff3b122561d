//go:build caesura_nomodels

package engine_test

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/caesura-tts/caesura/engine"
)

func TestSuppliedModels(t *testing.T) {
	e, files := newEngine(t), fstest.MapFS{}
	supply := func(name, from string) {
		t.Helper()
		data, err := os.ReadFile("internal/model/shipped/models/" + from)
		if err != nil {
			t.Fatal(err)
		}
		files[name] = &fstest.MapFile{Data: data}
	}
	refused := func(config engine.Config, want string) error {
		t.Helper()
		_, err := e.Phraser(config)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Fatalf("got %v, want %q", err, want)
		}
		return err
	}
	listed := func(language string) bool {
		return slices.ContainsFunc(e.Models(), func(m engine.ModelInfo) bool {
			return m.Name == engine.DefaultModel && m.Task == engine.PhrasingTask && m.Language == language && m.Checksum != ""
		})
	}

	if err := refused(engine.Config{}, "SupplyModels"); !errors.Is(err, fs.ErrNotExist) || listed("en") {
		t.Errorf("with no files: got %v, and the list %v", err, e.Models())
	}
	engine.SupplyModels(files)
	supply("segmenter-en.model", "segmenter-en.model")
	if err := refused(engine.Config{Model: "punctuation"}, "pronunciation-en.model"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
	supply("pronunciation-en.model", "pronunciation-en.model")
	supply("identifier-en.model", "identifier-en.model")
	supply("default-en.model", "default-de.model")
	_ = refused(engine.Config{}, `for language "de"`)
	supply("default-en.model", "default-en.model")
	files["default-en.model"].Data[5000]++
	_ = refused(engine.Config{}, "damaged")

	supply("default-en.model", "default-en.model")
	p, err := e.Phraser(engine.Config{})
	if err != nil {
		t.Fatal(err)
	}
	phrasings, err := p.Text(t.Context(), "When Dr. Lee rang the bell, the children went home. It rained.")
	if err != nil || len(phrasings) != 2 || phrasings[0].Words[5].Break != engine.MajorBreak {
		t.Errorf("got %+v, %v", phrasings, err)
	}
	if !listed("en") || listed("de") {
		t.Errorf("the list is %v", e.Models())
	}
	_ = refused(engine.Config{Language: "de"}, "-de.model")
}
