package train

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/registry"
)

const defaultMethod = "default"

// Method describes a kind of model that can be trained.
type Method struct {
	ID          string
	Description string
	Languages   []string
	// Adapts says that the method can start from Job.From.
	Adapts   bool
	Settings []Setting
}

// Setting is a choice that a method offers.
type Setting struct {
	Name, Default, Help string
}

// Methods lists the methods that learn.
func Methods() []Method {
	var list []Method
	for _, m := range trainers {
		info := Method{ID: m.ID, Description: m.Description, Languages: languages.Offering(m.ID), Adapts: m.Adapts}
		for _, s := range m.Settings {
			info.Settings = append(info.Settings, Setting{s.Name, s.Default, s.Help})
		}
		list = append(list, info)
	}
	return list
}

func findMethod(id, languageCode string) (*learning.Trainer, *lang.Language, error) {
	m := findTrainer(id)
	if m == nil {
		var ids []string
		for _, m := range Methods() {
			ids = append(ids, m.ID)
		}
		fault := "is unknown"
		if registry.Find(id) != nil {
			fault = "is a set of rules and learns nothing"
		}
		return nil, nil, fmt.Errorf("method %q %s: use one of %s", id, fault, strings.Join(ids, ", "))
	}
	language, err := languages.Find(languageCode)
	if err != nil {
		return nil, nil, err
	}
	if !language.Offers(m.ID) {
		return nil, nil, fmt.Errorf("method %s does not know language %s: it knows %s",
			id, language.Code, strings.Join(languages.Offering(m.ID), ", "))
	}
	return m, language, nil
}

func resolveSettings(m *learning.Trainer, given map[string]string) (map[string]string, error) {
	settings := make(map[string]string, len(m.Settings))
	for _, s := range m.Settings {
		settings[s.Name] = s.Default
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if _, ok := settings[name]; !ok {
			known := strings.Join(slices.Sorted(maps.Keys(settings)), ", ")
			return nil, fmt.Errorf("method %s has no setting %q: it has %s", m.ID, name, cmp.Or(known, "none"))
		}
		settings[name] = given[name]
	}
	return settings, nil
}
