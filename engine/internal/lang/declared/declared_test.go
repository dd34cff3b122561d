package declared_test

import (
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
)

func TestSyllablesAreCountedFromLetters(t *testing.T) {
	for code, words := range map[string]map[string]int{
		"es": {"ciudad": 2, "poeta": 3, "día": 2, "25": 4},
		"fr": {"tables": 1, "le": 1, "oiseau": 2, "année": 2},
		"tr": {"saat": 2, "ırmak": 2},
		"ru": {"поэзия": 4, "в": 1},
		"hi": {"नमस्ते": 3},
		"ar": {"المدرسة": 4},
		"ko": {"학교에": 3},
		"zh": {"图书馆": 3},
		"ja": {"学校": 4, "きょう": 2},
		"fi": {"talossa": 3},
	} {
		language, err := languages.Find(code)
		if err != nil {
			t.Fatal(err)
		}
		for word, want := range words {
			if got := language.Syllables(word); got != want {
				t.Errorf("%s %q: got %d syllables, want %d", code, word, got, want)
			}
		}
	}
}
