package wire

import (
	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

func pausesMessage(p engine.Pauses) *caesurav1.Pauses {
	if p == (engine.Pauses{}) {
		return nil
	}
	ms := func(ms *int) *int32 {
		if ms == nil {
			return nil
		}
		return saturated(*ms)
	}
	return &caesurav1.Pauses{
		PhraseMs: ms(p.PhraseMS), SentenceMs: ms(p.SentenceMS), ParagraphMs: ms(p.ParagraphMS),
		HeadingMs: ms(p.HeadingMS), SceneMs: ms(p.SceneMS),
	}
}

func pauses(m *caesurav1.Pauses) engine.Pauses {
	if m == nil {
		return engine.Pauses{}
	}
	ms := func(ms *int32) *int {
		if ms == nil {
			return nil
		}
		return new(int(*ms))
	}
	return engine.Pauses{
		PhraseMS: ms(m.PhraseMs), SentenceMS: ms(m.SentenceMs), ParagraphMS: ms(m.ParagraphMs),
		HeadingMS: ms(m.HeadingMs), SceneMS: ms(m.SceneMs),
	}
}
