package neuraltrain

import (
	"github.com/caesura-tts/caesura/engine/internal/learn/nn"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
)

// syntaxWeight scales the loss of each syntax task. More crowds out the breaks.
const syntaxWeight = 0.08

// The weight of each output's loss against labels, and against a teacher's
// probabilities, which are far less noisy.
var (
	hardWeights = neural.Outputs{
		neural.PauseOutput: 1, neural.MinorOutput: 0.5, neural.LengtheningOutput: 0.5, neural.VotesOutput: 1, neural.DurationOutput: 0.3,
		neural.BoundOutput: 0.6, neural.PunctuationOutput: 0.5, neural.AccentOutput: 0.6, neural.OtherAccentOutput: 0.3,
	}
	softWeights = neural.Outputs{neural.PauseOutput: 3, neural.OthersOutput: 1.5, neural.MinorOutput: 1, neural.VotesOutput: 1, neural.BoundOutput: 1, neural.AccentOutput: 1}
)

// addHardGradient adds the gradient against the labels: that of (y - t)²/2 for
// lengthening, of a smoothed |y - t| for durations, and of cross-entropy,
// σ(y) - t, for the rest. A speaker's own pauses are predicted by
// y[pause] + bias, plus y[others] outside the first corpus. It returns the
// gradient of that bias.
func (t *target) addHardGradient(said, gradients []float32, bias float32, primary bool) (ofBias float32) {
	for i, want := range t.hard {
		if !known(want) {
			continue
		}
		y := said[i]
		if i == neural.PauseOutput {
			y += bias + indicator(!primary)*said[neural.OthersOutput]
		}
		miss := y - want
		switch i {
		case neural.LengtheningOutput:
		case neural.DurationOutput:
			miss = min(max(4*miss, -1), 1)
		default:
			miss = logistic32(y) - want
		}
		gradients[i] += hardWeights[i] * miss
		if i == neural.PauseOutput {
			ofBias = hardWeights[i] * miss
			gradients[neural.OthersOutput] += indicator(!primary) * ofBias
		}
	}
	return ofBias
}

// addSoftGradient adds the gradient of cross-entropy against the probabilities.
// That for other speakers is σ(y[pause] + y[others]).
func (t *target) addSoftGradient(said, gradients []float32) {
	for i, want := range t.soft {
		if !known(want) {
			continue
		}
		if i == neural.OthersOutput {
			gradient := softWeights[i] * (logistic32(said[neural.PauseOutput]+said[i]) - want)
			gradients[i] += gradient
			gradients[neural.PauseOutput] += gradient
		} else {
			gradients[i] += softWeights[i] * (logistic32(said[i]) - want)
		}
	}
}

// setSyntaxGradient writes softmax(y) - onehot(class) for each role.
func (t *target) setSyntaxGradient(said, gradients []float32) {
	from := nn.Lane
	for role, class := range t.classes {
		to := from + roleClasses[role]
		if part := gradients[from:to]; class != unknownClass {
			nn.Softmax(part, said[from:to])
			part[class]--
			for i := range part {
				part[i] *= syntaxWeight
			}
		}
		from = to
	}
}

func logistic32(x float32) float32 { return float32(neural.Logistic(float64(x))) }
