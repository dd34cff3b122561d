package phrase

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/render"
)

func TestNBestInMarksIsALineEach(t *testing.T) {
	var out bytes.Buffer
	o, err := newOutput(&out, io.Discard, render.Options{Format: render.Marks}, engine.Config{NBest: 2})
	if err != nil {
		t.Fatal(err)
	}
	err = o.write(engine.Phrasing{
		Words: []engine.Word{{Text: "Go"}, {Text: "on.", Break: engine.SentenceBreak}},
		Alternatives: []engine.Alternative{
			{Breaks: []engine.Break{engine.NoBreak, engine.SentenceBreak}, LogProbability: -0.25},
			{Breaks: []engine.Break{engine.MinorBreak, engine.SentenceBreak}, LogProbability: -2},
		},
	})
	if err = errors.Join(err, o.close()); err != nil || out.String() != "-0.250\tGo on.\n-2.000\tGo | on.\n\n" {
		t.Errorf("got %q and %v", &out, err)
	}
	if _, err := newOutput(&out, io.Discard, render.Options{Format: render.SSML}, engine.Config{NBest: 2}); err == nil {
		t.Error("SSML drops the alternatives in silence")
	}
}
