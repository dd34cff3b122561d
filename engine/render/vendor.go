package render

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/internal/text"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// Vendor names a service that accepts only some SSML. docs/guides/output.md has
// each one's rules and their sources.
type Vendor string

// The vendors. The empty one is SSML 1.1.
const (
	Azure      Vendor = "azure"
	Polly      Vendor = "polly"
	ElevenLabs Vendor = "elevenlabs"
)

var longestBreakMS = map[Vendor]int{"": text.MaxPauseMS, Azure: 20_000, Polly: 10_000, ElevenLabs: 3000}

const maxVoiceBytes = 256

// checkVendor names the field at fault as the Config message does.
func (o Options) checkVendor() error {
	fault := func(field string, reason error) error {
		return &engine.InputError{Field: field, Reason: reason.Error()}
	}
	switch {
	case longestBreakMS[o.Vendor] == 0:
		return fault("ssml_vendor", fmt.Errorf("%.40q is not known: use azure, polly or elevenlabs", o.Vendor))
	case o.Format != SSML && o.Vendor != "":
		return fault("ssml_vendor", errors.New("it needs the SSML format"))
	case o.Format != SSML && o.Voice != "":
		return fault("ssml_voice", errors.New("it needs the SSML format"))
	case o.Vendor == Azure && o.Voice == "":
		return fault("ssml_voice", errors.New("azure needs the name of a voice, such as en-US-AvaNeural"))
	case o.Vendor != Azure && o.Vendor != "" && o.Voice != "":
		return fault("ssml_voice", fmt.Errorf("%s takes its voice in the request, not in the SSML", o.Vendor))
	case o.Vendor != ElevenLabs && o.VendorModel != "":
		return fault("ssml_vendor_model", errors.New("it needs the vendor elevenlabs"))
	case o.Vendor != Polly && o.Fit:
		return fault("ssml_fit", errors.New("it needs the vendor polly"))
	case len(o.Voice) > maxVoiceBytes:
		return fault("ssml_voice", fmt.Errorf("longer than the limit of %d bytes", maxVoiceBytes))
	}
	return nil
}

// breaks writes a pause as one <break> or, if it is too long for that, as several.
func (v Vendor) breaks(pauseMS int) string {
	var tags strings.Builder
	for left, first := min(pauseMS, text.MaxPauseMS), true; first || left > 0; first = false {
		part := min(left, longestBreakMS[v])
		left -= part
		if v == ElevenLabs {
			fmt.Fprintf(&tags, `<break time="%ss" />`, strconv.FormatFloat(float64(part)/1000, 'f', -1, 64))
		} else {
			fmt.Fprintf(&tags, `<break time="%dms"/>`, part)
		}
	}
	return tags.String()
}

// callersBreak keeps a <break> of a document as it is, if the vendor allows.
func (v Vendor) callersBreak(tag ssml.Tag) string {
	time, _ := tag.Attribute("time")
	if pauseMS, ok := ssml.Milliseconds(time, text.MaxPauseMS); ok && pauseMS > longestBreakMS[v] {
		return v.breaks(pauseMS)
	}
	if strength, _ := tag.Attribute("strength"); v == Azure && time == "" && strength == "none" {
		return v.breaks(0)
	}
	return tag.XML()
}

// inline translates a tag from outside a document. It is false for one that was
// meant for another synthesizer, and would make this one refuse the text.
func (v Vendor) inline(tag ssml.Tag) (ssml.Tag, bool) {
	switch {
	case v == "":
		return tag, true
	case tag.Kind == ssml.End && (tag.Name == "spell" || tag.Name == "expr"):
		return ssml.Tag{Name: "say-as", Kind: ssml.End}, true
	case tag.Kind == ssml.Start && tag.Sealed() && !tag.Standard():
		return ssml.NewTag("say-as", "interpret-as", "characters"), true
	}
	return tag, tag.Standard()
}

// The elements that a vendor's documents list, beside those of its own namespace.
var (
	azureElements = strings.Fields("audio bookmark break emphasis lang lexicon p phoneme prosody s say-as sub voice")
	pollyElements = strings.Fields("break emphasis lang mark p phoneme prosody s say-as sub w")
)

func isMath(tag ssml.Tag) bool { return tag.Name == "math" || strings.HasSuffix(tag.Name, ":math") }

// has says whether the vendor takes an element inside those around it.
// Any other would make it refuse the document.
func (v Vendor) has(tag ssml.Tag, around ssml.Stack) bool {
	switch v {
	case Azure:
		if math := slices.IndexFunc(around, isMath); math >= 0 { // Only MathML may be inside.
			prefix := strings.TrimSuffix(around[math].Name, "math")
			return prefix == "" && !tag.Standard() || prefix != "" && strings.HasPrefix(tag.Name, prefix)
		}
		return isMath(tag) || strings.HasPrefix(tag.Name, "mstts:") || slices.Contains(azureElements, tag.Name)
	case Polly:
		return strings.HasPrefix(tag.Name, "amazon:") || slices.Contains(pollyElements, tag.Name)
	}
	return true
}

// empty writes a caller's empty element in the vendor's terms, or not at all.
func (v Vendor) empty(tag ssml.Tag, around ssml.Stack) string {
	switch {
	case v == Azure && slices.ContainsFunc(around, isMath) && !v.has(tag, around):
		return ""
	case tag.Name == "break":
		return v.callersBreak(tag)
	case v == Azure && tag.Name == "mark":
		name, _ := tag.Attribute("name")
		return ssml.NewTag("bookmark", "mark", name).Emptied().XML()
	case v == Polly && tag.Name == "bookmark":
		name, _ := tag.Attribute("mark")
		return ssml.NewTag("mark", "name", name).Emptied().XML()
	case v.has(tag, around):
		return tag.XML()
	}
	return ""
}

// root completes a document's root element or, given none, makes one.
func (v Vendor) root(given *ssml.Tag, language, voice string) string {
	const namespace = "http://www.w3.org/2001/10/synthesis"
	root := ssml.NewTag("speak")
	if given != nil {
		root = *given
	}
	switch {
	case v == Azure:
		// Azure wants a locale, and its voices' names start with theirs.
		if parts := strings.SplitN(voice, "-", 3); len(parts) == 3 && parts[0] == language {
			language += "-" + parts[1]
		}
		root = root.With("version", "1.0", "xmlns", namespace, "xmlns:mstts", "https://www.w3.org/2001/mstts", "xml:lang", language)
	case v == "" && given == nil:
		root = root.With("version", "1.1", "xmlns", namespace, "xml:lang", language)
	}
	return root.XML()
}
