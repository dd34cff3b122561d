package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/score/alignment"
	"github.com/caesura-tts/caesura/engine/internal/score/commas"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// textReader is the part of a candidateReader that only text needs.
type textReader struct {
	phraser *Phraser
	// cuts is nil unless the language is written with no spaces.
	cuts alignment.Cuts
	// prior is nil unless candidates are to get one from their commas.
	prior *commas.Prior
}

func (r *candidateReader) prepareForText(ctx context.Context, e *Engine) (err error) {
	first := slices.IndexFunc(r.request.Candidates, func(c Candidate) bool { return c.Text != "" })
	if first < 0 {
		return nil
	}
	config := Config{Language: r.language.Code, Model: "punctuation", PlainText: true}
	if r.emissions != nil {
		if tree := r.request.firstTree(); tree >= 0 {
			return badInput(candidateField(first, "text"),
				"candidates[%d] is a tree, and this model's scores of text and of trees cannot be compared: send all in one form", tree)
		}
		config.Model = r.phraserName
	}
	if r.phraser, err = e.Phraser(config); err != nil {
		return err
	}
	if r.emissions != nil && !r.request.NoCommaPrior && !r.request.Correlation && r.language.Offers(commas.ID) {
		model, err := commas.Shipped(r.language.Code)
		if err != nil {
			return err
		}
		r.prior = model.NewPrior()
	}
	if r.language.Unspaced {
		return r.gatherCuts(ctx)
	}
	return nil
}

// gatherCuts stops at the limit of words, which reading then reports.
func (r *candidateReader) gatherCuts(ctx context.Context) error {
	r.cuts = alignment.Cuts{}
	for i, words := 0, 0; i < len(r.request.Candidates) && words <= maxScoredWords && ctx.Err() == nil; i++ {
		tokens, err := r.scan(i)
		if err != nil {
			return err
		}
		r.cuts.Add(tokens)
		words += len(tokens)
	}
	return ctx.Err()
}

// scan gives the spoken words of a candidate's text.
func (r *candidateReader) scan(i int) ([]text.Token, error) {
	tokens, err := r.phraser.scanSentence(r.request.Candidates[i].Text)
	return slices.DeleteFunc(tokens, func(t text.Token) bool { return t.Text == "" }), blameText(i, err)
}

func blameText(i int, err error) error {
	if fault, ok := errors.AsType[*InputError](err); ok {
		return badInput(candidateField(i, "text"), "%s", fault.Reason)
	}
	return err
}

func (r *candidateReader) readText(ctx context.Context, i int) (readCandidate, error) {
	tokens, err := r.scan(i)
	if err != nil {
		return readCandidate{}, err
	}
	if r.cuts != nil {
		tokens = r.cuts.Apply(tokens)
	}
	field := candidateField(i, "text")
	if err := r.count(i, field, len(tokens)); err != nil {
		return readCandidate{}, err
	}
	s := r.phraser.analyse(tokens, nil)
	c := readCandidate{reading: scoring.Reading{Sentence: s}, scorer: r.scorer}
	if r.emissions == nil {
		if c.reading.Tree, err = syntax.Tree(ctx, s); errors.Is(err, syntax.ErrNoParser) {
			return c, badInput(field, "this model scores trees, and %s has no parser: send a tree, or use the default model", r.language.Name)
		} else if err != nil {
			return c, fmt.Errorf("%s: %w", field, err)
		}
		return c, nil
	}
	prediction, err := r.phraser.predict(ctx, s, r.phraser.options)
	if err != nil {
		return c, blameText(i, err)
	}
	phrased := scoring.NewPhrasedText(&prediction, r.emissions)
	if c.scorer = phrased; r.prior != nil && !r.request.Candidates[i].hasPrior() {
		r.prior.Add(i, s, phrased)
	}
	return c, nil
}
