package render_test

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/render"
)

func TestSetPausesAreWrittenEvenAtPunctuation(t *testing.T) {
	e, err := engine.New()
	if err != nil {
		t.Fatal(err)
	}
	ssml := render.Options{Format: render.SSML}
	for _, c := range []struct {
		options    render.Options
		text, want string
	}{
		{ssml, "Yes, it sank. We swam.\n\nSo", `<s>Yes,<break time="0ms"/> it sank.<break time="500ms"/></s>
<s>We swam.<break time="650ms"/></s>`},
		{ssml, `Yes, <break time="1s"/> <sub alias="it">I.T.</sub>, sank`, `Yes,<break time="1000ms"/> <sub alias="it">I.T.</sub>,<break time="0ms"/> sank`},
		{ssml, `<speak><s>It sank.</s> <s>We swam.<break time="1s"/></s></speak>`, `<s>It sank.<break time="500ms"/></s> <s>We swam.<break time="1s"/></s>`},
		{render.Options{Format: render.SSML, Vendor: render.ElevenLabs}, "Yes, it sank.", `Yes, it sank. <break time="0.5s" />`},
		{render.Options{Format: render.TimedChunks}, "Yes, it sank.", "0\tYes,\n500\tit sank.\n"},
	} {
		for _, live := range []*engine.Live{nil, {}} {
			p, err := e.Phraser(engine.Config{Model: "punctuation", Live: live, Pauses: engine.Pauses{PhraseMS: new(0), SentenceMS: new(500)}})
			if err != nil {
				t.Fatal(err)
			}
			phrasings, err := p.Text(t.Context(), c.text)
			if err != nil {
				t.Fatal(err)
			}
			var out strings.Builder
			w, err := render.New(&out, c.options)
			for i := 0; i < len(phrasings) && err == nil; i++ {
				err = w.Write(phrasings[i])
			}
			if err != nil || !strings.Contains(out.String(), c.want) {
				t.Errorf("%q, live %v: got %v and\n%s\nwant\n%s", c.text, live != nil, err, &out, c.want)
			}
		}
	}
}
