package wire

import (
	"math"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// ConfigMessage asks a server for what the engine would answer under c, with
// spans in bytes.
func ConfigMessage(c engine.Config) *caesurav1.Config {
	m := &caesurav1.Config{
		Language: c.Language, Model: c.Model, Seed: c.Seed, PlainText: c.PlainText, Lines: c.Lines, Accents: new(c.Accents),
		MaxChars: count(c.MaxChars), NBest: count(c.NBest), SyllableThreshold: count(c.SyllableThreshold),
		Pauses: pausesMessage(c.Pauses), WholeSentences: c.Live == nil, SpanUnit: caesurav1.SpanUnit_SPAN_UNIT_UTF8_BYTES,
	}
	if c.Input != "" {
		m.Input = new(string(c.Input))
	}
	if c.Skip != "" {
		m.Skip = &c.Skip
	}
	if c.Rate != 0 {
		m.Rate = &c.Rate
	}
	if c.Live != nil {
		m.Live = &caesurav1.Live{
			LookaheadWords: count(c.Live.Lookahead), MinChunkWords: count(c.Live.MinWords),
			FirstChunkWords: count(c.Live.FirstChunkWords), JoinBelowWords: count(c.Live.JoinBelowWords),
		}
	}
	return m
}

// Config takes the engine's part of a configuration, and does not check it.
func Config(m *caesurav1.Config) engine.Config {
	c := engine.Config{
		Language: m.GetLanguage(), Model: m.GetModel(), Rate: m.GetRate(),
		MaxChars: int(m.GetMaxChars()), NBest: int(m.GetNBest()), SyllableThreshold: int(m.GetSyllableThreshold()),
		PlainText: m.GetPlainText(), Lines: m.GetLines(), Accents: m.GetAccents(), Pauses: pauses(m.GetPauses()),
		Input: engine.Input(m.GetInput()), Skip: m.GetSkip(),
	}
	if m != nil {
		c.Seed = m.Seed
	}
	if live := m.GetLive(); live != nil {
		c.Live = &engine.Live{
			Lookahead: int(live.GetLookaheadWords()), MinWords: int(live.GetMinChunkWords()),
			FirstChunkWords: int(live.GetFirstChunkWords()), JoinBelowWords: int(live.GetJoinBelowWords()),
		}
	}
	return c
}

// count leaves the engine's zero unset.
func count(n int) *int32 {
	if n == 0 {
		return nil
	}
	return saturated(n)
}

// saturated keeps a huge number from wrapping into range.
func saturated(n int) *int32 { return new(int32(min(max(n, math.MinInt32), math.MaxInt32))) }
