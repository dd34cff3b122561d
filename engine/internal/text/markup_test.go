package text

import (
	"slices"
	"strings"
	"testing"
)

func TestInlineTagsAreCarried(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{`Hi. <emotion value="sad" /> It rained.<volume ratio="0.5"/>Sorry.`, `Hi. // <emotion value="sad" /> It rained. // <volume ratio="0.5"/>Sorry.`},
		{`It is **<spell>A. B. 1</spell>**'s, "<say-as interpret-as="date">May 1. 2020</say-as>".`, `It is <spell>A. B. 1</spell>'s, "<say-as interpret-as="date">May 1. 2020</say-as>".`},
		{`<expr type="prosody" label="soft">so, so quiet</expr> now`, `<expr type="prosody" label="soft">so,~so~quiet</expr> now`},
		{`Dial <expr type="spell">1. 2. X</expr> now`, ""},
		{`un<emphasis>fair</emphasis>ly <whisper>said</whisper>—twice`, `un<emphasis>fair</emphasis>ly <whisper>said</whisper>—^twice`},
		{"So funny [laughs]. Go on <laugh>\n\n[whispers][slowly] Yes [sighs]", "So funny [laughs]. // Go on <laugh> ¶ [whispers][slowly] Yes [sighs]"},
		{"Dear [Your Name], use List<String>, vector<int> and `<speed ratio=\"1\"/> [a b]`", `Dear [Your Name], use List<String>, vector<int> and <speed~ratio="1"/>~[a~b]`},
		{"Good. [Music] We won. [speaking fast!] Go. [the crowd cheers] Thanks", "Good. // [Music] We won. // [speaking fast!] Go. // [the crowd cheers] Thanks"},
		{"Here it is: <speak>R&amp;D</speak> Use <speak> first.", "Here it is: // R&D // Use <speak> first."},
		{"I [read](/rid/) it [here](/docs/), [or](+1) in [[ nˈuː jˈɔːk ]].", "I [read](/rid/) it here, [or](+1) in [[ nˈuː jˈɔːk ]]."},
		{"<spell>never closed. So it is a tag", "<spell>never closed. // So it is a tag"},
	})
}

func TestTagsAreNotWords(t *testing.T) {
	var got []string
	for _, token := range mustScan(t, optionsFor("en"), `[laughs] Take <speed ratio="1"/> 5<sub alias="grams">g</sub> of [[ sˈɒlt ]] [Name Here]`) {
		got = append(got, token.Text)
	}
	if want := []string{"Take", "5", "grams", "of", "sˈɒlt", "[Name Here]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWhatIsNotSpeech(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"Well <THINK>a. b</Think> yes.</think> <reasoning>cut off", "Well yes. <reasoning>cut off"},
		{"[THINK]a. b[/THINK]Yes. <|begin_of_thought|>c<|end_of_thought|><answer>No</answer><|im_end|>", "Yes. // No"},
		{"<|channel|>analysis<|message|>Hm.<|end|><|start|>assistant<|channel|>final<|message|>Use a <| b.", "Use a <| b."},
		{"<details open>Shown<desc>not</desc></details>", "Shown"},
		{"It grew [[1]](https://a.example) fast.[web:2] It was bad.7 It fell.† It ended.12", "It grew fast. // It was bad. // It fell. // It ended."},
		{"[00:01.000 --> 00:03.000]  Fish &amp; chips\n[00:03.000 --> 00:05.000]  for two.", "Fish & chips for two."},
		{"0:00:01.000,0:00:03.000\nHello there\n\n0:00:03.000,0:00:05.000\nmy friend.", "Hello there my friend."},
		{"Use <think> tags or the <div> element.", ""},
		{`<!DOCTYPE html><head><title>x</title></head><ul><li>Fish &amp; <a href=/a/b>chips</a><li><b>T</b>ea</ul><script>a<b</script><!-- no -->End`, "Fish & chips // Tea ¶ End"},
		{"It rose[1], [2]. It fell[3][4] fast.[a] Lee et al. [5-7] agree [8](https://a.example).", "It rose. // It fell fast. // Lee et al. agree."},
		{"See [4], a[2], the list [1, 2, 3] and the range [0, 1].", "See [4], a[2], the list [1,~2,~3] and the range [0,~1]."},
		{"Whales² sing,¹² but 5 m² and x³ stay.<sup>[3]</sup> So does y<sup>2</sup>", "Whales sing, but 5 m² and x³ stay. // So does y²"},
		{"It holds.citeturn0search1turn0news2 So.:contentReference[oaicite:0]{index=0} Yes【4:0†a b.pdf】.", "It holds. // So. // Yes."},
		{"Use python3.11 Today or Fig.14 Now", ""},
		{"WEBVTT\r\nKind: captions\r\n\r\nNOTE by\r\nhand\r\n\r\nintro\r\n00:01.000 --> 00:02.000 align:start\r\n<v Ann>{\\an8}We met in\r\n\r\n" +
			"00:02.000 --> 00:03.000\r\nParis<00:02.500> once\r\nIt rained.", "We met in Paris once // It rained."},
		{"10:30 is late\n\n42\n\nThat is all", "10:30 is late ¶ 42 ¶ That is all"},
	})
}

