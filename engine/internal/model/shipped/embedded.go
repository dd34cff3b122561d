//go:build !caesura_nomodels

package shipped

import (
	"embed"
	"io/fs"
	"unsafe"

	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Embedded says that the build holds every model file.
const Embedded = true

// An embed.FS gives only copies, so the generated function inPlace embeds each
// file again as a string. The linker keeps one of the two. A file that is newer than
// that function still opens, as a copy.
//
//go:embed models
var files embed.FS

// Supply does nothing, since no file is missing.
func Supply(fs.FS) {}

func open(method, language string) (*modelv1.Model, error) {
	data, err := read(fileName(method, language))
	if err != nil {
		return nil, err
	}
	return modelfile.DecodeEmbedded(data)
}

func read(name string) ([]byte, error) {
	if data := inPlace(name); data != "" {
		return unsafe.Slice(unsafe.StringData(data), len(data)), nil
	}
	return files.ReadFile("models/" + name)
}
