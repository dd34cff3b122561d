package construct

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// after is the context that follows some words on a line.
func after(words string) *Context {
	c := &Context{Options: reading.Options{Language: en.Language, ForVoice: true}}
	c.LineStart, c.Begun = words == "", words != ""
	if c.Begun {
		last := strings.LastIndexByte(words, ' ')
		c.Before, c.Behind = chars.Last(words), Behind{Run: words[last+1:], Word: words[:max(last, 0)], Spaced: last >= 0}
	}
	return c
}

// Each case has a "^" at the place, and a "|" at the end of the construct.
var cases = map[string]Kind{
	"^##| Title": Heading, "^-| item": Bullet, "^>| so": Quote, "^1.| ## Go": ListNumber, "^```go|\n": Fence,
	"^* * *|\n": Skip, "^00:01.000 --> 00:02.000|\nHi": Skip, "^|09:00 --> 10:00 Tea\n": None, "^[a]: |https://a.example\n": Skip,
	"So ^**|bold** ": Opener, "So ^`|a` ": Backticks, "So ^[|a](b.md) ": LinkStart, "So ^|[1] for ": None, "Done.^[1][2]| So": Skip,
	"So ^&amp;| ": Text, `So ^\#| `: Text, "So ^$x^2$| ": Unit, "So ^|$5 or $6 ": None, "So ^[pause:1s]|": Pause, "So ^[pause:99s]|": Fault,
	"So ^<b>|a</b>": Skip, "Use ^<|b> for it. Then go": Text, "So ^<spell>A. B</spell>|": Unit, "So ^[laughs]| ": Tag,
	"^<speak>|Hi": DocumentStart, "^<think>|\nHm": Skip, "So ^👍🏽| ": Skip, "So ^<<slow: a, b>>|": Unit, "regu^\u00AD|lar": SoftHyphen,
}

func TestEachConstructIsFoundOnceEnoughHasCome(t *testing.T) {
	for marked, kind := range cases {
		behind, ahead, _ := strings.Cut(marked, "^")
		length, ahead := strings.IndexByte(ahead, '|'), strings.Replace(ahead, "|", "", 1)
		want := Find(after(behind), ahead, true)
		if want.Kind != kind || want.Len != length {
			t.Errorf("%q: got kind %d and length %d", marked, want.Kind, want.Len)
		}
		for end := range ahead {
			if end == 0 {
				continue
			}
			if got := Find(after(behind), ahead[:end], false); got.Kind != Undecided && (got.Kind != want.Kind || got.Len != want.Len) {
				t.Errorf("%q: %q is decided too soon", marked, ahead[:end])
			}
		}
	}
}

func TestLiteralTextHasNoConstruct(t *testing.T) {
	for marked := range cases {
		behind, ahead, _ := strings.Cut(strings.Replace(marked, "|", "", 1), "^")
		c := after(behind)
		if c.Format = reading.Literal; Find(c, ahead, true).Kind != None {
			t.Errorf("%q is taken for one", ahead)
		}
	}
}

func TestARegionEndsAtOnePlaceHoweverItComes(t *testing.T) {
	for marked, region := range map[string]Region{
		"a </scripts> </SCRIPT >|b":    {until: atEndTag, closer: "</script"},
		` a="x > y" b='">'>|b`:         {until: atTagEnd},
		`a_(b) "c) d")|)`:              {until: atTargetEnd, closer: ")", depth: 1},
		"a [b] c]|]":                   {until: atBracket, depth: 1},
		"a: b\n  - c\n---|\nd":         {until: atMatterEnd, closer: "---", last: '\n'},
		"a: b\n|It is no matter.\n---": {until: atMatterEnd, closer: "---", last: '\n'},
		"a\nb|\n \nc":                  {until: atBlankLine},
	} {
		text, read := strings.Replace(marked, "|", "", 1), 0
		for end, outcome := 1, Open; outcome == Open && end <= len(text); end++ {
			var n int
			n, outcome = region.Read(text[read:end], false)
			read += n
		}
		if read != strings.IndexByte(marked, '|') {
			t.Errorf("%q ends at %d", marked, read)
		}
	}
}