func TestFormulas(t *testing.T) {
	for text, want := range map[string][]string{
		`so \(a_1 * b_2 | c\), or $x^2$.`:                 {"so", `\(a_1 * b_2 | c\),`, "or", "$x^2$."},
		"$$\n n! = [a]\n$$ \\begin{b}1 & 2\\end{b}":       {"$$ n! = [a] $$", `\begin{b}1 & 2\end{b}`},
		`$sin(x) + cos(y)$ or \frac{a + b}{2}, $ x + y $`: {"$sin(x) + cos(y)$", "or", `\frac{a + b}{2},`, "$ x + y $"},
		`the **\(x\)**-axis`:                              {"the", `\(x\)-axis`},
		`$5 or $6, $7-$8 and $HOME/$USER \[a\]`:           {"$5", "or", "$6,", "$7-$8", "and", "$HOME/$USER", "[a]"},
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

func TestAFormulaMayHoldItsSentencesFullStop(t *testing.T) {
	checkMarked(t, "en", `So $$x = 12.$$ // Then stop.`, `So \( n! \) Grows fast.`)
}

func TestWrappedText(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"a well-\nknown, state-of-\nthe-art pre-\nand post-war exam-\n\n7\n\n\fple", "a well-known, state-of-the-art pre-~and post-war example"},
		{"They had all heard of the anti-\nSoviet COVID-\n19 rules", "They had all heard of the anti-Soviet COVID-19 rules"},
		{"We spoke at length to the\n\nPage 3 of 9\n\nowner and to the\n\nFrench crew.", "We spoke at length to the owner and to the French crew."},
		{"It ended.\n\n12\n\n\fThe answer to it is\n\n42\n\nwhich fits", "It ended. ¶ The answer to it is ¶ 42 ¶ which fits"},
		{"A so-\ncalled user-\nfriendly E-\nMail with infor¬\nmation", "A so-called user-friendly E-Mail with information"},
		{"We waited for the\n- 8 -\n\ftrain to\n\nParis,\n\nand left.", "We waited for the train to Paris, and left."},
		{"The tide turns,\nGulls follow the last boat home;\nNight falls.", "The tide turns, ‖ Gulls follow the last boat home; ‖ Night falls."},
		{"What it is for\n\nThe Basics\n\nnpm helps", "What it is for ¶ The Basics ¶ npm helps"},
		{"Bring:\na warm hat\ntwo pairs of thick socks\nboots", "Bring: ‖ a warm hat ‖ two pairs of thick socks ‖ boots"},
	})
}

func TestStarredActions(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"*sighs* well, fine *rolls her eyes*", "sighs ‖ well, fine ‖ rolls~her~eyes"},
		{"Hi. *takes a breath.* Okay. *She nods* Fine. He *loves* Paris", "Hi. // takes~a~breath. // Okay. // She~nods ‖ Fine. // He loves Paris"},
		{"*Moby Dick* is long, and I like *cats* a lot", "Moby~Dick is long, and I like cats a lot"},
	})
}

func TestDialogueTags(t *testing.T) {
	checkMarked(t, "en",
		`“Stop!” Anna Lind cried. // “Why?” I asked him.`,
		`"Go!" The guard shouted. // "Why?" // She said nothing.`,
		`"Why?" Anna van der Berg wondered. // "Is it?" Tom softly asked.`,
		`"Run!" // Tom ran and said so.`,
	)
}

func TestListLabels(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"Plan:\n(a) Go\n(b) Stay\niii. Run\nIV. Walk", "Plan: // (a)~Go // (b)~Stay // iii.~Run // IV.~Walk"},
		{"Either (a) go or (b) stay", ""},
		{"- Python: Runs anywhere", "Python: ‖ Runs anywhere"},
	})
}

func TestSlightAsidesLeanOnAWord(t *testing.T) {
	check(t, optionsFor("en"), []example{
		{"The agency (ESA) and tools (e.g., Git) call main() once (twice)", "The agency~(ESA) and tools (e.g.,~Git) call main()~once (twice)"},
		{"A Just-In-Time (JIT) compiler, as the board (SEC) ruled", "A Just-In-Time~(JIT)~compiler, as the board~(SEC) ruled"},
	})
}

func settledAtOnce(text string) string {
	options := optionsFor("en")
	options.Previews = true
	tokens, _ := NewScanner(options).Write(nil, text)
	return transcript(tokens)
}

func TestFinishedSentencesDoNotWait(t *testing.T) {
	for text, want := range map[string]string{
		"Is it $5? ":                 "Is it $5?",
		"**Ready?**\n":               "Ready?",
		"<whisper>Ready?</whisper> ": "<whisper>Ready?</whisper>",
		"One moment.\n\n":            "One moment. ¶ ",
		"# Steps\n":                  "Steps ¶ ",
		"<speak>Hello there</speak>": "Hello there",
		"Ask Dr. ":                   "Ask",
		"Ask Yahoo! ":                "Ask",
		`Say "why? `:                 "Say",
		"It sank (really? ":          "It sank",
		"<whisper>Are you there? ":   "<whisper>Are you",
		"They kept to the river\n\n": "They kept to the",
	} {
		if got := strings.TrimSpace(settledAtOnce(text)); got != strings.TrimSpace(want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
