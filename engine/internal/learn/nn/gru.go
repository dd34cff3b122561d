package nn

// state is the width of a recurrent unit's state, in each direction.
const state = Lane

// The parts of a row of gates.
const (
	resetGate  = 0
	updateGate = state
	candidate  = 2 * state
	gatesWidth = 3 * state
)

// stepPortably advances a gated recurrent unit (Cho et al. 2014). gates holds
// the input's share and is overwritten with the activations; carried holds the
// previous state's share.
func stepPortably(gates, carried *[gatesWidth]float32, previous, next *[state]float32) {
	for j := range state {
		reset := sigmoid(gates[resetGate+j] + carried[resetGate+j])
		update := sigmoid(gates[updateGate+j] + carried[updateGate+j])
		fresh := tanh(fused(reset, carried[candidate+j], gates[candidate+j]))
		gates[resetGate+j], gates[updateGate+j], gates[candidate+j] = reset, update, fresh
		next[j] = fused(update, previous[j]-fresh, fresh)
	}
}

// stepBackPortably turns the gradient of the next state into those of gates and carried,
// which it overwrites, and into the direct share of the previous state's.
func stepBackPortably(gates, carried *[gatesWidth]float32, previous, gradient *[state]float32) {
	for j := range state {
		reset, update, fresh := gates[resetGate+j], gates[updateGate+j], gates[candidate+j]
		ofFresh := gradient[j] * (1 - update) * (1 - fresh*fresh)
		ofUpdate := gradient[j] * (previous[j] - fresh) * update * (1 - update)
		ofReset := ofFresh * carried[candidate+j] * reset * (1 - reset)
		gates[resetGate+j], gates[updateGate+j], gates[candidate+j] = ofReset, ofUpdate, ofFresh
		carried[resetGate+j], carried[updateGate+j], carried[candidate+j] = ofReset, ofUpdate, ofFresh*reset
		gradient[j] *= update
	}
}

// tanh is Lambert's continued fraction cut at seven terms, within 1e-4. The
// assembly uses the same formula.
func tanh(x float32) float32 {
	x = min(max(x, -4.97), 4.97)
	s := float32(x * x)
	return x * fused(s, fused(s, 378+s, 17325), 135135) / fused(s, fused(s, fused(s, 28, 3150), 62370), 135135)
}

func sigmoid(x float32) float32 { return 0.5 + 0.5*tanh(0.5*x) }

// fused is a·b+c rounded as the assembly's fused instructions round it, but for
// about one case in 2^29. So WebAssembly answers as a processor with AVX2 does.
func fused(a, b, c float32) float32 { return float32(float64(a)*float64(b) + float64(c)) }

// recurrent is a bidirectional layer.
type recurrent struct {
	input dense    // to the gates of both directions
	carry [2]dense // from the previous state to the gates
}

// trace is what a recurrent layer computed for one sentence.
type trace struct {
	// carried is empty unless the network is learning.
	gates, carried Matrix
	// states has a row of zeros before the first word and after the last.
	states Matrix
}

func (t *trace) output() Matrix { return t.states.rows(1, t.states.Rows-1) }

// position gives the word at which a direction takes its given step, and the
// row of states that it comes from.
func position(direction, step, words int) (word, previous int) {
	if direction == 0 {
		return step, step
	}
	return words - 1 - step, words + 1 - step
}

// gatesAt and stateAt take the values of a trace's matrices.
func gatesAt(values []float32, row, direction int) *[gatesWidth]float32 {
	return (*[gatesWidth]float32)(values[(2*row+direction)*gatesWidth:])
}

func stateAt(values []float32, row, direction int) *[state]float32 {
	return (*[state]float32)(values[(2*row+direction)*state:])
}

// resize makes room for a sentence, whose states start from zero.
func (t *trace) resize(words int, learning bool) {
	t.gates.resizeInPass(words, 2*gatesWidth)
	if learning {
		t.carried.resize(words, 2*gatesWidth)
	}
	t.states.resizeInPass(words+2, 2*state)
	clear(t.states.Row(0))
	clear(t.states.Row(words + 1))
}

// recur fills in the states, given the input's share of the gates. The forward
// states of the first known words are there already.
func (r *recurrent) recur(t *trace, known int) {
	words := t.gates.Rows
	var unkept [gatesWidth]float32
	// One direction's weights fit the nearest cache, and two would not.
	for direction, first := range [...]int{known, 0} {
		for i := first; i < words; i++ {
			word, row := position(direction, i, words)
			previous, carried := stateAt(t.states.data, row, direction), &unkept
			if t.carried.Rows > 0 {
				carried = gatesAt(t.carried.data, word, direction)
			}
			r.carry[direction].applyToState(carried, previous)
			step(gatesAt(t.gates.data, word, direction), carried, previous, stateAt(t.states.data, word+1, direction))
		}
	}
}

// backward adds the layer's gradient to sum and that of its input to inGradient.
// It is called on the transposed layer, and spoils the trace.
func (r *recurrent) backward(sum *recurrent, t *trace, in, outGradient, inGradient Matrix) {
	words := in.Rows
	for direction, carry := range r.carry {
		var gradient [state]float32
		for i := words - 1; i >= 0; i-- {
			word, row := position(direction, i, words)
			add(gradient[:], stateAt(outGradient.data, word, direction)[:])
			carried := gatesAt(t.carried.data, word, direction)
			stepBack(gatesAt(t.gates.data, word, direction), carried, stateAt(t.states.data, row, direction), &gradient)
			product(Matrix{1, state, 0, gradient[:]}, carried[:], 0, 1, carry.Matrix)
		}
		previous := t.states.rows(2*direction, words+2*direction).columns(direction*state, (direction+1)*state)
		sum.carry[direction].accumulate(previous, t.carried.columns(direction*gatesWidth, (direction+1)*gatesWidth))
	}
	sum.input.accumulate(in, t.gates)
	mulAdd(inGradient, t.gates, r.input.Matrix)
}
