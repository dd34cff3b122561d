package cuttertrain

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/lang/cutter"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func TestKnownWordsAreFoundInANewOrder(t *testing.T) {
	c := &corpus.Corpus{}
	for _, line := range []string{"我们 喜欢 图书馆", "老师 去 学校", "学校 有 图书馆", "老师 喜欢 我们", "图书馆 有 老师", "我们 去 图书馆"} {
		var s corpus.Sentence
		for word := range strings.FieldsSeq(line) {
			s.Words = append(s.Words, corpus.Word{Text: word})
		}
		c.Sentences = append(c.Sentences, s)
	}
	trained, err := train(t.Context(), &learning.Training{Corpora: []*corpus.Corpus{c}, Progress: func(string, int, int) {}})
	if err != nil {
		t.Fatal(err)
	}
	model, err := cutter.New(trained.Parameters.(*modelv1.CutterParameters))
	if err != nil {
		t.Fatal(err)
	}
	text := []rune("我们喜欢学校")
	var starts []int
	for i := 1; i < len(text); i++ {
		if model.StartsWord(text[:i], text[i:]) {
			starts = append(starts, i)
		}
	}
	if want := []int{2, 4}; !slices.Equal(starts, want) {
		t.Errorf("words start at %v, want %v", starts, want)
	}
}

func TestSpacedTextIsRefused(t *testing.T) {
	c := &corpus.Corpus{Sentences: []corpus.Sentence{{Words: []corpus.Word{{Text: "two"}, {Text: "words"}}}}}
	if _, err := train(t.Context(), &learning.Training{Corpora: []*corpus.Corpus{c}}); err == nil || !strings.Contains(err.Error(), "no spaces") {
		t.Errorf("got %v", err)
	}
}
