//go:build caesura_nomodels

package shipped

import (
	"fmt"
	"io"
	"io/fs"
	"sync/atomic"

	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Embedded says that the build holds every model file.
const Embedded = false

var supplied atomic.Pointer[fs.FS]

// Supply says where the files are. Those that were read already are kept.
func Supply(files fs.FS) { supplied.Store(&files) }

type key struct{ method, language string }

var opened = keepEach(readSupplied)

func open(method, language string) (*modelv1.Model, error) { return opened(key{method, language}) }

func readSupplied(wanted key) (*modelv1.Model, error) {
	files := supplied.Load()
	if files == nil || *files == nil {
		return nil, fmt.Errorf("%w: this program was built without models, so give it to engine.SupplyModels", fs.ErrNotExist)
	}
	file, err := (*files).Open(fileName(wanted.method, wanted.language))
	if err != nil {
		return nil, fmt.Errorf("it is neither built in nor supplied: %w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, modelfile.MaxBytes+1))
	if err != nil {
		return nil, err
	}
	model, err := modelfile.Decode(data)
	if err != nil {
		return nil, err
	}
	if got := (key{model.GetMethod(), model.GetLanguage()}); got != wanted {
		return nil, fmt.Errorf("it holds method %.80q for language %.40q: give each file its own name", got.method, got.language)
	}
	return model, nil
}
