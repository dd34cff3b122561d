//go:build !caesura_nomodels

package shipped

import (
	"io/fs"
	"path"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
)

// Model leaves the checksums to this test.
func TestEveryFileIsWholeAndUsedInPlace(t *testing.T) {
	paths, err := fs.Glob(files, "models/*.model")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %d models: %v", len(paths), err)
	}
	for _, name := range paths {
		if inPlace(path.Base(name)) == "" {
			t.Errorf("%s would be copied: run go generate ./engine/internal/model/shipped", name)
		}
		data, err := read(path.Base(name))
		if err == nil {
			_, err = modelfile.Decode(data)
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}
