package sentences

import (
	"fmt"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/segment"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// log writes each word with the number of its boundary, if it has one.
type log struct{ words []string }

func (l *log) Settle(w *Settled) {
	l.words = append(l.words, strings.TrimSuffix(fmt.Sprint(w.Text, w.Boundary), "0"))
}
func (*log) Preview(string)         {}
func (*log) Bound(_, _ string) bool { return false }

func start(format reading.Format) (*Stage, *log) {
	var s Stage
	var out log
	s.Start(reading.Options{Language: en.Language, Format: format, ForVoice: true}, &out)
	return &s, &out
}

func TestBoundariesFollowFromWordsAndGaps(t *testing.T) {
	for _, c := range []struct {
		format     reading.Format
		text, want string
	}{
		{reading.Auto, "Ask Dr. Ito now. Go", "Ask Dr. Ito now.3 Go3"},
		{reading.Auto, `"Run!" Tom cried. "Go!" Tom ran.`, `"Run!" Tom cried.3 "Go!"3 Tom ran.3`},
		{reading.Auto, "eggs /milk /Mix", "eggs2 milk3 Mix3"},
		{reading.Chat, "eggs /milk, /tea", "eggs3 milk,2 tea3"},
	} {
		s, out := start(c.format)
		var held words.Word
		for field := range strings.FieldsSeq(c.text) {
			text, newLine := strings.CutPrefix(field, "/")
			gap, next := words.Gap{Space: true, NewLine: newLine}, words.Word{Text: text}
			if newLine {
				gap.Width = len(held.Text) + 1
			}
			s.Join(&held, &gap, &next)
			held = next
		}
		if s.End(&held, &words.Gap{}); strings.Join(out.words, " ") != c.want {
			t.Errorf("%s: got %v", c.text, out.words)
		}
	}
}

func TestWhatEndsASentenceAtOnce(t *testing.T) {
	s, _ := start(reading.Auto)
	for _, c := range []struct {
		word string
		next rune
		want bool
	}{
		{"calling.", 'G', true}, {"calling.", ' ', false}, {"calling.", 'g', false}, {"Dr.", 'I', false},
		{"Ready?", ' ', true}, {"Ready?", 0, false}, {"Yahoo!", ' ', false}, {"好。", 0, true},
	} {
		if s.EndsBefore(&words.Word{Text: c.word}, c.next) != c.want {
			t.Errorf("%s before %q: want %v", c.word, c.next, c.want)
		}
	}
}

func TestEachOfferedSegmenterLoads(t *testing.T) {
	for _, language := range languages.All {
		if language.Offers(segment.ID) && segmenterOf(language) == nil {
			t.Errorf("%s has no segmenter", language.Name)
		}
	}
}
