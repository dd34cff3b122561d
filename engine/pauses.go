package engine

import (
	"cmp"
	"math"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// Pauses sets the silence after each unit of speech, from 0 to 60,000 ms.
//
// A pause that is set is exact at any rate, and only a <break> in the text
// overrules it. One that is nil is divided by the rate, and is then never shorter
// than one above it in this list that is set.
type Pauses struct {
	// PhraseMS follows a major phrase inside a sentence. A minor phrase gets at most
	// half of it. The default is the model's, which varies from place to place.
	PhraseMS *int
	// SentenceMS and ParagraphMS default to the model's.
	SentenceMS, ParagraphMS *int
	// HeadingMS follows a heading. The default is 1000.
	HeadingMS *int
	// SceneMS stands for a rule or an ornament such as "* * *". The default is 2000.
	SceneMS *int
}

// Or takes from defaults each pause that p leaves nil.
func (p Pauses) Or(defaults Pauses) Pauses {
	return Pauses{
		cmp.Or(p.PhraseMS, defaults.PhraseMS), cmp.Or(p.SentenceMS, defaults.SentenceMS), cmp.Or(p.ParagraphMS, defaults.ParagraphMS),
		cmp.Or(p.HeadingMS, defaults.HeadingMS), cmp.Or(p.SceneMS, defaults.SceneMS),
	}
}

// unit is what a pause follows, weakest first.
type unit int

const (
	phraseUnit unit = iota
	sentenceUnit
	paragraphUnit
	headingUnit
	sceneUnit

	numUnits
)

const usualHeadingMS, usualSceneMS = 1000, 2000

func (p Pauses) byUnit() [numUnits]*int {
	return [...]*int{p.PhraseMS, p.SentenceMS, p.ParagraphMS, p.HeadingMS, p.SceneMS}
}

func (p Pauses) check() error {
	names := [numUnits]string{"phrase", "sentence", "paragraph", "heading", "scene"}
	for u, ms := range p.byUnit() {
		if ms != nil && (*ms < 0 || *ms > text.MaxPauseMS) {
			return badInput("pauses."+names[u]+"_ms", "%d is not between 0 and %d", *ms, text.MaxPauseMS)
		}
	}
	return nil
}

// timing gives each break its silence.
type timing struct {
	rate  float64
	units [numUnits]unitTiming
}

type unitTiming struct {
	// ms is the pause if it is set, and otherwise the least that it may be.
	ms  int
	set bool
	// binding says that the pause may not be left to the voice, which knows nothing
	// of scenes, and might pause less after a paragraph than is set for a sentence.
	binding bool
}

func newTiming(pauses Pauses, rate float64) *timing {
	t := &timing{rate: rate}
	var weaker unitTiming
	for u, ms := range pauses.byUnit() {
		if t.units[u] = weaker; ms != nil {
			t.units[u] = unitTiming{ms: *ms, set: true, binding: true}
			weaker = unitTiming{ms: max(weaker.ms, *ms), binding: unit(u) >= sentenceUnit}
		}
	}
	t.units[sceneUnit].binding = true
	return t
}

func unitEndedBy(token *text.Token, endsSentence bool) unit {
	switch {
	case token.EndsScene:
		return sceneUnit
	case token.EndsHeading:
		return headingUnit
	case token.EndsParagraph:
		return paragraphUnit
	case endsSentence:
		return sentenceUnit
	}
	return phraseUnit
}

// binds says that the token ends a sentence whose pause must not vanish inside a chunk.
func (t *timing) binds(token *text.Token) bool {
	return token.EndsSentence && t.units[unitEndedBy(token, true)].binding
}

// pause sets the silence of the break after word i.
func (t *timing) pause(word *Word, token *text.Token, prediction *prosody.Prediction, i int) {
	u := unitEndedBy(token, word.Break == SentenceBreak)
	usual := predictedMS(prediction, i, u)
	if word.Break == MinorBreak {
		if word.PauseMS = t.atRate(usual); t.units[phraseUnit].set {
			word.PauseMS = min(word.PauseMS, t.units[phraseUnit].ms/2)
		}
		return
	}
	word.PauseMS, word.PauseConfigured = t.choose(u, usual)
	word.PauseRequested = word.PauseConfigured
}

func (t *timing) choose(u unit, usualMS float64) (ms int, configured bool) {
	setting, usual := t.units[u], t.atRate(usualMS)
	if setting.set || setting.ms > usual {
		return setting.ms, true
	}
	return usual, setting.binding
}

func (t *timing) atRate(ms float64) int { return int(math.Round(ms / t.rate)) }

// predictedMS is the model's silence at rate 1 for the break after word i.
func predictedMS(prediction *prosody.Prediction, i int, u unit) float64 {
	level, paragraph := prediction.Breaks[i], prediction.ParagraphMS
	if prediction.PauseMS == nil {
		paragraph = prosody.UsualParagraphMS
	}
	switch {
	case u == sceneUnit:
		return usualSceneMS
	case u == headingUnit:
		return max(usualHeadingMS, paragraph)
	case u == paragraphUnit:
		return paragraph
	case prediction.PauseMS == nil:
		return [...]float64{0, prosody.UsualMinorMS, prosody.UsualMajorMS, prosody.UsualSentenceMS}[level]
	case level == prosody.Minor:
		// Readers are silent at only some minor breaks, so take the expectation.
		return prediction.PauseMS[i] * min(max(prediction.PMajor[i], 0.1), 0.5)
	}
	return prediction.PauseMS[i]
}

// silence is the pause that a stream has given since its last word.
type silence struct {
	ms int
	// open says that there was a word, and that no <break> has settled its pause.
	open bool
}

func (s *silence) follow(last *Word) {
	if last.Text != "" {
		*s = silence{open: true}
	}
	s.ms += last.PauseMS
	s.open = s.open && last.PauseRequested == last.PauseConfigured
}

// restOfScene is what a scene break adds when it is seen only after its last
// word was given out.
func (t *timing) restOfScene(given silence) int {
	if !given.open {
		return 0
	}
	scene, _ := t.choose(sceneUnit, usualSceneMS)
	return max(scene-given.ms, 0)
}
