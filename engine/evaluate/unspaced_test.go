package evaluate_test

import (
	"testing"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/evaluate"
)

func TestUnspacedRowsAreJoinedAndABreakInsideOneIsFalse(t *testing.T) {
	rows := []corpus.Word{
		{Text: "今天，", Break: corpus.Pause}, {Text: "我们，你们", Break: corpus.None}, {Text: "图书", Break: corpus.Pause}, {Text: "馆见。", Break: corpus.SentenceEnd},
	}
	c := &corpus.Corpus{Sentences: []corpus.Sentence{{Words: rows}}}
	e, err := engine.New()
	if err != nil {
		t.Fatal(err)
	}
	phraser, err := e.Phraser(engine.Config{Language: "zh", Model: "punctuation"})
	if err != nil {
		t.Fatal(err)
	}
	comparison, err := evaluate.Compare(t.Context(), c, []evaluate.Model{{Name: "punctuation", Phraser: phraser}}, evaluate.Options{Language: "zh"})
	if err != nil {
		t.Fatal(err)
	}
	if major := comparison.Reports[0].Major; major.Precision != 0.5 || major.Recall != 0.5 {
		t.Errorf("got %+v, want one of two breaks right and one of two pauses found", major)
	}
}
