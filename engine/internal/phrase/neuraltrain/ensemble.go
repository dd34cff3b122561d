package neuraltrain

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
	"github.com/caesura-tts/caesura/engine/internal/syntax"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// The setting "advisers" trains an ensemble of networks that are too slow to ship,
// since they see the parser's trees. Their mean prediction for every sentence is
// a far less noisy target than one speaker's pauses. It needs no pretrained
// teacher, and stands in where there is none.
const ensembleLayers, ensembleEpochs = 3, 4

var distilledOutputs = [...]int{neural.PauseOutput, neural.MinorOutput, neural.VotesOutput}

// distilEnsemble fills the soft targets that no teacher has.
func (t *trainer) distilEnsemble(ctx context.Context, examples []*example) error {
	hinted, logOdds := make([]*example, len(examples)), make([][]neural.Outputs, len(examples))
	for i, e := range examples {
		hinted[i], logOdds[i] = new(*e), make([]neural.Outputs, len(e.targets))
		if err := hinted[i].addHints(ctx); err != nil {
			return fmt.Errorf("advisers: %w", err)
		}
		t.Progress("parsing", i+1, len(hinted))
	}
	var w neural.Workspace
	for member := range t.advisers {
		d := t.newDescent(&neural.Model{ReadsCapitals: true}, ensembleLayers, hinted)
		d.augments = false
		stage := fmt.Sprintf("training adviser %d of %d", member+1, t.advisers)
		if err := d.run(ctx, hinted, ensembleEpochs, peakRate, func(done, total int) { t.Progress(stage, done, total) }); err != nil {
			return err
		}
		for i, e := range hinted {
			if err := d.model.Forward(ctx, &w, e.Sequence); err != nil {
				return err
			}
			for word := range w.Outputs {
				for _, output := range distilledOutputs {
					logOdds[i][word][output] += w.Outputs[word][output] / float32(t.advisers)
				}
			}
		}
	}
	for i, e := range examples {
		for word := range len(e.targets) - 1 {
			for _, output := range distilledOutputs {
				if soft := &e.targets[word].soft[output]; !known(*soft) {
					*soft = logistic32(logOdds[i][word][output])
				}
			}
		}
	}
	return nil
}

func (e *example) addHints(ctx context.Context) error {
	tree, err := syntax.Tree(ctx, e.written)
	if err != nil {
		return err
	}
	e.Tokens = slices.Clone(e.Tokens)
	size := func(from, to *penn.Node) string { return strings.Repeat("x", bits.Len(uint(to.End-from.Start))) }
	hint := func(word, kind int, values ...string) {
		for i, value := range values {
			e.Tokens[word].Hints = append(e.Tokens[word].Hints, neural.OfText(neural.HintKind+kind+i, value))
		}
	}
	for node := range tree.All() {
		if node.IsLeaf() {
			hint(node.Start, 0, node.Label)
		}
		for i := 1; i < len(node.Children); i++ {
			left, right := node.Children[i-1], node.Children[i]
			hint(left.End-1, 2, node.Label, left.Label, right.Label,
				size(left, left), size(right, right), size(node, left), size(right, node))
		}
	}
	return nil
}
