// Package tagger gives each token a tag of its language and a universal one. It
// decides both together, left to right, with one linear model.
package tagger

import (
	"errors"
	"math"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Tagger is safe for concurrent use.
type Tagger struct {
	Classes []string
	Labels  []Label
	lexicon Lexicon
	weights linear.Weights
}

// Label is a pair of classes. Its score is the sum of theirs, so text that has
// only one kind of tag teaches the other too.
type Label struct {
	Tag, Universal uint8
}

// Load checks a model and makes its tagger.
func Load(model *modelv1.TaggerModel) (*Tagger, error) {
	weights, err := linear.Decode(model.GetWeights())
	if err != nil {
		return nil, err
	}
	classes := uint32(len(model.GetClasses()))
	if len(model.GetLabels()) == 0 || classes > linear.MaxClasses || len(model.GetWords()) != len(model.GetAmbiguities()) {
		return nil, errors.New("the tagger's tables do not fit together")
	}
	t := &Tagger{Classes: model.GetClasses(), lexicon: make(Lexicon, len(model.GetWords())), weights: weights}
	for _, l := range model.GetLabels() {
		if l.GetTag() >= classes || l.GetUniversal() >= classes {
			return nil, errors.New("a label of the tagger names no class")
		}
		t.Labels = append(t.Labels, Label{uint8(l.GetTag()), uint8(l.GetUniversal())})
	}
	for i, word := range model.GetWords() {
		t.lexicon[word] = model.GetAmbiguities()[i]
	}
	return t, nil
}

// Tag sets Tag and Universal in every token. A token that has a tag keeps it, and
// its neighbours profit. Open says that more tokens will follow.
func (t *Tagger) Tag(tokens []token.Token, open bool) {
	views := t.lexicon.View(tokens, open)
	var past History
	var scores linear.Scores
	buffer := make([]linear.Feature, 0, FeatureRoom)
	for i := range tokens {
		tok := &tokens[i]
		t.weights.Score(&scores, Features(buffer, views[i:], &past))
		best, found := t.BestWith(&scores, tok.Tag, "")
		if !found {
			best, _ = t.BestWith(&scores, "", "")
		}
		if tok.Tag == "" {
			tok.Tag = t.Classes[best.Tag]
		}
		tok.Universal = t.Classes[best.Universal]
		past.Push(best, tok.Universal, &views[i+Reach])
	}
}

// BestWith finds the best label that agrees with the tags that are not empty.
func (t *Tagger) BestWith(scores *linear.Scores, tag, universal string) (best Label, found bool) {
	top := int32(math.MinInt32)
	for _, l := range t.Labels {
		if score := l.Score(scores); score > top && t.Agrees(l, tag, universal) {
			best, top, found = l, score, true
		}
	}
	return best, found
}

func (t *Tagger) Agrees(l Label, tag, universal string) bool {
	return (tag == "" || t.Classes[l.Tag] == tag) && (universal == "" || t.Classes[l.Universal] == universal)
}

func (l Label) Score(scores *linear.Scores) int32 { return scores[l.Tag] + scores[l.Universal] }
