package text

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// example is a text and its transcript. An empty transcript is the text itself.
type example struct{ text, want string }

func check(t *testing.T, options Options, examples []example) {
	t.Helper()
	for _, e := range examples {
		if e.want == "" {
			e.want = e.text
		}
		if got := transcript(mustScan(t, options, e.text)); got != e.want {
			t.Errorf("%q\n got %s\nwant %s", e.text, got, e.want)
		}
	}
}

// checkMarked takes transcripts of plain prose, from which the text follows.
func checkMarked(t *testing.T, code string, transcripts ...string) {
	t.Helper()
	unmark := strings.NewReplacer(" // ", " ", "~", " ", "^", "")
	for _, want := range transcripts {
		check(t, optionsFor(code), []example{{unmark.Replace(want), want}})
	}
}

func TestRealText(t *testing.T) {
	data, err := os.ReadFile("testdata/real-text.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		var c realCase
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		tokens := mustScan(t, optionsFor(c.Lang), c.Text)
		if got := sentencesOf(tokens); !slices.Equal(got, c.Sentences) {
			t.Errorf("%s: got %q, want %q", c.Kind, got, c.Sentences)
		}
		for _, word := range c.BreakAfter {
			if !slices.ContainsFunc(tokens, func(k Token) bool { return k.Text == word && k.Constraint == prosody.Free }) {
				t.Errorf("%s: no break is possible after %q", c.Kind, word)
			}
		}
		for _, word := range c.NoBreakAfter {
			if !slices.ContainsFunc(tokens, func(k Token) bool { return k.Text == word && k.Constraint == prosody.Avoid }) {
				t.Errorf("%s: a break is possible after %q", c.Kind, word)
			}
		}
		if c.SameAs != "" {
			if got, want := transcript(tokens), transcript(mustScan(t, optionsFor(c.Lang), c.SameAs)); got != want {
				t.Errorf("%s: got %s, want %s", c.Kind, got, want)
			}
		}
	}
}

func TestEnglishSentences(t *testing.T) {
	checkMarked(t, "en",
		"Stop! // Who goes there?! // Nobody.",
		"We sail on Jan.~3. // Bring a coat.",
		"They sell rope, tar,~etc. // Prices vary.",
		"They sell rope, tar,~etc. and ship it.",
		"Use a knot, e.g. The Bowline.",
		"She left the U.K. // Nobody knew.",
		"The U.K.~Treasury objects.",
		"By 9~a.m. Dr.~Ito had gone. // He came at 4~p.m. // Dr.~Ito had not.",
		"Doors open at 7~p.m.~Friday.",
		"It is on Elm St. // We live near St.~Paul.",
		"It took 20~ms. // Ms.~Ito was glad.",
		"Try plan B. // Call me.",
		"So do I. // Tom does not.",
		"I said no. // See No.~5 and Fig.~2.",
		`"Why?" she asked. // "Because." // He left.`,
		"It sank (really!) Monday.",
		"It sank. […] // Divers came [...] later.",
		"Well... maybe. // Wait... // Look there. // Hmm… I see.",
		"it broke. // can you fix it? // thanks",
		"It broke. // iPhones do.",
		"Open notes.txt or Node.js or ASP.NET or fmt.Println(x) now.",
		"BRING PENS, ETC. // WE START IN THE U.S. AT NINE. // ASK DR.~ITO.",
		`"WHY?" SHE ASKED.`,
		"1)~Wash it // 2)~Dry it",
		"Do this: // 1.~Turn it to 2. // Then wait.",
		"2.1. Scope of the work",
		"How many? // 42. // That is all.",
	)
}

func TestAbbreviationsInsideASentence(t *testing.T) {
	for _, text := range []string{
		"Turn left at 42 N. Harbor Road.", "Ship it to 77 Mass. Ave. by noon.", "Hours are Tues.-Sat. 10 to 4.",
		"Add 2 pkg. Knorr soup mix.", "Quote inv. 20391 when you pay.", "Read Matt. 5:3 tonight.", "WE OPEN AT 8 A.M. TOMORROW.",
		"Shortly after 6 p.m. Dr. Rao left.", "The temp. is low.", "The board is 12 in. wide.",
	} {
		if got := sentencesOf(mustScan(t, optionsFor("en"), text)); len(got) != 1 {
			t.Errorf("got %q", got)
		}
	}
}

func TestACapitalAloneEndsNoTitle(t *testing.T) {
	checkMarked(t, "en",
		"We watched How I Met Your Mother.",
		"Import and Export Controls: none",
		"Her Later Years",
		"Count = Total volume / Volume of one",
	)
}

