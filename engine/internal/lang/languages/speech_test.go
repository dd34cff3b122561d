package languages

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/de"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
)

func TestWordClasses(t *testing.T) {
	for language, words := range map[*lang.Language]map[string]lang.Class{
		en.Language: {
			"because": lang.Conjunction, "won't": lang.Auxiliary, "should've": lang.Auxiliary, "the": lang.Determiner,
			"of": lang.Preposition, "i'm": lang.Pronoun, "she'd": lang.Pronoun, "there's": lang.General,
			"not": lang.General, "dog": lang.Content, "dog's": lang.Content, "a's": lang.Content, "": lang.Content,
		},
		de.Language: {
			"weil": lang.Conjunction, "hat": lang.Auxiliary, "hat's": lang.Auxiliary, "den": lang.Determiner,
			"zum": lang.Preposition, "er": lang.Pronoun, "nicht": lang.General, "plan": lang.Content,
		},
	} {
		for word, want := range words {
			if got := language.Class(word); got != want {
				t.Errorf("%s: Class(%q) = %d, want %d", language.Code, word, got, want)
			}
		}
	}
}

func TestEachLanguageKnowsOnlyItsOwnTags(t *testing.T) {
	for _, c := range []struct {
		language *lang.Language
		tag      string
		class    lang.Class
		known    bool
	}{
		{en.Language, "MD", lang.Auxiliary, true},
		{en.Language, "NNS", lang.Content, true},
		{en.Language, "APPR", lang.Content, false},
		{de.Language, "APPR", lang.Preposition, true},
		{de.Language, "MD", lang.Content, false},
	} {
		if class, known := c.language.TagClass(c.tag); class != c.class || known != c.known {
			t.Errorf("%s: TagClass(%q) = %d, %t", c.language.Code, c.tag, class, known)
		}
	}
}

func TestOtherScriptsGetAnEstimate(t *testing.T) {
	for word, want := range map[string]int{
		"北京大学": 4, "きょうと": 3, "안녕하세요": 5, "спасибо": 3, "καλημέρα": 4, "नमस्ते": 3, "مرحبا": 3, "🙂": 1,
	} {
		for _, language := range []*lang.Language{en.Language, de.Language} {
			if got := language.Syllables(word); got != want {
				t.Errorf("%s: Syllables(%q) = %d, want %d", language.Code, word, got, want)
			}
		}
	}
}

func FuzzPronounce(f *testing.F) {
	for _, seed := range []string{
		"", "'", "\xff\xfe", "$", "$1,000.50m", "1.2.3", "0/0/00", "24:00:00", "999,999,999,999,999th", "a@b.c", "e\u0301",
		"ǆ's", "٣", strings.Repeat("9", 400), strings.Repeat("1-", 400), strings.Repeat("la", 400),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, word string) {
		for _, language := range All {
			p := language.Pronounce(word)
			if p.Stress < 1 || p.Stress > p.Syllables || p.Phones < p.Syllables {
				t.Errorf("%s: Pronounce(%q) = %+v", language.Code, word, p)
			}
			if again := language.Pronounce(word); again != p || language.Syllables(word) != p.Syllables {
				t.Errorf("%s: Pronounce(%q) = %+v, then %+v", language.Code, word, p, again)
			}
		}
	})
}

func BenchmarkSyllables(b *testing.B) {
	words := strings.Fields("the ferry left the harbour at 9:30 before the fog had lifted from the water")
	for i := 0; b.Loop(); i++ {
		en.Language.Syllables(words[i%len(words)])
	}
}
