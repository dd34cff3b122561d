package taggertrain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/learn/lineartrain"
	"github.com/caesura-tts/caesura/engine/internal/syntax/tagger"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const (
	// Each sentence is seen through a lexicon made without its fold, so that
	// training meets unknown words as often as use does.
	folds = 8
	// The right label must win by the margin.
	margin = 60
	// One token in blind is tagged without what follows it, as in live text.
	blind = 16
	// A pair of tags rarer than one token in rarePair is a slip of annotation,
	// unless its tag has no other pair.
	rarePair   = 10000
	maxWeights = 500_000
)

// Train learns from tokens that have a tag, a universal tag or both. It calls
// progress after each epoch.
func Train(ctx context.Context, sentences [][]token.Token, epochs int, progress func(done int)) (*modelv1.TaggerModel, error) {
	t := &trainer{learner: lineartrain.NewLearner(), random: rand.New(rand.NewPCG(1, 1))}
	if err := t.findLabels(sentences); err != nil {
		return nil, err
	}
	foldOf := func(i int) int { return i * folds / len(sentences) }
	var lexicons [folds]tagger.Lexicon
	for fold := range lexicons {
		lexicons[fold] = newLexicon(sentences, func(i int) bool { return foldOf(i) != fold })
	}
	for epoch := range epochs {
		for _, i := range t.random.Perm(len(sentences)) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t.learn(token.RandomStyle(t.random).Apply(sentences[i]), lexicons[foldOf(i)])
		}
		progress(epoch + 1)
	}
	return t.model(newLexicon(sentences, func(int) bool { return true })), nil
}

type trainer struct {
	tagger.Tagger
	learner *lineartrain.Learner
	random  *rand.Rand
}

func (t *trainer) findLabels(sentences [][]token.Token) error {
	counts, total := map[[2]string]int{}, 0
	for _, s := range sentences {
		for _, tok := range s {
			if tok.Tag != "" && tok.Universal != "" {
				counts[[2]string{tok.Tag, tok.Universal}]++
				total++
			}
		}
	}
	if total == 0 {
		return errors.New("no token has both UPOS and XPOS: give a .conllu treebank that fills both columns")
	}
	pairs := slices.SortedFunc(maps.Keys(counts), func(a, b [2]string) int {
		return cmp.Or(counts[b]-counts[a], slices.Compare(a[:], b[:]))
	})
	tags, universals := map[string]uint8{}, map[string]uint8{}
	class := func(known map[string]uint8, name string) uint8 {
		if _, ok := known[name]; !ok {
			known[name] = uint8(len(t.Classes))
			t.Classes = append(t.Classes, name)
		}
		return known[name]
	}
	for _, pair := range pairs {
		if _, known := tags[pair[0]]; !known || counts[pair]*rarePair >= total {
			t.Labels = append(t.Labels, tagger.Label{Tag: class(tags, pair[0]), Universal: class(universals, pair[1])})
		}
	}
	if len(t.Classes) > linear.MaxClasses {
		return fmt.Errorf("the treebanks have %d tags, and the limit is %d", len(t.Classes), linear.MaxClasses)
	}
	return nil
}

func (t *trainer) learn(tokens []token.Token, known tagger.Lexicon) {
	views := known.View(tokens, false)
	var past tagger.History
	var scores linear.Scores
	buffer := make([]linear.Feature, 0, tagger.FeatureRoom)
	for i, tok := range tokens {
		window := [2*tagger.Reach + 1]tagger.View(views[i:])
		if t.random.IntN(blind) == 0 {
			for j := tagger.Reach + 1 + t.random.IntN(tagger.Reach); j < len(window); j++ {
				window[j] = tagger.Unseen
			}
		}
		present := linear.Dropout(tagger.Features(buffer, window[:], &past), t.random.Uint32())
		t.learner.Score(&scores, present)
		t.learner.Step()
		if right, found := t.BestWith(&scores, tok.Tag, tok.Universal); found {
			if wrong, score := t.bestWrong(&scores, tok); score > right.Score(&scores)-margin {
				t.learner.Prefer(present, right.Tag, wrong.Tag)
				t.learner.Prefer(present, right.Universal, wrong.Universal)
			}
		}
		guess, _ := t.BestWith(&scores, "", "")
		past.Push(guess, t.Classes[guess.Universal], &views[i+tagger.Reach])
	}
}

func (t *trainer) bestWrong(scores *linear.Scores, tok token.Token) (best tagger.Label, top int32) {
	top = math.MinInt32
	for _, l := range t.Labels {
		if score := l.Score(scores); score > top && !t.Agrees(l, tok.Tag, tok.Universal) {
			best, top = l, score
		}
	}
	return best, top
}

func (t *trainer) model(known tagger.Lexicon) *modelv1.TaggerModel {
	model := &modelv1.TaggerModel{Classes: t.Classes, Weights: t.learner.Encode(maxWeights), Words: slices.Sorted(maps.Keys(known))}
	for _, l := range t.Labels {
		model.Labels = append(model.Labels, &modelv1.TaggerLabel{Tag: uint32(l.Tag), Universal: uint32(l.Universal)})
	}
	for _, word := range model.GetWords() {
		model.Ambiguities = append(model.Ambiguities, known[word])
	}
	return model
}
