package neural

import (
	"context"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/nn"
	"github.com/caesura-tts/caesura/engine/internal/phrase/lattice"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// follower runs the network only on the words whose junctures are undecided. The
// rest of the sentence lives on in the network's forward states.
type follower struct {
	model   *Model
	options prosody.Options
	stream  nn.Stream

	// tokens, outputs and words describe the pending words as of the last look.
	tokens  []token
	outputs []Outputs
	words   []lattice.Word
	// settled counts those that the stream will not be given again, and behind the
	// syllables between the last punctuation and the first that it will.
	settled, behind int
	cased           bool
}

// Follow implements prosody.Resumable. Format 1's features change as words come.
func (m *Model) Follow(options prosody.Options) prosody.Follower {
	if m.ReadsTags || !m.ReadsCapitals {
		return nil
	}
	return &follower{model: m, options: options}
}

func (f *follower) PredictPending(ctx context.Context, pending *prosody.Sentence, decided int) (prediction prosody.Prediction, err error) {
	if err := ctx.Err(); err != nil {
		return prediction, err
	}
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	m := f.model
	f.settle(decided)
	f.tokens, f.outputs, f.words = f.tokens[:f.settled], f.outputs[:f.settled], f.words[:f.settled]
	for i := range f.words {
		// Later words may have shown that a settled juncture is inside a number.
		f.words[i].Closed = f.words[i].Closed || pending.Words[i].Constraint == prosody.Avoid
	}
	for i := f.settled; i < len(pending.Words); i++ {
		f.tokens, f.cased = append(f.tokens, newToken(pending, i)), f.cased || hasLowerCase(pending.Words[i])
	}
	if tail := f.tokens[f.settled:]; len(tail) > 0 {
		p := Sequence{Tokens: tail, open: pending.Open, Live: true, Caseless: !f.cased, behind: f.behind}
		m.encode(w, p)
		said := m.Network.Resume(&w.pass, &f.stream, &w.input, 0, len(tail), numOutputs)
		for i := range tail {
			f.outputs = append(f.outputs, m.blend(said.Row(i)))
		}
		f.words = m.Calibration.Words(f.words, p, f.outputs[f.settled:])
		rest := prosody.Sentence{Language: pending.Language, Words: pending.Words[f.settled:]}
		Constrain(f.words[f.settled:], &rest, f.outputs[f.settled:], 0, m.Bonds())
	}
	w.Words = append(w.Words[:0], f.words...)
	prediction.PBreak, prediction.PMajor, err = m.probabilities(w, pending.Open, f.options)
	return prediction, err
}

func (f *follower) settle(words int) {
	if words = min(words, len(f.tokens)); words <= f.settled {
		return
	}
	f.stream.Settle(words - f.settled)
	for p := (Sequence{Tokens: f.tokens}); f.settled < words; f.settled++ {
		if f.behind += f.tokens[f.settled].Syllables; p.Punctuated(f.settled) {
			f.behind = 0
		}
	}
}

func (f *follower) CutChunk(ctx context.Context, words int, endsSentence bool) (prediction prosody.Prediction, err error) {
	w := workspaces.Get().(*Workspace)
	defer workspaces.Put(w)
	w.Words = append(w.Words[:0], f.words[:words]...)
	if err := f.model.boost(w, false, f.options); err != nil {
		return prediction, err
	}
	best, err := w.Lattice.Best(ctx, 1)
	if err != nil {
		return prediction, err
	}
	prediction.Breaks = best[0].Breaks
	f.model.describe(&prediction, f.outputs[:words], endsSentence, f.options)

	f.settle(words)
	if endsSentence {
		f.stream.Reset()
		words, f.settled, f.behind, f.cased = len(f.tokens), len(f.tokens), 0, false
	}
	f.tokens, f.outputs, f.words = slices.Delete(f.tokens, 0, words), slices.Delete(f.outputs, 0, words), slices.Delete(f.words, 0, words)
	f.settled -= words
	return prediction, nil
}
