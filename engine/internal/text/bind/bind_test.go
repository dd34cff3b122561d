package bind

import (
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/lang/und"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/sentences"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

func TestConstraint(t *testing.T) {
	cutting := *und.Language
	cutting.StartsWord = func(_, _ []rune) bool { return true }
	space := words.Gap{Space: true}
	for _, c := range []struct {
		language *lang.Language
		word     sentences.Settled
		want     prosody.Constraint
	}{
		{en.Language, sentences.Settled{Text: "Dr.", Next: "Ito", Gap: space, Open: true}, prosody.Avoid},
		{en.Language, sentences.Settled{Text: "Dr.", Next: "Ito", Gap: space, Boundary: reading.Major}, prosody.ForceMajor},
		{en.Language, sentences.Settled{Text: "so", Next: "we", Gap: space, Open: true}, prosody.Free},
		{en.Language, sentences.Settled{Text: "so,", Next: "we", Gap: words.Gap{Request: reading.Request{Made: true}}, Open: true}, prosody.Forbid},
		{en.Language, sentences.Settled{Text: "tar,", Next: "etc.", Gap: space, Open: true}, prosody.Avoid},
		{und.Language, sentences.Settled{Text: "今", Next: "天", Open: true}, prosody.Avoid},
		{und.Language, sentences.Settled{Text: "私は", Next: "東", Open: true}, prosody.Free},
		{&cutting, sentences.Settled{Text: "今天", Next: "很", Open: true}, prosody.Free},
	} {
		if got := Constraint(&reading.Options{Language: c.language, ForVoice: true}, &c.word); got != c.want {
			t.Errorf("%s %s: got %d", c.word.Text, c.word.Next, got)
		}
	}
}
