package text

import (
	"runtime"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// Each test here is a kind of fault that users of synthesizers report.

func reads(format reading.Format, skip string) Options {
	options := optionsFor("en")
	options.Format = format
	options.Choices, _ = reading.ParseChoices(skip)
	return options
}

// checkSpoken compares only what is said, with " / " between sentences. An empty want is the text itself.
func checkSpoken(t *testing.T, options Options, examples []example) {
	t.Helper()
	for _, e := range examples {
		tokens := mustScan(t, options, e.text)
		for i := range tokens {
			tokens[i].Text = taggedText(tokens[i])
		}
		got := strings.Join(sentencesOf(tokens), " / ")
		if e.want == "" {
			got, e.want = strings.ReplaceAll(got, " / ", " "), strings.Join(strings.Fields(e.text), " ")
		}
		if got != e.want {
			t.Errorf("%.200q\n got %.300s\nwant %.300s", e.text, got, e.want)
		}
		checkCuts(t, options, e.text, 7)
	}
}

// checkWords wants the texts back as words, with no tags among them.
func checkWords(t *testing.T, texts ...string) {
	t.Helper()
	for _, format := range []reading.Format{reading.Auto, reading.Chat} {
		for _, text := range texts {
			got := strings.Join(sentencesOf(mustScan(t, reads(format, ""), text)), " ")
			if want := strings.Join(strings.Fields(strings.ReplaceAll(text, "\n- ", " ")), " "); got != want {
				t.Errorf("%q came back as %q", text, got)
			}
		}
	}
}

func TestABracketedNumberIsSpoken(t *testing.T) {
	checkWords(t,
		"Press [1] for sales, [2] for support.", "Pick seat [12] or row [3].", "Choose one. [1] Sales [2] Support",
		"Dial [9][1][1] now.", "Read items[2]. Then call get[3] twice.",
		"Options: [1] tea, [2] coffee.", "请按[1]转人工，按【2】返回。", "Go to [Settings][Privacy] and tap it.",
		"Open [File][Save as] or [Menu][3].", "Say [Yes](recommended) to handlers[name](event).",
	)
	checkSpoken(t, reads(reading.Auto, ""), []example{{"Click [edit] or [source] to change it.", ""}})
	checkSpoken(t, reads(reading.Auto, "citations"), []example{{"It rose [1], [2]. See [3].", "It rose. / See [3]."}})
	checkSpoken(t, reads(reading.Auto, "-citations"), []example{{"It rose.[1] Whales² sing.", ""}})
}

func TestAMentionOfATagIsSpoken(t *testing.T) {
	checkWords(t,
		"HTML has three parts: <html>, <head>, and <body>. Each has a job.", "We ship to <address> at <time>.",
		"Common tags:\n- <script> loads JavaScript.\n- <p> Holds text.\n- <br> breaks a line.\n- <style>\nThat is all.",
		`R1 emits "<think>" first. It is hidden.`, "<think> tags hold thoughts.", "Use <b> for bold and <br> to break.",
		"Put it between <think> and </think> or in <b>...</b> tags.", "Start with <div> and end with </div>.",
		"Never paste <script>alert(1) into it. Ever.", "Dear <name>, your <code> is due on <date>.",
		"Wrap it in <spell> to spell it. Add a <break> tag.", "<style> sets the look. <title> names the page.",
		"Comments start with <!-- and end with --> in HTML.", "It stops at <|im_end|> or at [THINK] marks.",
		"<!DOCTYPE html> comes first.", "<speak> is the root.", "<html> is the root. <head> comes next.",
		`Write <a href="x"> to link it.`, "使用<b>标签可以加粗。", "Go to /home/<user>/<data>/ now.", "Hello <address>", "Follow <link> <today> or <source>",
		"Tags: <h1>, <h2> (<h3>) or <table>!", "Your table is <table> and the time is <time>",
	)
}

func TestWhatNeverEndsSilencesNothing(t *testing.T) {
	checkWords(t,
		"<script>\nvar a. It is late.", "Hi.\n<!-- oops\nIt is late.", "Go.\n[Illustration: a hall\n\nIt is late.",
		`<a href="x. It is late.`, "Yes.\n<think>\nIt is late.", "Go.\n<svg>\nIt is late.",
	)
	checkSpoken(t, reads(reading.Auto, ""), []example{
		{"<think>\nIt is late.", ""},
		{"---\ntitle: none\nIt is late.", "title: none / It is late."},
		{"<html><head><title>Hi</title><body><p>The answer is four.</p>", "The answer is four."},
		{"<html><head><meta charset=utf-8><p>Four.", "Four."},
	})
	if got := mustScan(t, reads(reading.Chat, ""), "<think>\nIt was cut off. So"); len(got) > 0 {
		t.Errorf("a reply's unfinished thoughts are spoken: %+v", got)
	}
}

func TestALineIsNoFenceOrCueWithoutEvidence(t *testing.T) {
	checkWords(t, "Plan:\n09:00 --> 10:00 Standup\n10:00:00 --> 11:00:00\nBye.", "1\n9:00 --> 9:30\nTea", "WEBVTT is a format.",
		"What is 5 ➕ 3 ➖ 1 ✖ 2 ➗ 4 🟰 🔟?", "Play the A♠ or 10♥.")
	checkSpoken(t, reads(reading.Auto, ""), []example{
		{"Run this:\n```npm install```\nThen **restart** it.", "Run this: npm install / Then restart it."},
		{"```npm install left-pad\n```\nDone", "npm install left-pad / Done"},
		{"~~~ The End ~~~", "The End"},
		{"Go.\n~~~ Fin\n**Now**", "Go. / Fin / Now"},
		{"~~~python\nx = 1\n~~~\n**Done**", "x = 1 / Done"},
		{"````md\n```go\n*a*\n````\n*Done*", "```go / *a* / Done"},
		{"00:00:01,000 --> 00:00:03,000 Hello there.", "Hello there."},
		{"1\n00:00:01,000 --> 00:00:03,000\nNOTE the <gap>\n\nNOTE it well.", "NOTE the <gap> NOTE it well."},
		{"[a]: https://a.example is a good site", "is a good site"},
	})
}

func TestNoMarkdownIsSpoken(t *testing.T) {
	checkSpoken(t, reads(reading.Auto, ""), []example{
		{"| Day | Rain |\n|-|-|\n| Monday | none |", "Day Rain / Monday none"},
		{"| a | b |\n| - | - |\nc|d", "a b / c d"},
		{"a | b\n:-:|:-\nc | d", "a b / c d"},
		{"Q&amp;A, it&#39;s 5&nbsp;&euro; &hellip; &nosuch; `&amp;`", "Q&A, it's 5 € … &nosuch; &amp;"},
		{"**_Warning_**: _**wet**_, ***very*** *__wet__* ~~**dry**~~", "Warning: wet, very wet dry"},
		{`1986\. It cost \$5\! C:\dir\.git \# \- \<b\>`, `1986. / It cost $5! / C:\dir\.git # - <b>`},
		{"1. ## Pack the tent\nKeep it dry.\n2) > Check\n- ### Go", "1. Pack the tent / Keep it dry. / 2) Check / Go"},
		{"请看[安装说明](./docs/setup.md)再开始。", "请看安装说明再开始。"},
		{"これは**「大事」**な点です。**重要。**次は`ls`です", "これは「大事」な点です。 / 重要。 / 次はlsです"},
		{"请*注意*。这是__重点__，~~不对~~。说：**hello world**好", "请注意。 / 这是重点，不对。 / 说：hello world好"},
		{"##标题\n看![图](a.png)吧", "标题 / 看图吧"},
		{"[![Build](https://a.example/b.svg)](https://a.example) is *(mostly)* **\"fine\"**.", `Build is (mostly) "fine".`},
	})
}

func TestADroppedThingHasNoLimit(t *testing.T) {
	long, wordy := strings.Repeat("iVBORw0K", 9000), strings.Repeat("some words. More ", 4200)
	for _, e := range []example{
		{"Sales rose. ![Sales](data:image/png;base64," + long + ") Costs fell.", "Sales rose. / Sales / Costs fell."},
		{"See [the map](https://a.example/?q=" + long + ` "A title") first.`, "See the map first."},
		{"See it.\n\n[image1]: <data:image/png;base64," + long + ">\n\nDone.", "See it. / Done."},
		{`<p>See <a href="https://a.example/?q=` + long + `">the map</a> first.</p>`, "See the map first."},
		{`See <img alt="a > b" src='data:image/png;base64,` + long + `'> it.`, "See it."},
		{"Go to https://a.example/" + long + " now.", "Go to now."},
		{"<think>" + wordy + "</think>Yes.", "Yes."},
		{"<!-- " + wordy + " -->\nYes.", "Yes."},
		{"<style>\n" + wordy + "</style >Yes.", "Yes."},
		{`<details type="tool_calls" done="true" result="` + wordy + `">` + "\n<summary>Tool</summary>\n</details>\nYes.", "Yes."},
		{"---\ntitle: " + wordy + "\n---\nYes.", "Yes."},
		{"[Sidenote: " + wordy + "]\nYes.", "Yes."},
		{`<speak>Go <audio src="data:audio/wav;base64,` + long + `"/> on.</speak>`, "Go on."},
	} {
		for _, size := range []int{len(e.text), 1000} {
			tokens, err := scanPieces(reads(reading.Auto, ""), cutEvery(e.text, size)...)
			if got := strings.Join(sentencesOf(tokens), " / "); err != nil || got != e.want {
				t.Errorf("%.60q: got %.100q, %v", e.text, got, err)
			}
		}
	}
}

func TestADroppedThingTakesNoMemory(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	for opening, unit := range map[string]string{"![a](data:": "iVBO", "<think>": "so. ", `<img src="`: "iVBO", "https://": "abcd", "<p>": "<b><!----></b>"} {
		s, piece := NewScanner(optionsFor("en")), strings.Repeat(unit, 1024)
		_, err := s.Write(nil, opening)
		before := heap()
		for written := 0; written < 2<<20 && err == nil; written += len(piece) {
			_, err = s.Write(nil, piece)
		}
		if grown := heap() - before; err != nil || grown > 256<<10 {
			t.Errorf("%q: %d bytes are held, %v", opening, grown, err)
		}
		runtime.KeepAlive(s)
	}
}

func TestAnEBookIsReadAsItsText(t *testing.T) {
	for _, format := range []reading.Format{reading.Auto, reading.HTML} {
		checkSpoken(t, reads(format, ""), []example{
			{"<p>She went in.</p>[Illustration: The [old] hall]\n\n[Sidenote: A fall]\n[Illustration]<p>It was [Pg 12] dark.</p>", "She went in. / It was dark."},
			{"<p>朝の<ruby>港<rt>みなと</rt></ruby>は<ruby><rb>静</rb><rp>（</rp><rt>しず<rp>）</rp></ruby>かだ。</p>", "朝の港は静かだ。"},
			{`<p>It shut.<a epub:type="noteref" href="#n3">3</a> It froze<sup><a href="#n1">1</a></sup> and<a role="doc-noteref">*</a> fell.</p>`, "It shut. / It froze and fell."},
			{`<p>We went <span epub:type="pagebreak" title="12">12</span>ho<span role="doc-pagebreak">13</span>me<span class="pagenum">[14]</span>.</p>`, "We went home."},
			{"<p>Go.</p><p>*****</p><p class=c>* * *</p>\n<div><b>⁂</b></div><p>~&nbsp;~&nbsp;~</p><p>Stop.</p>", "Go. / Stop."},
		})
	}
	checkSpoken(t, reads(reading.Auto, ""), []example{
		{"Go.\n\n~ ~ ~\n\n◆◆◆\n\n#\n\n-*-*-\n\n• • •\n\n————\n\n§\n\n＊＊＊\n\n~~~\n\n**Stop**.", "Go. / Stop."},
		{"---\ntitle: Notes\ntags:\n  - soil\n---\n\n## Spring\n\nSow.", "Spring / Sow."},
		{"+++\r\ntitle = \"Notes\"\r\n+++\r\nSow.", "Sow."},
		{"---\nNote: this matters\n---\nSow.", "Note: this matters / Sow."},
		{"<details type=\"reasoning\" done=\"true\">\n<summary>Thought</summary>\n> Hm.\n</details>\nIt is noon.", "It is noon."},
		{"<details>\n<summary>More</summary>\nIt is noon.\n</details>", "More / It is noon."},
		{"WILL\nAre you coming?\nMay\nI am.\nAUNT MAY\nCome in.", "WILL / Are you coming? / May / I am. / AUNT MAY / Come in."},
	})
}

func TestEachKindCanBeSkippedOrKept(t *testing.T) {
	const ruby = "<ruby>港<rp>(</rp><rt>みなと</rt><rp>)</rp>町<rt>まち</rt></ruby>と<ruby>海</ruby>"
	for skip, e := range map[string]example{
		"code":            {"Run `ls`:\n```sh\nls -l\n```\n<pre>x</pre>Done.", "Run ls: / Done."},
		"link-addresses":  {"See [it](a.md) at (https://a.example) or www.b.example.", "See it at () or."},
		"-link-addresses": {"See [it](https://a.example), ![so](data:image/png;base64,AA).", "See it (https://a.example), so."},
		"notes":           {"Go[^1].\n\n[^1]: A note\n<aside epub:type=\"footnote\">More</aside>", "Go."},
		"-notes":          {"[Sidenote: A fall]", ""},
		"actions":         {"*nods slowly* Fine. [laughs] I *love* it.", "Fine. / I love it."},
		"-front-matter":   {"---\ntitle: Notes\n---\nSow.", "title: Notes / Sow."},
		"":                {ruby, "港町と海"},
		"ruby-base":       {ruby, "みなとまちと海"},
		"-ruby-reading":   {ruby, "港みなと町まちと海"},
		"-reasoning":      {"<think>Hm</think>Yes.", "Hm / Yes."},
		"-emoji":          {"Good 🎉", ""},
	} {
		checkSpoken(t, reads(reading.Auto, skip), []example{e})
	}
}

func TestTheInputSaysWhatIsMarkup(t *testing.T) {
	for format, examples := range map[reading.Format][]example{
		reading.Literal: {{"<speak># a **b** <break time=\"soon\"/> [pause:1s] [c](d) &amp; $x  y$ 🎉 <think>e</think> regu-\nlar", ""}},
		reading.HTML: {
			{"<p>Use <b> for *bold*\nand\n\n# more</p><x-y @z>So <audio controls>on</audio><script>never ends", "Use for *bold* and # more / So on"},
		},
		reading.Markdown:  {{"[this][ref] [Yes](ok) un*fair*ly\n~~~\n*a*\n~~~", "this Yes unfairly / *a*"}},
		reading.Subtitles: {{"1\n0:01 --> 0:02\nWe met in\n\n2\n0:02 --> 0:03\nParis.", "We met in Paris."}},
		reading.Chat: {
			{"Pack these:\nshoes and socks\na coat for the\n\nrain", "Pack these: / shoes and socks / a coat for the / rain"},
			{"Plan:\n00:01.000 --> 00:02.000", ""},
		},
	} {
		checkSpoken(t, reads(format, ""), examples)
	}
}

func TestASpanForTheVoiceIsOneWord(t *testing.T) {
	tokens := mustScan(t, optionsFor("en"), "It is <<slow: four seven, two. Nine>>. So a <<b>> c")
	if len(tokens) != 7 || tokens[2].Text != "<<slow: four seven, two. Nine>>." || !tokens[2].EndsSentence {
		t.Errorf("got %+v", tokens)
	}
}

func TestAPauseMarkIsABreak(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"a [pause:500ms] b[PAUSE: 1.5s]c [pause] d `[pause:1s]`", "a{500} ‖ b{1500} ‖ c [pause] d [pause:1s]"},
	})
	if got := mustScan(t, optionsFor("en"), "<speak>a [pause:1s] b</speak>")[0].Markup.SSML; got != `<speak>a <break time="1000ms"/>` {
		t.Errorf("the document has %q", got)
	}
	if _, err := scanPieces(optionsFor("en"), "a [pause:61s]"); err == nil || !strings.Contains(err.Error(), "at most 60s") {
		t.Errorf("got %v", err)
	}
}

