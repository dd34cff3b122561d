package wanghirschbergtrain

import (
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/phrase/questions/questionstest"
)

func TestLearnsAStyleWithAndWithoutSyntax(t *testing.T) {
	for _, questions := range []string{"1-8", "1-13"} {
		p := questionstest.Train(t, Trainer, questionstest.Training(Trainer, questionstest.Style, map[string]string{"questions": questions}))
		questionstest.Expect(t, p, "The young cook looked | into the oven, || and the guests sat | at the table.")
		questionstest.Expect(t, p, "Yes.")
	}
}
