package render

import (
	"regexp"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// phonemeModels are those of ElevenLabs that read <phoneme>. The others skip its word.
var phonemeModels = []string{"eleven_flash_v2", "eleven_turbo_v2", "eleven_monolingual_v1"}

// newElevenLabs writes plain text with tags in it, and no document around them.
func newElevenLabs(language *lang.Language, model string) encoder {
	phonemes := model == "" || slices.Contains(phonemeModels, model)
	juncture := elevenLabsBreak(language)
	if strings.HasPrefix(model, "eleven_v3") {
		juncture = elevenV3Break(language)
	}
	return &sentenceLines{word: func(word *engine.Word) string { return elevenLabsWord(word, phonemes) }, juncture: juncture}
}

func elevenLabsWord(word *engine.Word, phonemes bool) string {
	if word.SSML == "" {
		return disarm(word.Text, word.Glued)
	}
	var kept []string
	rest := ssml.Spoken(word.SSML, func(tag ssml.Tag) bool {
		keep := phonemes && tag.Name == "phoneme"
		if keep {
			kept = append(kept, tag.XML())
		}
		return keep
	})
	var spoken strings.Builder
	for _, tag := range kept {
		var before string
		before, rest, _ = strings.Cut(rest, tag)
		spoken.WriteString(disarm(before, true) + tag)
	}
	spoken.WriteString(disarm(rest, word.Glued))
	return strings.Join(strings.Fields(spoken.String()), " ")
}

var tagOpening = regexp.MustCompile(`<([A-Za-z/])`)

// disarm keeps text from being taken for a tag. ElevenLabs documents no escape,
// so a "<" that could start one becomes an angle quotation mark.
func disarm(text string, glued bool) string {
	if !strings.Contains(text, "<") {
		return text
	}
	if start, ok := strings.CutSuffix(text, "<"); ok && glued {
		text = start + "‹"
	}
	return tagOpening.ReplaceAllString(text, "‹$1")
}

// elevenLabsBreak leaves out minor breaks, since many tags make its voices unstable.
func elevenLabsBreak(language *lang.Language) func([]engine.Word, int) string {
	return func(words []engine.Word, i int) string {
		if word := &words[i]; word.PauseRequested && word.PauseMS > 0 || word.Break == engine.MajorBreak && ourPauseMS(language, words, i) > 0 {
			return " " + ElevenLabs.breaks(word.PauseMS)
		}
		return ""
	}
}

// elevenV3Break has no <break> to use. A pause that was asked for becomes one of
// the model's three tags, and one of ours a comma.
func elevenV3Break(language *lang.Language) func([]engine.Word, int) string {
	comma := addedComma(language)
	return func(words []engine.Word, i int) string {
		switch word := &words[i]; {
		case !word.PauseRequested && !word.PauseConfigured:
			return comma(words, i)
		case word.PauseMS <= 0:
			return ""
		case word.PauseMS < 500:
			return " [short pause]"
		case word.PauseMS < 1500:
			return " [pause]"
		}
		return " [long pause]"
	}
}
