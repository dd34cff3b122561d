package parsertrain

import (
	"context"
	"errors"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/tagger"
	"github.com/caesura-tts/caesura/engine/internal/syntax/taggertrain"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	"github.com/caesura-tts/caesura/engine/internal/syntax/trainingdata"
)

const folds, foldEpochs = 2, 4

// jackknife has each tree tagged by a tagger that never saw it, so that the
// parser learns how far to trust tags. CoNLL-U files teach those taggers only.
func jackknife(ctx context.Context, banks []trainingdata.Treebank, progress func(string, int, int)) ([]Example, error) {
	var examples []Example
	for fold := range folds {
		var others [][]token.Token
		var own trainingdata.Treebank
		for _, bank := range banks {
			for i, s := range bank.Sentences {
				if bank.Trees != nil && i*folds/len(bank.Sentences) == fold {
					own.Sentences, own.Trees = append(own.Sentences, s), append(own.Trees, bank.Trees[i])
				} else {
					others = append(others, s)
				}
			}
		}
		if fold == 0 && own.Trees == nil {
			return nil, errors.New("the parser learns from trees: give at least one .mrg file, and a .conllu file for tags")
		}
		model, err := taggertrain.Train(ctx, others, foldEpochs, func(done int) { progress("tags for the parser", fold*foldEpochs+done, folds*foldEpochs) })
		if err != nil {
			return nil, err
		}
		blind, err := tagger.Load(model)
		if err != nil {
			return nil, err
		}
		for i, s := range own.Sentences {
			tokens := func(style token.Style) []token.Token { return blind.Retag(style.Apply(s)) }
			examples = append(examples, Example{Tree: markRelatives(own.Trees[i]), Tokens: tokens})
		}
	}
	return examples, nil
}

// markRelatives mends a habit of machine-made trees: NP where the Penn Treebank
// has WHNP, around the pronoun that opens a clause.
func markRelatives(tree *penn.Node) *penn.Node {
	for n := range tree.All() {
		if n.Label != "SBAR" && n.Label != "SBARQ" || n.IsLeaf() {
			continue
		}
		if first := n.Children[0]; first.Label == "NP" && !first.IsLeaf() && strings.HasPrefix(first.Children[0].Label, "W") {
			first.Label = "WHNP"
		}
	}
	return tree
}
