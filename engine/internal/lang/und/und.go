// Package und stands in for every language that has no folder of its own. Its
// name is the BCP 47 tag for an undetermined language.
package und

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/spoken"
)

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
	Writing:   writing,
}
