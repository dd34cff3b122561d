package speech

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax/dependency"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// Phrase labels the sentences of a treebank, which has true trees but no speech,
// with breaks drawn from a phraser that sees their words and punctuation.
func Phrase(ctx context.Context, language *lang.Language, phraser prosody.Phraser, file learning.File) ([]Utterance, error) {
	trees, err := spokenTrees(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	utterances := make([]Utterance, len(trees))
	for i, tree := range trees {
		reading := scoring.NewReading(language, tree)
		drawn, err := phraser.Phrase(ctx, reading.Sentence, prosody.Options{Rate: 1, Seed: new(uint64(i))})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		pausesMS := make([]float64, tree.End)
		for w, level := range drawn.Breaks {
			if level == prosody.Major {
				pausesMS[w] = math.Round(drawn.PauseMS[w])
			}
		}
		u := Utterance{Reading: reading, Certainty: make([]Certainty, tree.End), Silences: scoring.FromPauses(pausesMS)}
		u.Indices = slices.Clone(u.Silences)
		for w, level := range drawn.Breaks {
			switch level {
			case prosody.Minor:
				u.Indices[w] = scoring.Intermediate
			case prosody.Major:
				u.Indices[w] = max(u.Indices[w], scoring.Intonational)
			case prosody.None, prosody.End:
			}
		}
		utterances[i] = u
	}
	return utterances, nil
}

// spokenTrees passes over a dependency tree that cannot be converted, such as
// one of punctuation alone.
func spokenTrees(file learning.File) ([]*penn.Node, error) {
	if filepath.Ext(file.Name) != ".conllu" {
		return penn.ParseAll(file.Text)
	}
	sentences, err := treebank.ParseCoNLLU(file.Text)
	var trees []*penn.Node
	for _, s := range sentences {
		if tree, err := dependency.Convert(s); err == nil {
			trees = append(trees, tree)
		}
	}
	return trees, err
}
