// Package und stands in for every language that has no folder of its own. Its
// name is the BCP 47 tag for an undetermined language.
package und

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/spoken"
)

// vowels are those of the Latin, Cyrillic and Greek scripts, without accents.
const vowels = "aeiouyæøœıəаеиоуыэюяієъαεηιουω"

// Language knows no function words, and only the signs and titles that many
// languages share.
var Language = &lang.Language{
	Code:      "und",
	Name:      "a language with no model",
	Fallback:  true,
	Class:     func(string) lang.Class { return lang.Content },
	TagClass:  func(string) (lang.Class, bool) { return lang.Content, false },
	Syllables: func(word string) int { return spoken.Estimate(word).Syllables },
	Pronounce: spoken.Estimate,
	Writing: &lang.Writing{Vowels: vowels, ListClosers: lang.NewWordSet("etc"), Roles: lang.IndexRoles(map[lang.Role]string{
		lang.Abbreviation | lang.Title: `dr dra drs dott prof profa mr mrs mme mlle mgr sr sra sres srta sig avv ing
			dhr mevr av avda ул им проф डॉ`,
		lang.Unit:      `% ‰ ° °c € $ £ ¥ ₽ mm cm km mg kg ml km/h kb mb gb kw kwh`,
		lang.Exclaimed: `yahoo`,
		lang.Label:     `§ № n° nº`,
	})},
}
