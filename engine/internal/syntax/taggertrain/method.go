// Package taggertrain is the method that trains and measures a tagger.
package taggertrain

import (
	"context"
	"errors"

	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/syntax/tagger"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	"github.com/caesura-tts/caesura/engine/internal/syntax/trainingdata"
)

// Trainer is the package's line in the table of methods.
var Trainer = &learning.Trainer{
	Method: &method.Method{
		ID:          "tagger",
		Description: "Part-of-speech tagger: Penn or STTS tags, and universal tags",
		Learned:     true,
	},
	Train: train,
	Settings: []learning.Setting{
		{Name: "epochs", Default: "12", Help: "passes over the treebanks"},
		{Name: "hold-out", Default: "0", Help: "per cent of each treebank, from its end, to measure on and not learn from"},
	},
}

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	epochs, err := training.Count("epochs", 1, 100)
	if err != nil {
		return learning.Trained{}, err
	}
	sentences, heldOut, err := read(training)
	if err != nil {
		return learning.Trained{}, err
	}
	model, err := Train(ctx, sentences, epochs, func(done int) { training.Progress("tagger", done, epochs) })
	if err != nil {
		return learning.Trained{}, err
	}
	trained, err := tagger.Load(model)
	if err != nil {
		return learning.Trained{}, err
	}
	scores := map[string]float64{}
	for _, bank := range heldOut {
		measure(scores, trained, bank)
	}
	return learning.Trained{Parameters: model, Scores: scores}, nil
}

func read(training *learning.Training) (sentences [][]token.Token, heldOut []trainingdata.Treebank, err error) {
	percent, err := training.Count("hold-out", 0, 50)
	if err != nil {
		return nil, nil, err
	}
	if len(training.Treebanks) == 0 {
		return nil, nil, errors.New("the tagger learns from treebanks: give at least one .conllu file")
	}
	banks, err := trainingdata.Read(training.Treebanks)
	if err != nil {
		return nil, nil, err
	}
	if heldOut, err = trainingdata.Read(training.HeldOutTreebanks); err != nil {
		return nil, nil, err
	}
	tagset := map[string]bool{}
	for _, s := range banks[0].Sentences {
		for _, t := range s {
			tagset[t.Tag] = true
		}
	}
	for _, bank := range heldOut {
		dropForeignTags(bank, tagset)
	}
	ends := trainingdata.Treebank{Name: "hold-out"}
	for _, bank := range banks {
		dropForeignTags(bank, tagset)
		cut := len(bank.Sentences) - len(bank.Sentences)*percent/100
		sentences = append(sentences, bank.Sentences[:cut]...)
		ends.Sentences = append(ends.Sentences, bank.Sentences[cut:]...)
	}
	return sentences, append(heldOut, ends), nil
}

// dropForeignTags leaves only the universal tags of a treebank whose own tags
// are mostly from another set than the first treebank's.
func dropForeignTags(bank trainingdata.Treebank, tagset map[string]bool) {
	balance := 0
	for _, s := range bank.Sentences {
		for _, t := range s {
			if tagset[t.Tag] {
				balance++
			} else {
				balance--
			}
		}
	}
	if balance >= 0 {
		return
	}
	for _, s := range bank.Sentences {
		for i := range s {
			s[i].Tag = ""
		}
	}
}

// measure counts spoken tokens only, so punctuation earns no easy credit.
func measure(scores map[string]float64, trained *tagger.Tagger, bank trainingdata.Treebank) {
	for suffix, style := range token.Styles {
		var tags, universals accuracy
		for _, gold := range bank.Sentences {
			for i, guess := range trained.Retag(style.Apply(gold)) {
				tags.add(guess.Tag, gold[i].Tag)
				universals.add(guess.Universal, gold[i].Universal)
			}
		}
		tags.report(scores, bank.Name+" tag_accuracy"+suffix)
		universals.report(scores, bank.Name+" upos_accuracy"+suffix)
	}
}

type accuracy struct{ right, total int }

func (a *accuracy) add(guess, gold string) {
	if gold == "" {
		return
	}
	if a.total++; guess == gold {
		a.right++
	}
}

func (a *accuracy) report(scores map[string]float64, name string) {
	if a.total > 0 {
		scores[name] = trainingdata.Percent(a.right, a.total)
	}
}