func TestAParagraphSaysWhatItEnds(t *testing.T) {
	for _, text := range []string{
		"# A\nb.\n\nc.\n\n* * *\n\n## 🎉\nd.", "A\n===\nb.\n\nc.\n\n---\nd.", "<h1>A</h1><p>b.</p><p>c.</p><hr><p>d.</p>",
	} {
		for previews, want := range map[bool]string{false: "A:heading c.:scene ", true: "A:heading :scene "} {
			options, got := optionsFor("en"), ""
			options.Previews = previews
			for _, token := range mustScan(t, options, text) {
				if token.EndsHeading {
					got += token.Text + ":heading "
				} else if token.EndsScene {
					got += token.Text + ":scene "
				}
			}
			if got != want {
				t.Errorf("%q: got %q, want %q", text, got, want)
			}
		}
	}
}

func TestAnOpenerGivesUp(t *testing.T) {
	settled := func(text string) int { return len(strings.Fields(settledAtOnce("So use "+text))) - 2 }
	for _, opening := range []string{
		`<emotion value="`, "<spell>", "<spell> ", "[", "[[", "[0, 1) ", "![", "[a](", "[a][", `\(`, `\[`, "$$x = ", "$_GET ", "$x^2 ", "<!-- ",
		"【", "*nods ", "<think> ", `\frac{`, `\begin{a} `, "<<slow: ", "<b> ", "<sup>", "<ruby>a<rt>", "\uE200", "a—*", `<a href="`, "[pause:",
	} {
		if n := settled(opening + strings.Repeat("word ", 22)); n < 19 {
			t.Errorf("after %q and 22 words, %d are settled", opening, n)
		}
	}
	for _, opening := range []string{"<spell> ", "[", `\(`, "$x^2 ", "<b> ", "【", "<think> "} {
		if n := settled(opening + "as it stands. Then go on "); n < 4 {
			t.Errorf("after %q and a sentence, %d words are settled", opening, n)
		}
	}
	if _, err := scanPieces(optionsFor("en"), strings.Repeat("<a1/>", 1001)); err == nil || !strings.Contains(err.Error(), "tags") {
		t.Errorf("got %v", err)
	}
}
