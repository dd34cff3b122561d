// Package wire converts between the engine's types and the service's messages.
// The server, the command and the JSON format all go through it, so a new field
// is carried in one place.
package wire

import (
	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// PhrasingMessage gives the message for a phrasing. It points into p's words.
// Offset turns a byte offset into the caller's unit, and nil keeps bytes.
func PhrasingMessage(p engine.Phrasing, offset func(bytes int) int64) *caesurav1.Phrasing {
	if offset == nil {
		offset = func(bytes int) int64 { return int64(bytes) }
	}
	m := &caesurav1.Phrasing{
		Span: &caesurav1.Span{Start: offset(p.Span.Start)}, Text: p.Text(), EndsParagraph: p.EndsParagraph, Fallback: p.Fallback,
		OpenTags: p.OpenTags,
		Words:    wordMessages(p, offset), Alternatives: alternativeMessages(p.Alternatives),
	}
	m.Skipped = SkippedMessage(p.Skipped, offset)
	if p.Language != "" {
		m.Language = new(p.Language)
	}
	if p.LikelyLanguage != "" {
		m.LikelyLanguage = new(p.LikelyLanguage)
	}
	m.Span.End = offset(p.Span.End)
	m.MajorPhrases = phraseMessages(p, m.Text)
	if p.HasLogProbability {
		m.LogProbability, m.ModelLogProbability = new(p.LogProbability), new(p.ModelLogProbability)
	}
	return m
}

// Phrasing undoes PhrasingMessage. Spans stay in the message's unit.
func Phrasing(m *caesurav1.Phrasing) engine.Phrasing {
	p := engine.Phrasing{
		Span: span(m.GetSpan()), EndsParagraph: m.GetEndsParagraph(), Fallback: m.GetFallback(), OpenTags: m.GetOpenTags(),
		Language: m.GetLanguage(), LikelyLanguage: m.GetLikelyLanguage(),
		HasLogProbability: m != nil && m.LogProbability != nil,
		LogProbability:    m.GetLogProbability(), ModelLogProbability: m.GetModelLogProbability(),
		Words: make([]engine.Word, len(m.GetWords())), Skipped: Skipped(m.GetSkipped()),
	}
	for i, w := range m.GetWords() {
		p.HasProbabilities, p.HasAccents = w.PMajor != nil, w.PAccent != nil
		p.Words[i] = engine.Word{
			Text: w.GetText(), Span: span(w.GetSpan()), Break: engineBreak(w.GetBreakAfter()), Glued: w.GetGlued(),
			TaggedText: w.GetTaggedText(), SSML: w.GetSsml(),
			PauseMS: int(w.GetPauseMs()), PauseRequested: w.GetPauseRequested(), PauseConfigured: w.GetPauseConfigured(),
			PBreak: w.GetPBreak(), PMajor: w.GetPMajor(), PAccent: w.GetPAccent(),
		}
	}
	for _, alternative := range m.GetAlternatives() {
		breaks := make([]engine.Break, len(alternative.GetBreaks()))
		for i, level := range alternative.GetBreaks() {
			breaks[i] = engineBreak(level)
		}
		p.Alternatives = append(p.Alternatives, engine.Alternative{Breaks: breaks, LogProbability: alternative.GetLogProbability()})
	}
	return p
}

// The messages' breaks are the engine's in the same order, after "unspecified".
func breakMessage(b engine.Break) caesurav1.Break {
	return caesurav1.Break_BREAK_NONE + caesurav1.Break(b)
}

func engineBreak(b caesurav1.Break) engine.Break {
	if b < caesurav1.Break_BREAK_NONE || b > caesurav1.Break_BREAK_SENTENCE {
		return engine.NoBreak
	}
	return engine.Break(b - caesurav1.Break_BREAK_NONE)
}

func span(m *caesurav1.Span) engine.Span {
	return engine.Span{Start: int(m.GetStart()), End: int(m.GetEnd())}
}

// block allocates n messages together, which is far cheaper than one by one.
func block[T any](n int) []*T {
	values, pointers := make([]T, n), make([]*T, n)
	for i := range values {
		pointers[i] = &values[i]
	}
	return pointers
}

func wordMessages(p engine.Phrasing, offset func(int) int64) []*caesurav1.Word {
	words, spans := block[caesurav1.Word](len(p.Words)), make([]caesurav1.Span, len(p.Words))
	for i, m := range words {
		w := &p.Words[i]
		m.Text, m.Glued, m.Span = w.Text, w.Glued, &spans[i]
		m.TaggedText, m.Ssml = w.TaggedText, w.SSML
		m.Span.Start, m.Span.End = offset(w.Span.Start), offset(w.Span.End)
		m.BreakAfter, m.PauseMs, m.PauseRequested = breakMessage(w.Break), int32(w.PauseMS), w.PauseRequested
		if w.PauseConfigured {
			m.PauseConfigured = &w.PauseConfigured
		}
		if p.HasProbabilities {
			m.PBreak, m.PMajor = &w.PBreak, &w.PMajor
		}
		if p.HasAccents {
			m.PAccent = &w.PAccent
		}
	}
	return words
}

// phraseMessages nests the words, whose whole text is given, in phrases.
func phraseMessages(p engine.Phrasing, text string) []*caesurav1.MajorPhrase {
	majorPhrases := p.MajorPhrases()
	majors := block[caesurav1.MajorPhrase](len(majorPhrases))
	start := 0
	for i, phrase := range majorPhrases {
		minorPhrases := phrase.MinorPhrases()
		major := majors[i]
		major.Text, major.PauseMs = text, int32(phrase[len(phrase)-1].PauseMS)
		if len(majors) > 1 {
			major.Text = phrase.Text()
		}
		major.MinorPhrases = block[caesurav1.MinorPhrase](len(minorPhrases))
		for j, minor := range major.MinorPhrases {
			minor.StartWord = int32(start)
			start += len(minorPhrases[j])
			minor.EndWord = int32(start)
		}
	}
	return majors
}

func alternativeMessages(alternatives []engine.Alternative) []*caesurav1.Alternative {
	messages := block[caesurav1.Alternative](len(alternatives))
	for i, alternative := range alternatives {
		messages[i].LogProbability = alternative.LogProbability
		messages[i].Breaks = make([]caesurav1.Break, len(alternative.Breaks))
		for j, level := range alternative.Breaks {
			messages[i].Breaks[j] = breakMessage(level)
		}
	}
	return messages
}
