package text

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/und"
)

func TestSentencesOfAnyLanguage(t *testing.T) {
	for _, want := range [][]string{
		{"M. Dupont et Mme. Roy sont là.", "Où est-il ?", "« Viens ! » dit-elle.", "Voir p. 5, etc. et la suite."},
		{"¿Qué hora es?", "¡Son las 3.30!", "La Sra. Díaz llegó...", "Bien."},
		{"Он живёт в г. Москве на ул. Мира.", "Это т. е. дом.", "Да."},
		{"Τι ώρα είναι;", "Δεν ξέρω."},
		{"Han kom den 3. maj i 2011.", "Det regnede; vi gik."},
		{"هل أنت بخير؟", "نعم.", "شكرا"},
		{"डॉ. राम आए।", "हम चलें"},
		{"안녕하세요.", "네.", "좋아요"},
		{"ሰላም ነው፧", "አዎ።", "እሺ"},
	} {
		if got := sentencesOf(mustScan(t, Options{Language: und.Language}, strings.Join(want, " "))); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	want := []string{"「行こう。」と彼は言った。", "今日は雨だ！", "你好，世界。"}
	if got := sentencesOf(mustScan(t, Options{Language: und.Language}, strings.Join(want, ""))); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