func TestGermanSentences(t *testing.T) {
	checkMarked(t, "de",
		"Am 3.~Mai~2021 kam Prof.~Dr.~Weber. // Er blieb.",
		"Sie wurde 30. // Das war schön.",
		"Wir kaufen Obst, z.~B.~Äpfel, Birnen usw. // Dann gehen wir.",
		"Es kostet ca.~5~Mio.~Euro bzw. etwas mehr.",
		"Er wohnt in der Hauptstr.~5 in 10115~Berlin.",
		"Im 19.~Jahrhundert war es 8~Uhr.",
		"»Wohin?« fragte sie. // „Heim.“ // Er ging.",
		"Der Ein-~und Ausgang ist zu.",
	)
}

func TestBoundWords(t *testing.T) {
	checkMarked(t, "en",
		"On March~3,~2024 we met J.~R.~Okafor and Mrs.~Lind.",
		"It was the 3rd~of~May~1999.",
		"Add 2~1/2~cups and 5~% or $3~million.",
		"Call +1~(555)~010~9999 from 221B~Baker~Street, Salem, OR~97301.",
		"IT TOOK PLACE ON ELM~STREET AT NINE~A.M.",
		"In 2011 Smith read page~12 twice.",
	)
}

func TestWordsWithoutSpaces(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"The key—not it--opens...slowly", "The key—^not it--^opens...^slowly"},
		{`He said—"never"—and left`, `He said—^"never"—^and left`},
		{"Use --force on the Oslo–Bergen line in 1990–95", ""},
		{"See https://a.example/x--y...Z.Then now", ""},
		{"Done!Next one.It works", "Done! // Next one. // It works"},
		{"你好，世界。今天很好！“是的。”他说", "你~好， ‖ 世~界。 // 今~天~很~好！ // “是~的。” // 他~说"},
		{"你好,世界", "你~好, ‖ 世~界"},
		{"Привет, мир. Как дела?", "Привет, ‖ мир. // Как дела?"},
		{"यह ठीक है। हम चलें", "यह ठीक है। // हम चलें"},
	})
}

func TestLonePunctuationJoinsAWord(t *testing.T) {
	for text, want := range map[string][]string{
		"wait - no":        {"wait -", "no"},
		"a ( b ) c":        {"a", "( b )", "c"},
		`say " hi " now`:   {"say", `" hi "`, "now"},
		"« Oui » , ok ?":   {"« Oui » ,", "ok ?"},
		"... and so . . .": {"... and", "so . . ."},
		"2 * 3 < 7 & so":   {"2", "*", "3", "<", "7", "&", "so"},
		"?!":               {"?!"},
		"open (":           {"open ("},
	} {
		var got []string
		for _, token := range mustScan(t, optionsFor("en"), text) {
			got = append(got, token.Text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestLines(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"Shopping\nGreen tea\nRye bread", "Shopping // Green tea // Rye bread"},
		{"Last page\n2 pens", "Last page // 2 pens"},
		{"\x1b[1;32mGreen\x1b[0m, red\x1bblue", "Green, red blue"},
		{"eggs\nmilk\nbread", "eggs ‖ milk ‖ bread"},
		{"We walked along the river until we reached\nLondon and\nI slept.", "We walked along the river until we reached London and I slept."},
		{"The old keeper of the light was nearly\n80. He slept.", "The old keeper of the light was nearly 80. // He slept."},
		{"Notes from the long planning meeting today\nWe agreed.", "Notes from the long planning meeting today // We agreed."},
		{"\uFEFFOne\r\n\r\ntwo\u00A0more\rand\x00so\u2029on\u200B.\u200B\n\n", "One ¶ two more and so ¶ on\u200B."},
	})
	lines, one := optionsFor("en"), optionsFor("en")
	lines.Lines, one.OneSentence = true, true
	check(t, lines, []example{{"One. Two\nand the\n\n...\n- end", "One. Two // and the // ... // end"}})
	check(t, one, []example{{"One. Two\n\n- three", "One. Two ‖ three"}})
}

func TestMarkdown(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"# Title #\ntext\n\n---\nMore\n===\nend", "Title ¶ text ¶ More ¶ end"},
		{"Do:\n1. **Mix** it\n2. Bake\n   it well\n   - [x] hot\n   - [ ] long\nEnjoy", "Do: // 1.~Mix it // 2.~Bake it well // hot // long // Enjoy"},
		{"• one\n•two", "one // two"},
		{"A *b c*, __d__ ~~e~~ ***fit***. (**G**) un**fair**ly **h *i***", "A b c, d e fit. // (G) unfairly h i"},
		{"x*y, 2 ** n and snake_case_name, _max_size, *.txt, A* or f*** at ~5", ""},
		{"it—*not* this—_ever_", "it—^not this—^ever"},
		{"**Name:** Ada King of the long line of Kings\n**Age:** 36", "Name: ‖ Ada King of the long line of Kings // Age: ‖ 36"},
		{"Run `a_b *c* x.Then` now, don`t \\*wait\\*", "Run a_b~*c*~x.Then now, don`t *wait*"},
		{"Try:\n```go\n// add\nx := a[i] * 2\n}\n```\nDone", "Try: ¶ add // x := a[i] * 2 ¶ Done"},
		{`See [the long set of notes](https://a.example/(b) "A title"), ![a cat](c.png) or <https://b.example>.`, "See the long set of notes, a cat or https://b.example."},
		{"Read [this][my-ref] now[^1].\n\n[ref]: https://a.example\n[^1]: A note", "Read this now. ¶ A note"},
		{"He [the old harbour pilot] said [sic] so [1][2] in a[i][j]", ""},
		{"Quote\n> be kind to the\n> crew\n>\n> Always", "Quote // be kind to the crew ¶ Always"},
		{"| Name | Size |\n|:--|--:|\n| Big tent | two<br>men |\n|a|b|\nafter", "Name ‖ Size // Big tent ‖ two ‖ men // a ‖ b // after"},
		{"Name | Size\n--- | ---\nTent | two", "Name ‖ Size // Tent ‖ two"},
	})
}

