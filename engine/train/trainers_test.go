package train

import (
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/model/registry"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
)

func TestLanguagesListMethodsThatExistAndAreShipped(t *testing.T) {
	for _, language := range languages.All {
		for _, id := range language.Methods {
			m := knownMethod(id)
			if file, err := shipped.Model(id, language.Code); err == nil && registry.Find(id) != nil &&
				len(file.GetParameters()) > 64<<10 && file.GetParametersSha256() == nil {
				t.Errorf("%s in %s states no checksum, so listing it would read it whole: train it again", id, language.Name)
			}
			if m == nil {
				t.Errorf("%s lists %q, which is no method", language.Name, id)
			} else if _, err := shipped.Model(id, language.Code); (err == nil) != m.Learned {
				t.Errorf("%s in %s: only a method that learns has a shipped model; got %v", id, language.Name, err)
			}
		}
	}
	for _, m := range registry.All {
		if len(languages.Offering(m.ID)) == 0 {
			t.Errorf("no language lists %s", m.ID)
		}
	}
}
