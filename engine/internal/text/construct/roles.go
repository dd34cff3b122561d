package construct

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// role is a set of the things that a tag's name says about it.
type role uint16

const (
	reasoningTag role = 1 << iota // around a language model's thoughts
	htmlTag
	voidTag      // HTML with no end tag
	scriptTag    // HTML whose content is not shown
	headingTag   // HTML that is a heading,
	paragraphTag // or parts paragraphs,
	sentenceTag  // sentences
	cellTag      // or phrases

	soundTag   // for a synthesizer: a sound, with no content
	settingTag // holds until the next of its kind
	styleTag   // says how to speak its content
	shortTag   // the same for a few words, which should stay in one chunk

	blockTag = paragraphTag | sentenceTag | cellTag
)

var roles = func() map[string]role {
	roles := make(map[string]role)
	for role, names := range map[role]string{
		reasoningTag: `think thinking thought thoughts reasoning reflection scratchpad inner_monologue seed:think tool_call`,
		htmlTag: `a abbr acronym b bdi bdo big cite code colgroup data del dfn em font i ins kbd label mark nobr picture
			q rb rp rt rtc ruby s samp small span strike strong sub sup time tt u var`,
		htmlTag | voidTag:                   `area base col embed img input link meta source track wbr`,
		htmlTag | scriptTag:                 `desc noscript script style svg template`,
		htmlTag | paragraphTag | headingTag: `h1 h2 h3 h4 h5 h6`,
		htmlTag | paragraphTag | voidTag:    `hr`,
		htmlTag | paragraphTag: `address article aside blockquote body center details dl fieldset figure footer form head
			header hgroup html main nav ol p pre section table title ul`,
		htmlTag | sentenceTag: `answer button caption dd div dt figcaption final_answer iframe legend li option output response
			summary tbody tfoot thead tr video`,
		htmlTag | cellTag:           `td th`,
		htmlTag | cellTag | voidTag: `br`,

		soundTag:   `breath chuckle cough exhale gasp giggle groan inhale laugh laughter pause sigh sniffle yawn`,
		settingTag: `emotion expression sound speed volume`,
		styleTag: `spell whisper soft loud slow fast singing sing-song laugh-speak higher-pitch lower-pitch
			build-intensity decrease-intensity`,
		shortTag: `emphasis expr`,
	} {
		for name := range strings.FieldsSeq(names) {
			roles[name] = role
		}
	}
	return roles
}()

func roleOf(t ssml.Tag) role {
	// HTML has these names too, but without the attribute.
	if _, named := t.Attribute("name"); t.Aliased() || t.Name == "mark" && named {
		return 0
	}
	return roles[t.Name]
}

func (r role) boundary() reading.Boundary {
	switch {
	case r&paragraphTag != 0:
		return reading.Paragraph
	case r&sentenceTag != 0:
		return reading.Sentence
	case r&cellTag != 0:
		return reading.Major
	}
	return reading.NoBoundary
}

// forVoices says that SSML or a vendor of voices has the element.
func forVoices(t ssml.Tag, r role) bool {
	if prefix, _, prefixed := strings.Cut(t.Name, ":"); prefixed {
		return slices.Contains([]string{"mstts", "amazon", "google", "alexa"}, prefix)
	}
	return r != 0 || t.Standard()
}
