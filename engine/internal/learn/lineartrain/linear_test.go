package lineartrain

import (
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
)

func TestEncodeAveragesScalesAndPrunes(t *testing.T) {
	l := NewLearner()
	l.Prefer([]linear.Feature{10}, 1, 2) // holds for all four steps
	l.Step()
	l.Step()
	l.Update([]linear.Feature{20}, 3, 1) // holds for two
	l.Step()
	for keep, want := range map[int]linear.Scores{3: {1: 127, 2: -127, 3: 64}, 2: {1: 127, 2: -127}} {
		table, err := linear.Decode(l.Encode(keep))
		if err != nil {
			t.Fatal(err)
		}
		var scores linear.Scores
		if table.Score(&scores, []linear.Feature{10, 20}); scores != want {
			t.Errorf("keeping %d: got %v, want %v", keep, scores[:4], want[:4])
		}
	}
}

func TestLearnerKeepsItsWeightsAsItGrows(t *testing.T) {
	l := NewLearner()
	features := make([]linear.Feature, 5000)
	for i := range features {
		features[i] = linear.Feature(linear.Join(1, uint32(i)))
	}
	l.Update(features, 4, 2)
	var scores linear.Scores
	if l.Score(&scores, append(features, 0, 1)); scores != (linear.Scores{4: 10000}) {
		t.Errorf("got %d, want 10000", scores[4])
	}
}
