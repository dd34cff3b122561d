package languages_test

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
)

func TestResolve(t *testing.T) {
	for want, tags := range map[string][]string{
		"en":  {"", "en", "EN-gb", "en_US.UTF-8", "eng"},
		"de":  {"de", "de-CH-1996", "deu", "ger"},
		"pt":  {"pt_BR", "por"},
		"zh":  {"zh-Hant-TW", "zh-yue-HK", "cmn"},
		"es":  {"es-419"},
		"und": {"fi", "sl-rozaj", "th-u-nu-thai", "fi-x-a", "x-elvish", "und", "fil"},
	} {
		for _, tag := range tags {
			if got, err := languages.Resolve(tag); err != nil || got.Code != want {
				t.Errorf("%q: got %v, want %s", tag, err, want)
			}
		}
	}
}

func TestMalformedTagsAreRefused(t *testing.T) {
	for _, tag := range []string{
		"f", "french", "fr-", "-fr", "fr--FR", "fr FR", " fr", "fr\n", "12", "fr-FR-FR", "fr-u", "x", `fr"><x`, "日本", "\u212Ao",
		"fr" + strings.Repeat("-abcde", 30),
	} {
		if _, err := languages.Resolve(tag); err == nil || !strings.Contains(err.Error(), "is not a language tag") {
			t.Errorf("%q: got %v", tag, err)
		}
	}
}

func TestFindDeclaresALanguageThatIsNotShipped(t *testing.T) {
	finnish, err := languages.Find("fi-FI")
	if again, _ := languages.Find("FI"); err != nil || finnish.Code != "fi" || finnish.Fallback || !finnish.Offers("default") || again != finnish {
		t.Errorf("got %+v, %v", finnish, err)
	}
	for _, tag := range []string{"und", "x-private"} {
		if _, err := languages.Find(tag); err == nil || !strings.Contains(err.Error(), "names no language") {
			t.Errorf("%s: got %v", tag, err)
		}
	}
}
