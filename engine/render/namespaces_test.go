package render_test

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/render"
)

func TestEveryPrefixIsDeclared(t *testing.T) {
	for _, text := range []string{
		`Use <xsl:template> here. <mstts:express-as style="sad">Sorry. Truly.</mstts:express-as>`,
		`Wait <amazon:breath duration="long"/> and <emphasis my:level="1">go</emphasis>.`,
		`<speak xsi:schemaLocation="a"><amazon:effect name="drc">Go.</amazon:effect></speak>`,
	} {
		document := asSSML(t, render.Options{}, engine.Config{}, text)
		decoder, prefixed := xml.NewDecoder(strings.NewReader(document)), 0
		// The decoder leaves an undeclared prefix where the namespace should be.
		check := func(name xml.Name) {
			if name.Space != "" && name.Space != "xmlns" && !strings.Contains(name.Space, ":") {
				t.Errorf("%s is not declared in %s", name.Space, document)
			} else if name.Space != "" && !strings.HasSuffix(name.Space, "synthesis") && !strings.HasSuffix(name.Space, "namespace") {
				prefixed++
			}
		}
		for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
			if start, ok := token.(xml.StartElement); ok {
				check(start.Name)
				for _, a := range start.Attr {
					check(a.Name)
				}
			}
		}
		if prefixed == 0 {
			t.Errorf("the caller's elements are lost in %s", document)
		}
	}
}

func TestLiteralTextStaysTextInSSML(t *testing.T) {
	const text = `<speak><audio src="a.wav"/> [pause:9s] <break time="soon"/> &amp;</speak>`
	got := asSSML(t, render.Options{}, engine.Config{Input: engine.LiteralInput}, text)
	var root struct {
		Text string `xml:"p>s"`
	}
	if err := xml.Unmarshal([]byte(got), &root); err != nil || root.Text != text {
		t.Errorf("%s says %q, %v", got, root.Text, err)
	}
}
