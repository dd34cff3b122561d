// Package languages is the table of languages.
package languages

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/de"
	"github.com/caesura-tts/caesura/engine/internal/lang/declared"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/lang/und"
)

// All lists the languages that have models, the default first.
var All = func() []*lang.Language {
	all := []*lang.Language{en.Language, de.Language}
	for _, d := range declared.Shipped {
		all = append(all, d.Language())
	}
	return all
}()

// Resolve returns the language of a tag such as "de" or "en-GB", or the fallback
// for a well-formed tag of another language. The empty tag is the default language.
func Resolve(tag string) (*lang.Language, error) {
	if tag == "" {
		return All[0], nil
	}
	primary, language := PrimarySubtag(tag), und.Language
	if i := slices.IndexFunc(All, func(l *lang.Language) bool { return primary == l.Code || slices.Contains(l.Aliases, primary) }); i >= 0 {
		language = All[i]
	}
	// English and German take anything after their code, as in "en_US.UTF-8".
	if checked := language.Fallback || language.Declared && tag != primary; checked && !wellFormed(strings.Map(foldTagCharacter, tag)) {
		return nil, fmt.Errorf("%.40q is not a language tag: give one such as en, de or pt-BR", tag)
	}
	return language, nil
}

// unshipped holds a language for each code that users have trained or loaded a
// model for. Codes have at most three letters, which bounds it.
var unshipped sync.Map

// Find is Resolve for work that the fallback cannot do: a language that Caesura
// does not ship gets the plainest declaration.
func Find(tag string) (*lang.Language, error) {
	language, err := Resolve(tag)
	if err != nil || !language.Fallback {
		return language, err
	}
	code := PrimarySubtag(tag)
	if len(code) < 2 || code == und.Language.Code {
		return nil, fmt.Errorf("%.40q names no language: give a tag such as en, fi or pt-BR", tag)
	}
	found, ok := unshipped.Load(code)
	if !ok {
		code = strings.Clone(code)
		found, _ = unshipped.LoadOrStore(code, declared.Declaration{Code: code, Name: code}.Language())
	}
	return found.(*lang.Language), nil
}

// PrimarySubtag is the code of a tag's language, such as "pt" for "pt-BR".
func PrimarySubtag(tag string) string {
	primary, _, _ := strings.Cut(strings.Map(foldTagCharacter, tag), "-")
	return primary
}

// Offering lists the codes of the languages in which a method works.
func Offering(methodID string) []string {
	var codes []string
	for _, l := range All {
		if l.Offers(methodID) {
			codes = append(codes, l.Code)
		}
	}
	return codes
}
