package engine

import (
	"cmp"

	"github.com/caesura-tts/caesura/engine/internal/live"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

const (
	minRate, maxRate = 0.25, 4.0
	maxNBest         = 100
	maxThreshold     = 1000
	maxLookahead     = 32
	maxChunkSetting  = 64

	defaultLookahead  = 3
	defaultFirstChunk = 8
)

// Config says how to phrase. Its zero value is English by the default model at
// a normal rate, a whole sentence at a time.
type Config struct {
	// Language is a BCP 47 tag or AutoLanguage. The default is "en". One that has
	// no model gets the fallback: see Phrasing.Fallback.
	Language string
	// Model names a phrasing model.
	Model string
	// Rate is the speaking rate, from 0.25 to 4. Zero means 1.
	Rate float64
	// MaxChars is the longest major phrase in code points. Zero means no cap.
	// A word, or a run that the caller forbade to break, may exceed it alone.
	MaxChars int
	// NBest asks for that many Phrasing.Alternatives, up to 100.
	NBest int
	// Seed, when set, draws each phrasing at random. The same seed and sentence
	// give the same draw.
	Seed *uint64
	// SyllableThreshold is the longest phrase at rate 1 for atterer-klein.
	SyllableThreshold int
	// PlainText keeps as text what is otherwise not spoken: Markdown, emoji, HTML,
	// reasoning blocks, citation marks and subtitle times. Markup for a synthesizer
	// keeps its meaning: for a stranger's text, use LiteralInput.
	PlainText bool
	// Input says what the text is written in.
	Input Input
	// Skip lists the kinds of text to leave unspoken, with a minus before a kind to
	// keep: "code,actions,-notes". The kinds are code, link-addresses, notes, actions,
	// front-matter, ruby-base, ruby-reading, reasoning, citations and emoji.
	Skip string
	// Lines makes each non-empty line of running text one sentence.
	Lines bool
	// Accents gives each word its Word.PAccent.
	Accents bool
	// Pauses sets the silence after each unit of speech.
	Pauses Pauses
	// Live, when set, answers running text a major phrase at a time.
	Live *Live
}

// Live tunes the phrasing of text that is still arriving. A zero is the default.
type Live struct {
	// Lookahead is the most words that may follow a phrase before it is given
	// out, 1 to 32. The default is 3.
	Lookahead int
	// MinWords is the shortest chunk, 1 to 64, unless a sentence end, a caller's
	// break or MaxChars cuts it. The default is 1.
	MinWords int
	// FirstChunkWords is the length, 1 to 64, that the first chunk after the
	// start, a flush or a cancel aims to stay within. The default is 8.
	FirstChunkWords int
	// JoinBelowWords, 1 to 64, makes a chunk of fewer words, or with no letter,
	// join what follows, even past a sentence end. It spares a turn's first
	// chunk, and one that ends at a flush, a caller's break, a question, a blank
	// line or MaxChars. The default is never.
	JoinBelowWords int
}

func (c Config) check(model *Model) error {
	return cmp.Or(c.checkRanges(), c.Pauses.check(), c.checkAbilities(model), c.checkLive())
}

func (c Config) checkRanges() error {
	if rate := cmp.Or(c.Rate, 1); !(minRate <= rate && rate <= maxRate) {
		return badInput("rate", "%v is not between %v and %v", c.Rate, minRate, maxRate)
	}
	if c.MaxChars < 0 {
		return badInput("max_chars", "%d is negative", c.MaxChars)
	}
	return cmp.Or(
		checkCount("n_best", c.NBest, maxNBest),
		checkCount("syllable_threshold", c.SyllableThreshold, maxThreshold),
	)
}

func (c Config) checkAbilities(model *Model) error {
	for _, request := range []struct {
		made        bool
		needs       method.Abilities
		field, lack string
	}{
		{c.Rate != 0 && c.Rate != 1, method.Rate, "rate", "has no speaking rate"},
		{c.NBest > 0, method.Alternatives, "n_best", "gives only one phrasing"},
		{c.Seed != nil, method.Alternatives, "seed", "cannot draw phrasings at random"},
		{c.SyllableThreshold > 0, method.SyllableThreshold, "syllable_threshold", "has no syllable threshold"},
		{c.Accents, method.Accents, "accents", "does not predict accents"},
	} {
		if request.made && !model.can(request.needs) {
			return badInput(request.field, "model %q %s: leave this unset, or choose a model that lists %s",
				model.name, request.lack, request.field)
		}
	}
	return nil
}

func (c Config) checkLive() error {
	switch {
	case c.Live == nil:
		return nil
	case c.NBest > 0:
		return badInput("n_best", "live text has only one phrasing: ask for whole sentences")
	case c.Seed != nil:
		return badInput("seed", "live text cannot be drawn at random: ask for whole sentences")
	}
	return cmp.Or(
		checkCount("live.lookahead_words", c.Live.Lookahead, maxLookahead),
		checkCount("live.min_chunk_words", c.Live.MinWords, maxChunkSetting),
		checkCount("live.first_chunk_words", c.Live.FirstChunkWords, maxChunkSetting),
		checkCount("live.join_below_words", c.Live.JoinBelowWords, maxChunkSetting),
	)
}

// checkCount accepts zero, which stands for the default.
func checkCount(field string, count, limit int) error {
	if count < 0 || count > limit {
		return badInput(field, "%d is not between 1 and %d", count, limit)
	}
	return nil
}

func (c Config) options() prosody.Options {
	options := prosody.Options{
		Rate: cmp.Or(c.Rate, 1), SyllableThreshold: c.SyllableThreshold, MaxChars: c.MaxChars, NBest: c.NBest,
		Accents: c.Accents,
	}
	if c.Seed != nil {
		options.Seed = new(*c.Seed)
	}
	return options
}

func (c Config) livePolicy(timing *timing) *live.Policy {
	if c.Live == nil {
		return nil
	}
	return &live.Policy{
		Lookahead:       cmp.Or(c.Live.Lookahead, defaultLookahead),
		MinWords:        cmp.Or(c.Live.MinWords, 1),
		FirstChunkWords: cmp.Or(c.Live.FirstChunkWords, defaultFirstChunk),
		JoinBelow:       c.Live.JoinBelowWords,
		MaxChars:        c.MaxChars,
		Unjoinable:      timing.binds,
	}
}
