package speech

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/language"

	"github.com/caesura-tts/caesura/server/internal/synthesizer"
	"github.com/caesura-tts/caesura/server/internal/wyoming"
)

// listPatience is how long a turn waits for the first list, unless asking has failed.
const listPatience = 250 * time.Millisecond

// OpenAI's names, which some clients allow no others in place of.
var (
	openAIVoices = strings.Fields("alloy ash ballad cedar coral echo fable marin nova onyx sage shimmer verse")
	openAIModel  = regexp.MustCompile(`^(tts-1|gpt-4o-mini-tts)`)
)

var (
	// piperVoice matches de_DE-thorsten-medium, and Azure's de-DE-KatjaNeural.
	piperVoice  = regexp.MustCompile(`^([a-z]{2,3}[_-][A-Z]{2})-`)
	espeakVoice = regexp.MustCompile(`^([a-z]{2}(?:-[a-zA-Z]{2})?)(?:\+\w+)?$`)
	kokoroVoice = regexp.MustCompile(`^([a-z])[fm]_[a-z]`)
	// kokoroLanguages goes by the first letter of a voice, which is also lang_code.
	kokoroLanguages = map[string]string{
		"a": "en-US", "b": "en-GB", "e": "es", "f": "fr", "h": "hi", "i": "it", "j": "ja", "p": "pt-BR", "z": "zh",
	}
)

// Offer lists the synthesizer's voices, with their languages where those are known.
// The operator's voice comes first.
func (s *Speaker) Offer(ctx context.Context) (synthesizer.Offer, error) {
	offer, err := s.catalog.get(ctx)
	if err != nil {
		return offer, &Failure{s.traits.Name, err}
	}
	offer.Voices = slices.Clone(offer.Voices)
	if name := s.options.Voice; name != "" {
		first := wyoming.Voice{Artifact: wyoming.Artifact{Name: name, Installed: true}}
		if at := find(offer, name); at >= 0 {
			first = offer.Voices[at]
			offer.Voices = slices.Delete(offer.Voices, at, at+1)
		}
		offer.Voices = slices.Insert(offer.Voices, 0, first)
	}
	for i := range offer.Voices {
		if voice := &offer.Voices[i]; len(voice.Languages) == 0 && s.languageInName(voice.Name) != "" {
			voice.Languages = []string{s.languageInName(voice.Name)}
		}
	}
	if s.options.Model != "" && !slices.Contains(offer.Models, s.options.Model) {
		offer.Models = append([]string{s.options.Model}, offer.Models...)
	}
	return offer, nil
}

// Choose fills in the operator's defaults and aliases. It also gives the voice's
// language as a BCP 47 tag, if that is known.
func (s *Speaker) Choose(ctx context.Context, asked synthesizer.Settings) (synthesizer.Settings, string) {
	patience := listPatience
	if s.catalog.failed() {
		patience = 0
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if s.options.Model != "" && (asked.Model == "" || openAIModel.MatchString(asked.Model)) {
		asked.Model = s.options.Model
	}
	if !s.traits.Speed {
		asked.Speed = 0
	}
	if asked.Voice = s.voiceFor(ctx, asked); !s.traits.Voices {
		asked.Voice = ""
	}
	extra := map[string]json.RawMessage{}
	maps.Copy(extra, s.options.Extra)
	maps.Copy(extra, asked.Extra)
	asked.Extra = extra
	var code string
	_ = json.Unmarshal(asked.Extra["lang_code"], &code) // It is for the synthesizer to refuse.
	tag := cmp.Or(Tag(asked.Language), kokoroLanguages[code], s.languageInName(asked.Voice))
	if tag == "" && asked.Voice != "" {
		offer, _ := s.catalog.get(ctx) // With no list, the language is not known.
		if at := find(offer, asked.Voice); at >= 0 && len(offer.Voices[at].Languages) == 1 {
			tag = Tag(offer.Voices[at].Languages[0])
		}
	}
	return asked, tag
}

func (s *Speaker) voiceFor(ctx context.Context, asked synthesizer.Settings) string {
	if alias, ok := s.options.Aliases[asked.Voice]; ok {
		return alias
	}
	switch {
	case asked.Voice == "" && asked.Language != "" && s.options.Voice != "" && !sameLanguage(asked.Language, s.languageInName(s.options.Voice)):
		return "" // The synthesizer picks by the language.
	case asked.Voice == "", asked.Voice == DefaultVoice:
		return s.options.Voice
	case !slices.Contains(openAIVoices, asked.Voice), s.traits.OpenAINames && s.options.Voice == "":
		return asked.Voice
	}
	if offer, _ := s.catalog.get(ctx); find(offer, asked.Voice) >= 0 {
		return asked.Voice
	}
	return s.options.Voice
}

// ScheduleFor is the default schedule. Cutting at every phrase brings Piper's pauses
// nearer to a reader's, but only adds pauses to Kokoro's.
func ScheduleFor(voice string) Schedule {
	if kokoroVoice.MatchString(voice) {
		return AsNeeded
	}
	return EveryPhrase
}

// DefaultVoice names the voice of a synthesizer that lists none.
const DefaultVoice = "default"

func find(offer synthesizer.Offer, name string) int {
	return slices.IndexFunc(offer.Voices, func(voice wyoming.Voice) bool { return voice.Name == name })
}

func (s *Speaker) languageInName(voice string) string {
	if match := kokoroVoice.FindStringSubmatch(voice); match != nil {
		return kokoroLanguages[match[1]]
	}
	if match := piperVoice.FindStringSubmatch(voice); match != nil {
		return Tag(match[1])
	}
	if match := espeakVoice.FindStringSubmatch(voice); match != nil && s.traits.LanguageNames {
		return Tag(match[1])
	}
	return ""
}

// Tag turns a synthesizer's name for a language, such as en_US, into a BCP 47 tag. It
// gives "" for what is none.
func Tag(name string) string {
	tag, err := language.Parse(name)
	if err != nil || tag.IsRoot() {
		return ""
	}
	return tag.String()
}

// sameLanguage is true if the second is not known.
func sameLanguage(a, b string) bool {
	base := func(name string) string { code, _, _ := strings.Cut(Tag(name), "-"); return code }
	return b == "" || base(a) == base(b)
}
