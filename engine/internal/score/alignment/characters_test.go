package alignment

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

func TestOtherScriptsAreAligned(t *testing.T) {
	for _, c := range []struct{ language, heard, want string }{
		{"zh", "我 们 吃 饭 | 奶 奶", "我们 吃饭， | 奶奶。"},
		{"zh", "我们吃 饭， | 奶奶来 了", "我们 吃饭 | 奶奶 来了"},
		{"zh", "他们 再家 | 吃饭", "她们 在家 | 吃饭"},
		{"zh", "用ＧＰＳ | 找路", "用 GPS | 找 路"},
		{"ja", "ここ で は | きもの を 脱いで ください", "ここでは、 | 着物を 脱いで ください。"},
		{"ja", "リンゴ | を 買う", "りんご | を 買う"},
		{"ar", "هيا نأكل | يا جدتي", "هَيّا نأكل، | يا جدتي"},
	} {
		s := sentence(t, c.language, c.want)
		indices, err := hear(c.heard).Indices(s)
		var got []string
		for i, index := range indices {
			if got = append(got, s.Words[i].Text); scoring.Intonational <= index && index < scoring.Final {
				got = append(got, "|")
			}
		}
		if err != nil || strings.Join(got, " ") != c.want {
			t.Errorf("%q: got %q, %v, want %q", c.heard, got, err, c.want)
		}
	}
}

func TestOtherWordsAreRefusedInAnyScript(t *testing.T) {
	for _, c := range []struct{ language, heard, text string }{
		{"zh", "今天 天气 很好", "我们 吃饭 奶奶"},
		{"ru", "добрый вечер друзья", "казнить нельзя помиловать"},
	} {
		if indices, err := hear(c.heard).Indices(sentence(t, c.language, c.text)); err == nil {
			t.Errorf("%q was aligned with %q: %v", c.heard, c.text, indices)
		}
	}
}

func TestCandidatesWithTheSameLettersShareTheirCuts(t *testing.T) {
	candidates, cuts := map[string]string{
		"下雨天 留客。": "下雨 天 留 客。", "下雨， 天留 客。": "下雨， 天 留 客。", "下雪天 留客": "下雪天 留客",
	}, Cuts{}
	tokens := func(spaced string) (tokens []text.Token) {
		for word := range strings.FieldsSeq(spaced) {
			tokens = append(tokens, text.Token{Text: word})
		}
		return tokens
	}
	for spaced := range candidates {
		cuts.Add(tokens(spaced))
	}
	for spaced, want := range candidates {
		var got []string
		for _, token := range cuts.Apply(tokens(spaced)) {
			got = append(got, token.Text)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %q", spaced, got, want)
		}
	}
}
