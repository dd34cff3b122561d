package live

import (
	"context"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// contextWords is how many words of earlier chunks a model still sees.
const contextWords = 10

// Predictor phrases a window of words.
type Predictor func(ctx context.Context, window *prosody.Sentence) (prosody.Prediction, error)

// window follows live text for any model, by phrasing the pending words afresh
// after a few that were already sent.
type window struct {
	predict Predictor
	// words holds the context, and then the pending words of the last look.
	words   []prosody.Word
	context int
	seen    prosody.Prediction
}

func (w *window) PredictPending(ctx context.Context, pending *prosody.Sentence, _ int) (prosody.Prediction, error) {
	w.words = append(w.words[:w.context], pending.Words...)
	whole, err := w.predict(ctx, &prosody.Sentence{Language: pending.Language, Words: w.words, Open: pending.Open})
	if err != nil {
		return whole, err
	}
	w.seen = part(whole, w.context, len(w.words))
	return w.seen, nil
}

func (w *window) CutChunk(_ context.Context, words int, endsSentence bool) (prosody.Prediction, error) {
	end := w.context + words
	w.words[end-1].Constraint = prosody.ForceMajor
	if w.context = min(end, contextWords); endsSentence {
		w.context = 0
	}
	w.words = slices.Delete(w.words[:end], 0, end-w.context)
	return part(w.seen, 0, words), nil
}

// part is the prediction for some of the words.
func part(p prosody.Prediction, from, to int) prosody.Prediction {
	return prosody.Prediction{
		Phrasing: prosody.Phrasing{Breaks: between(p.Breaks, from, to)},
		PBreak:   between(p.PBreak, from, to), PMajor: between(p.PMajor, from, to), PAccent: between(p.PAccent, from, to),
		PauseMS: between(p.PauseMS, from, to), ParagraphMS: p.ParagraphMS,
	}
}

func between[T any](values []T, from, to int) []T {
	if values == nil {
		return nil
	}
	return values[from:to:to]
}
