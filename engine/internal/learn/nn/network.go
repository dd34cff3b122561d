// Package nn is a small recurrent network over words: summed feature embeddings,
// bidirectional gated recurrent layers, and a perceptron over each pair of
// neighbouring words, which gives the outputs for the juncture between them.
package nn

import (
	"math"
	"math/rand/v2"
)

const hiddenWidth = 2 * Lane

// Shape gives a network's sizes.
type Shape struct {
	Features int
	Layers   int
	Outputs  int // a multiple of Lane
}

// Network is safe for concurrent use unless it is being trained.
type Network struct {
	shape Shape
	// A loaded network has packed in place of all its floats, until it is trained:
	// first the embeddings, and then the layers.
	embeddings Matrix
	packed     packedLanes
	layers
}

// layers are all the dense parameters, or their gradients.
type layers struct {
	// values backs all the maps below.
	values         []float32
	recurrent      []recurrent
	hidden, output dense
}

func newLayers(shape Shape) layers {
	l := sizedLayers(shape)
	l.allocate()
	return l
}

// sizedLayers have no values yet.
func sizedLayers(shape Shape) layers {
	l := layers{recurrent: make([]recurrent, shape.Layers)}
	sized := func(in, out int) dense { return dense{Matrix: Matrix{Rows: in + 1, Cols: out, stride: out}} }
	in := Lane
	for i := range l.recurrent {
		carry := sized(state, gatesWidth)
		l.recurrent[i] = recurrent{sized(in, 2*gatesWidth), [2]dense{carry, carry}}
		in = 2 * state
	}
	l.hidden, l.output = sized(2*in, hiddenWidth), sized(hiddenWidth, shape.Outputs)
	return l
}

func (l *layers) size() (values int) {
	for _, d := range l.maps() {
		values += d.Rows * d.Cols
	}
	return values
}

func (l *layers) allocate() {
	l.values = make([]float32, l.size())
	rest := l.values
	for _, d := range l.maps() {
		d.data, rest = rest[:d.Rows*d.Cols], rest[d.Rows*d.Cols:]
	}
}

func (l *layers) maps() []*dense {
	var all []*dense
	for i := range l.recurrent {
		r := &l.recurrent[i]
		all = append(all, &r.input, &r.carry[0], &r.carry[1])
	}
	return append(all, &l.hidden, &l.output)
}

// New returns an untrained network. Embeddings start near zero, so that a rare
// feature stays harmless.
func New(shape Shape, random *rand.Rand) *Network {
	n := &Network{shape: shape, embeddings: newMatrix(shape.Features, Lane), layers: newLayers(shape)}
	fill := func(values []float32, deviation float64) {
		for i := range values {
			values[i] = float32(random.NormFloat64() * deviation)
		}
	}
	fill(n.embeddings.data, 0.02)
	for _, d := range n.maps() {
		fill(d.data[:(d.Rows-1)*d.Cols], 1/math.Sqrt(float64(d.Rows)))
	}
	return n
}

// Input lists the features of each word of a sentence, as rows of the embeddings.
type Input struct {
	rows []int32
	ends []int
}

// Reset empties the input.
func (in *Input) Reset() { in.rows, in.ends = in.rows[:0], in.ends[:0] }

// Add gives the current word features.
func (in *Input) Add(rows ...int32) { in.rows = append(in.rows, rows...) }

// EndWord finishes the current word.
func (in *Input) EndWord() { in.ends = append(in.ends, len(in.rows)) }

func (in *Input) word(i int) []int32 {
	if i == 0 {
		return in.rows[:in.ends[0]]
	}
	return in.rows[in.ends[i-1]:in.ends[i]]
}

// Pass is the working memory for one sentence at a time. Its zero value is ready.
type Pass struct {
	// stages[0] holds the embeddings and stages[i+1] what follows layer i. Each
	// ends in a row of zeros, which stands for the word after the last.
	stages         []Matrix
	traces         []trace
	hidden, output Matrix
	// dropout is nil except in training.
	dropout *dropout
}

// Run returns the first width outputs for the juncture after each word. They
// last until the pass is used again.
func (n *Network) Run(p *Pass, in *Input, width int) Matrix {
	words := len(in.ends)
	n.embedWords(p, in, 0)
	for i := range n.recurrent {
		r, t := &n.recurrent[i], p.startLayer(i, words)
		r.input.apply(t.gates, p.stages[i].rows(0, words))
		r.recur(t, 0)
		p.finishLayer(i, t)
	}
	return n.junctures(p, 0, words, width)
}

// embedWords starts a pass. It leaves zeros for the words before from.
func (n *Network) embedWords(p *Pass, in *Input, from int) {
	if len(p.traces) != len(n.recurrent) {
		p.stages, p.traces = make([]Matrix, len(n.recurrent)+1), make([]trace, len(n.recurrent))
	}
	prefetchPacked(&n.packed, in.rows)
	p.stages[0].zero(len(in.ends)+1, Lane)
	for i := from; i < len(in.ends); i++ {
		n.embed(laneAt(p.stages[0].data, i*Lane), in.word(i))
	}
	p.dropout.draw(0, p.stages[0])
}

// startLayer returns the trace for layer i. Only learning needs one for each.
func (p *Pass) startLayer(i, words int) *trace {
	learning := p.dropout != nil
	if !learning {
		i = 0
	}
	p.traces[i].resize(words, learning)
	return &p.traces[i]
}

// finishLayer makes the next stage from layer i's states.
func (p *Pass) finishLayer(i int, t *trace) {
	below, above := p.stages[i], &p.stages[i+1]
	above.resizeInPass(below.Rows, 2*state)
	copy(above.data, t.output().data)
	if i > 0 {
		add(above.data, below.data)
	}
	p.dropout.draw(i+1, *above)
}

// junctures gives the outputs after some of the words.
func (n *Network) junctures(p *Pass, from, to, width int) Matrix {
	p.hidden.resizeInPass(to-from, hiddenWidth)
	n.hidden.apply(p.hidden, p.stages[len(n.recurrent)].pairs().rows(from, to))
	rectify(p.hidden.data)
	// The kernels may fill the whole of the last lane.
	p.output.resizeInPass(to-from, (width+Lane-1)/Lane*Lane)
	outputs := p.output.columns(0, width)
	n.output.apply(outputs, p.hidden)
	return outputs
}

func (n *Network) embed(sum *[Lane]float32, rows []int32) {
	if n.embeddings.data == nil {
		n.packed.add(sum, rows)
		return
	}
	for _, row := range rows {
		prefetch(laneAt(n.embeddings.data, int(row)*Lane))
	}
	for _, row := range rows {
		addScaled(sum, laneAt(n.embeddings.data, int(row)*Lane), 1)
	}
}

// rectifyPortably zeroes the negative values, without the branch that would mispredict.
func rectifyPortably(values []float32) {
	for i, v := range values {
		bits := math.Float32bits(v)
		values[i] = math.Float32frombits(bits &^ uint32(int32(bits)>>31))
	}
}
