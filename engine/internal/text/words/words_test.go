package words

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/lang/und"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/lex"
	"github.com/caesura-tts/caesura/engine/internal/text/markdown"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// log writes a "|" after a glued word, and a "¶" after one that was sent as the last of its sentence.
type log struct{ strings.Builder }

func (l *log) Join(word *Word, gap *Gap, _ *Word) {
	if word.Text != "" && !gap.Released {
		l.WriteString(word.Text + map[bool]string{true: " ", false: "|"}[gap.Space])
	}
}

func (l *log) End(word *Word, _ *Gap) { l.WriteString(word.Text + "¶") }
func (*log) Alone(*Word, *Gap)        {}
func (*log) Restart()                 {}

func (*log) EndsBefore(word *Word, _ rune) bool {
	return !word.Enclosed && chars.IsWideStop(chars.Last(word.Text))
}

// read gives the words that text settles, with no flush.
func read(t *testing.T, language *lang.Language, text string) string {
	t.Helper()
	var lexer lex.Lexer
	var blocks markdown.Stage
	var stage Stage
	var out log
	options := reading.Options{Language: language, ForVoice: true, Previews: true}
	stage.Start(options, &out)
	blocks.Start(options, &stage)
	lexer.Start(options, &blocks, lex.Position{})
	if err := lexer.Write(text); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestUnspacedTextIsCutIntoUnitsInAnyLanguage(t *testing.T) {
	for _, want := range []string{
		"今|天|用|iPhone|看|2024年|的|《红|楼|梦》。¶", "私は|東|京で|コーヒーを|飲みます。¶", "ありがとうご|ざいました。¶", "วันนี้|เราจะ|ไปทะ|เล。¶",
		"合|計で|１２，８００円，|です。¶", "「好。」|他|说。¶",
	} {
		for _, language := range []*lang.Language{und.Language, en.Language} {
			if got := read(t, language, strings.NewReplacer("|", "", "¶", "").Replace(want)); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
}

func TestALanguageCutsItsOwnWordsWithinThreeCharacters(t *testing.T) {
	var asked []string
	language := *und.Language
	language.StartsWord = func(before, after []rune) bool {
		asked = append(asked, string(before)+"|"+string(after))
		return strings.ContainsRune("今天很我去", after[0]) && string(before) != "今"
	}
	if got := read(t, &language, "今天**天气**很好。我们去公园"); got != "今天|天气|很好。¶" {
		t.Errorf("got %s", got)
	}
	if want := "今|天天气 今天|天气很 今天天|气很好 天天气|很好。 天气很|好。 我|们去公 我们|去公园"; strings.Join(asked, " ") != want {
		t.Errorf("it was asked %v", asked)
	}
}

func TestASkipIsJoinedOnlyToItsLike(t *testing.T) {
	var s skips
	at := func(start, end int) reading.Span { return reading.Span{Start: start, End: end} }
	s.add(at(0, 3), reading.Markup)
	s.add(at(4, 6), reading.Markup)
	s.add(at(6, 9), reading.Emoji)
	s.spoke = 14
	s.add(at(14, 16), reading.Emoji)
	s.add(at(12, 14), reading.Citation)
	want := []reading.Skip{{Span: at(0, 6)}, {Span: at(6, 9), Reason: reading.Emoji}, {Span: at(12, 14), Reason: reading.Citation}}
	if got := s.take(14); !slices.Equal(got, want) || len(s.list) != 1 {
		t.Errorf("got %v, and %v is left", got, s.list)
	}
}
