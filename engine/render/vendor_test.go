package render_test

import (
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/render"
)

func TestAzuresRules(t *testing.T) {
	const ours, conversion = `<voice name="v">`, `<mstts:voiceconversion url="u"/>`
	const formula = `<math xmlns="m"><mtext>one, two. Three things</mtext> <apply><plus/> <ci>b</ci> <cn>2</cn></apply></math>`
	for text, want := range map[string]string{
		formula: ours + formula + `</voice>`,
		`<m:math xmlns:m="http://www.w3.org/1998/Math/MathML"><m:mi>a</m:mi> <m:mi>b</m:mi></m:math>`: ours + `<m:math xmlns:m="http://www.w3.org/1998/Math/MathML"><m:mi>a</m:mi> <m:mi>b</m:mi></m:math></voice>`,
		`<math><mi>a</mi><break time="1s"/><mark name="m"/><emphasis>b</emphasis></math>`:             ours + `<math><mi>a</mi>b</math></voice>`,
		`<media>Go.</media>`:                                         ours + `Go.</voice>`,
		conversion + `<voice name="a">Go.</voice>`:                   conversion + `<voice name="a">Go.</voice>`,
		`<voice name="a">` + conversion + `</voice>`:                 `<voice name="a">` + conversion + `</voice>`,
		`Go.` + conversion + `On.`:                                   ours + `Go.</voice>` + conversion + ours + `On.</voice>`,
		conversion:                                                   conversion + ours + `</voice>`,
		`<mstts:voiceconversion url="u"></mstts:voiceconversion>Go.`: `<mstts:voiceconversion url="u"></mstts:voiceconversion>` + ours + `Go.</voice>`,
	} {
		got := asSSML(t, render.Options{Vendor: render.Azure, Voice: "v"}, engine.Config{MaxChars: 8}, "<speak>"+text+"</speak>")
		if _, got, _ = strings.Cut(got, ">"); got != want+"</speak>" {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestElevenLabsRules(t *testing.T) {
	const phoneme = `<phoneme alphabet="ipa" ph="nˈaʊ">now</phoneme>`
	for _, c := range []struct{ model, text, want string }{
		{"", `<speak>Type &lt;break time="1s" /&gt; here.</speak>`, `Type ‹break time="1s" /> here.`},
		{"", `<speak>&#60;<w>break</w>/> <![CDATA[</phoneme>]]> <sub alias="&lt;break/&gt;">x</sub></speak>`, `‹break/> ‹/phoneme> ‹break/>`},
		{"", `<speak>&lt;phoneme&gt;` + phoneme + `</speak>`, `‹phoneme>` + phoneme},
		{"", `If 3 < 5 and 2<3.`, `If 3 < 5 and 2<3.`},
		{"eleven_flash_v2", `Go [now](/nˈaʊ/).`, `Go ` + phoneme + `.`},
		{"eleven_flash_v2_5", `Go [now](/nˈaʊ/).`, `Go now.`},
		{"eleven_multilingual_v2", `Go <break time="1s"/> ` + phoneme, `Go <break time="1s" /> now`},
		{"eleven_v3", `Go <break time="2s"/> on <break time="0.2s"/> ` + phoneme, `Go [long pause] on [short pause] now`},
	} {
		if got := asSSML(t, render.Options{Vendor: render.ElevenLabs, VendorModel: c.model}, engine.Config{}, c.text); got != c.want {
			t.Errorf("%s for %q:\n got %s\nwant %s", c.text, c.model, got, c.want)
		}
	}
	given := engine.Phrasing{Words: []engine.Word{{Text: "<", Glued: true}, {Text: "break/>"}, {Text: "<break/>", Break: engine.SentenceBreak}}}
	if got := write(t, render.Options{Format: render.SSML, Vendor: render.ElevenLabs}, given); got != "‹break/> ‹break/>\n" {
		t.Errorf("a caller's own words give %q", got)
	}
}
