package neural

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"sync"

	"github.com/caesura-tts/caesura/engine/internal/learn/nn"
	"github.com/caesura-tts/caesura/engine/internal/phrase/lattice"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

const (
	// A long sentence goes through the network in windows, each with a margin of
	// context on both sides, so that its memory stays in the cache.
	WindowWords, marginWords = 128, 12
	// maxKeptWords keeps a rare long sentence from pinning its memory in the pool.
	maxKeptWords = 4096
	// rateExponent turns a speaking rate into a bonus for every break. Both levels
	// get the same, which is why slower never gives fewer breaks.
	rateExponent = -3
)

// Workspace is the memory for one sentence at a time.
type Workspace struct {
	tokens []token
	// features and rows are those of all the words, each of which has an entry in ends.
	features []Feature
	rows     []int32
	ends     []int
	input    nn.Input
	pass     nn.Pass
	Outputs  []Outputs
	// Words has the weights, and boosted the same with the decision bonuses.
	Words, boosted []lattice.Word
	Lattice        lattice.Lattice
}

var workspaces = sync.Pool{New: func() any { return &Workspace{} }}

// Phrase implements prosody.Phraser.
func (m *Model) Phrase(ctx context.Context, s *prosody.Sentence, options prosody.Options) (prosody.Prediction, error) {
	w := workspaces.Get().(*Workspace)
	if len(s.Words) <= maxKeptWords {
		defer workspaces.Put(w)
	}
	p, err := NewSequence(s, m.ReadsTags, w.tokens)
	w.tokens = p.Tokens
	defer clear(w.tokens) // their names would keep the caller's text
	if err != nil {
		return prosody.Prediction{}, err
	}
	if err := m.Forward(ctx, w, p); err != nil {
		return prosody.Prediction{}, err
	}
	w.Words = m.Calibration.Words(w.Words[:0], p, w.Outputs)
	Constrain(w.Words, s, w.Outputs, options.MaxChars, m.Bonds())
	prediction := prosody.Prediction{HasLogProb: true}
	if prediction.PBreak, prediction.PMajor, err = m.probabilities(w, s.Open, options); err != nil {
		return prediction, err
	}
	m.describe(&prediction, w.Outputs, !s.Open, options)
	plainWeight := w.Lattice.LogWeight()
	if options.Seed != nil {
		return prediction, choose(ctx, &prediction, &w.Lattice, s, options)
	}
	if err := m.boost(w, s.Open, options); err != nil {
		return prediction, err
	}
	if err := choose(ctx, &prediction, &w.Lattice, s, options); err != nil {
		return prediction, err
	}
	prediction.Bonus = plainWeight - w.Lattice.LogWeight() + logGain(w.Words, w.boosted, prediction.Breaks)
	// Rounding must not lift the plain log-probability above 0.
	prediction.Bonus = max(prediction.Bonus, prediction.LogProb)
	return prediction, nil
}

// HasAccents implements prosody.Accenter.
func (m *Model) HasAccents() bool { return m.Accents }

func rateBonus(options prosody.Options) float64 { return rateExponent * math.Log(options.Rate) }

func (m *Model) build(w *Workspace, words []lattice.Word, open bool, options prosody.Options) error {
	sentence := lattice.Sentence{
		Words: words, Lengths: m.lengths, MaxChars: options.MaxChars, Unfinished: open, BreakBonus: rateBonus(options),
	}
	if !w.Lattice.Build(sentence) {
		return errImpossible
	}
	return nil
}

// probabilities sums over all the phrasings of w.Words.
func (m *Model) probabilities(w *Workspace, open bool, options prosody.Options) (pBreak, pMajor []float64, err error) {
	if err := m.build(w, w.Words, open, options); err != nil {
		return nil, nil, err
	}
	pBreak, pMajor = w.Lattice.Marginals(nil)
	if last := len(w.Words) - 1; open {
		word := w.Words[last]
		total := word.None/math.Exp(rateBonus(options)) + word.Minor + word.Major
		pBreak[last], pMajor[last] = (word.Minor+word.Major)/total, word.Major/total
	}
	return pBreak, pMajor, nil
}

// boost builds the lattice again with the decision bonuses.
func (m *Model) boost(w *Workspace, open bool, options prosody.Options) error {
	w.boosted = append(w.boosted[:0], w.Words...)
	m.Bonus.Apply(w.boosted)
	return m.build(w, w.boosted, open, options)
}

// describe adds what the network says of pauses and accents.
func (m *Model) describe(prediction *prosody.Prediction, said []Outputs, ended bool, options prosody.Options) {
	prediction.PauseMS, prediction.ParagraphMS = m.Pauses.predict(said, !ended), m.Pauses.ParagraphMS
	if options.Accents && m.Accents {
		prediction.PAccent = make([]float64, len(said))
		for i := range said {
			prediction.PAccent[i] = Logistic(float64(said[i][AccentOutput]))
		}
	}
}

var errImpossible = errors.New("the model gives every phrasing a probability of zero: train it again")

// Forward fills w.Outputs.
func (m *Model) Forward(ctx context.Context, w *Workspace, p Sequence) error {
	w.Outputs = w.Outputs[:0]
	for done := 0; done < len(p.Tokens); done = len(w.Outputs) {
		if err := ctx.Err(); err != nil {
			return err
		}
		from, to := max(done-marginWords, 0), min(done+WindowWords+marginWords, len(p.Tokens))
		m.encode(w, p.Part(from, to))
		said := m.Network.Run(&w.pass, &w.input, numOutputs)
		if to < len(p.Tokens) {
			to -= marginWords
		}
		for i := done; i < to; i++ {
			w.Outputs = append(w.Outputs, m.blend(said.Row(i-from)))
		}
	}
	return nil
}

// encode fills w.input.
func (m *Model) encode(w *Workspace, p Sequence) {
	w.features, w.ends = w.features[:0], w.ends[:0]
	p.Describe(m.ReadsCapitals, func(_ int, features []Feature) {
		w.features = append(w.features, features...)
		w.ends = append(w.ends, len(w.features))
	})
	w.rows = m.Vocabulary.find(w.rows, w.features)
	w.input.Reset()
	start := 0
	for _, end := range w.ends {
		addKnown(&w.input, w.rows[start:end])
		start = end
	}
}

// blend moves the log-odds of a pause toward those of the other speakers.
func (m *Model) blend(row []float32) Outputs {
	said := Outputs(row)
	said[PauseOutput] += float32(float32(m.OthersShare) * said[OthersOutput])
	return said
}

func choose(ctx context.Context, prediction *prosody.Prediction, l *lattice.Lattice, s *prosody.Sentence, options prosody.Options) error {
	if options.Seed == nil || options.NBest > 0 {
		best, err := l.Best(ctx, max(options.NBest, 1))
		if err != nil {
			return err
		}
		prediction.Phrasing = best[0]
		if options.NBest > 0 {
			prediction.Alternatives = best
		}
	}
	if options.Seed != nil {
		// The words join the seed, so that the sentences of a text draw independently.
		var words uint64
		for i := range s.Words {
			words = words*hashPrime + uint64(OfText(wordKind, s.Words[i].Lower))
		}
		prediction.Phrasing = l.Sample(rand.New(rand.NewPCG(*options.Seed, words)))
	}
	return nil
}

func Clamp(x, limit float64) float64 { return min(max(x, -limit), limit) }

// Logistic is σ(x) = 1 / (1 + e⁻ˣ).
func Logistic(x float64) float64 { return 1 / (1 + math.Exp(-Clamp(x, 30))) }
