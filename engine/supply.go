package engine

import (
	"fmt"
	"io/fs"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/registry"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
)

// SupplyModels gives a program that was built with the tag caesura_nomodels the
// model files that it wants, such as "default-de.model". It holds for all engines,
// and does nothing in a build that embeds every model.
//
// A file is opened when it is first needed, and is then kept. Work that needs an
// absent file fails with an error that names it and wraps the error of Open, and
// the next such work opens it again.
func SupplyModels(files fs.FS) { shipped.Supply(files) }

// checkSupplied opens the files that reading a language needs, since the code
// that uses them cannot fail.
func checkSupplied(language *lang.Language) error {
	if shipped.Embedded {
		return nil
	}
	for _, id := range language.Methods {
		// Only some methods ask for a tagger, a parser or the comma model, and they report its absence.
		if registry.Find(id) != nil || id == "tagger" || id == "parser" || id == "commas" {
			continue
		}
		if _, err := shipped.Model(id, language.Code); err != nil {
			return fmt.Errorf("%s: %w", language.Name, err)
		}
	}
	return nil
}
