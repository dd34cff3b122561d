// Package trainingdata reads what the tagger and the parser learn from.
package trainingdata

import (
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// Treebank holds the sentences of one file that have a spoken token.
type Treebank struct {
	// Name is the file's, without its extension, and numbered if it is not the
	// first of that name.
	Name      string
	Sentences [][]token.Token
	// Trees has a tree for each sentence, or is nil for a CoNLL-U file.
	Trees []*penn.Node
}

// Read decodes .conllu and .mrg files.
func Read(files []learning.File) ([]Treebank, error) {
	banks := make([]Treebank, len(files))
	for i, file := range files {
		var err error
		switch extension := path.Ext(file.Name); strings.ToLower(extension) {
		case ".conllu":
			err = banks[i].addCoNLLU(file.Text)
		case ".mrg":
			err = banks[i].addTrees(file.Text)
		default:
			err = fmt.Errorf("this method learns from .conllu and .mrg files, not %q", extension)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		if len(banks[i].Sentences) == 0 {
			return nil, fmt.Errorf("%s: the treebank has no words", file.Name)
		}
		banks[i].Name = strings.TrimSuffix(file.Name, path.Ext(file.Name))
		if slices.ContainsFunc(files[:i], func(f learning.File) bool { return f.Name == file.Name }) {
			banks[i].Name += "#" + strconv.Itoa(i+1)
		}
	}
	return banks, nil
}

func (b *Treebank) addCoNLLU(text string) error {
	sentences, err := treebank.ParseCoNLLU(text)
	for _, s := range sentences {
		if tokens := FromCoNLLU(s); len(tokens) > 0 {
			b.Sentences = append(b.Sentences, tokens)
		}
	}
	return err
}

func (b *Treebank) addTrees(text string) error {
	trees, err := penn.ParseAllTokens(text)
	for _, tree := range trees {
		if tokens, spoken := FromTree(tree); spoken != nil {
			b.Sentences, b.Trees = append(b.Sentences, tokens), append(b.Trees, spoken)
		}
	}
	return err
}

// Percent is a share in per cent, to two places.
func Percent(part, whole int) float64 {
	return math.Round(1e4*float64(part)/float64(max(whole, 1))) / 100
}
