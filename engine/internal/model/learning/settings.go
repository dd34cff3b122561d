package learning

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
)

// CorpusLanguage is the setting that lets one language's speech teach another's model.
var CorpusLanguage = Setting{Name: "corpus-lang", Help: "the language of the corpora, if it is not the model's"}

// CorpusLanguage reads the setting of that name.
func (l *Training) CorpusLanguage() (*lang.Language, error) {
	language, err := languages.Find(cmp.Or(l.Settings[CorpusLanguage.Name], l.Language.Code))
	if err != nil {
		return nil, fmt.Errorf("setting %s: %w", CorpusLanguage.Name, err)
	}
	if language != l.Language && (language.Declared || l.Language.Declared) {
		return nil, fmt.Errorf("setting %s: only English and German speech can teach each other's models", CorpusLanguage.Name)
	}
	return language, nil
}

// Count reads a setting that is a whole number from low to high.
func (l *Training) Count(name string, low, high int) (int, error) {
	n, err := strconv.Atoi(l.Settings[name])
	if err != nil || n < low || n > high {
		return 0, fmt.Errorf("setting %s is %.40q: give a whole number from %d to %d", name, l.Settings[name], low, high)
	}
	return n, nil
}