func TestEmoji(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"Great job 🎉 We won 👍🏽!", "Great job // We won!"},
		{"I ❤️ Oslo and 👨‍👩‍👧 good🇳🇴food ➡️ here", "I Oslo and good food here"},
		{"✅ Tents are packed and loaded on the truck\n❌ Stoves", "Tents are packed and loaded on the truck // Stoves"},
		{"1️⃣ First step\n2️⃣ Second step", "1 ¦ First step // 2 ¦ Second step"},
		{"Brand™ © in C♯ → fine", ""},
	})
}

func TestPlainKeepsMarkup(t *testing.T) {
	options := optionsFor("en")
	options.Plain = true
	check(t, options, []example{
		{"## a **b** [c](d) | `e` 🎉 <br>", ""},
		{"It rose.[1] It fell. [2] <b>So</b> <think>hm</think>", "It rose.[1] // It fell. [2] // <b>So</b> <think>hm</think>"},
		{"A regu-\nlar <speed ratio=\"1.1\" /> one", `A regu-~lar <speed ratio="1.1" /> one`},
		{"List\n- one\n- two <break/> three", "List // - one // - two{400} ‖ three"},
	})
}

func TestTags(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{`a <break time="250ms"/> b<break time='1.5s' />c`, "a{250} ‖ b{1500} ‖ c"},
		{`a <BREAK strength="strong"></break> b <break strength="weak"/> c, <break strength="none"/> d`, "a{700} ‖ b ¦ c, ≠ d"},
		{"Go.\n\n<break time=“1s”/><break\ntime=2s> Now<break/>, ok <break time=\"1s\"/>", "Go.{3000} ¶ Now,{400} ‖ ok{1000}"},
		{`Dr. <break time="1s" strength="weak"/> Ito`, "Dr.{1000} ‖ Ito"},
		{`<break time="1s"/> Hello`, "Hello"},
		{`<?xml version="1.0"?> <speak version="1.1"><p><s>R&amp;D <emphasis>is</emphasis>, &lt;5</s>ok</p>x</speak>`, "R&D is, <5 // ok ¶ x"},
		{"a <break in the clouds> & <speak> </speak> <<breaker <break", ""},
	})
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"ok " + strings.Repeat("a", MaxWordBytes+1): "the word at byte 3 is longer than 8192 bytes",
		"\n\r\n\xFF":                  "line 3: byte 3 is not valid UTF-8",
		"ok \xE2\x80":                 "byte 3 is not valid UTF-8",
		`ok <break time="soon"/>`:     "at byte 3: time must be",
		`ok <break time="-1s"/>`:      "time must be",
		`ok <break time="61s"/>`:      "at most 60s",
		`ok <break strength="huge"/>`: "strength must be",
	} {
		if _, err := scanPieces(optionsFor("en"), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
}

func TestLongTextIsKept(t *testing.T) {
	for _, text := range []string{
		strings.Repeat("a", MaxWordBytes),
		strings.Repeat("今天很好，", 5000),
		strings.Repeat("好", 20000),
		"so" + strings.Repeat(" .", 20000),
		strings.Repeat("( ", 20000) + "so",
	} {
		tokens := mustScan(t, optionsFor("en"), text)
		if got := strings.Join(sentencesOf(tokens), " "); got != text {
			t.Errorf("%.20q: %d bytes came back as %d", text, len(text), len(got))
		}
		checkTokens(t, text, tokens)
	}
}

func TestOffsetsOutliveFlushAndDiscard(t *testing.T) {
	s := NewScanner(optionsFor("en"))
	tokens, _ := s.Write(nil, "one")
	tokens, _ = s.Flush(tokens)
	tokens, _ = s.Write(tokens, " lost <bre")
	s.Discard()
	tokens, _ = s.Write(tokens, "  two  ")
	tokens, err := s.Flush(tokens)
	want := []Token{{Text: "one", End: 3, EndsSentence: true}, {Text: "two", Start: 15, End: 18, EndsSentence: true}}
	if err != nil || !slices.Equal(tokens, want) {
		t.Errorf("got %+v, %v", tokens, err)
	}
}
