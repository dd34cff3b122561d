package yoontrain

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/labels/levels"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/shipped"
	"github.com/caesura-tts/caesura/engine/internal/phrase/yoon"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

func train(ctx context.Context, training *learning.Training) (learning.Trained, error) {
	usePunctuation, err := strconv.ParseBool(training.Settings["punctuation"])
	if err != nil {
		return learning.Trained{}, fmt.Errorf("setting punctuation is %.40q: give true or false", training.Settings["punctuation"])
	}
	model := &modelv1.YoonModel{Task: training.Settings["task"], Punctuation: usePunctuation}
	if err := yoon.CheckTask(model.GetTask()); err != nil {
		return learning.Trained{}, err
	}
	if err := trainLabellers(ctx, model, training); err != nil {
		return learning.Trained{}, err
	}
	a, err := yoon.NewAnnotator(model)
	if err != nil {
		return learning.Trained{}, err
	}
	if err := memorize(ctx, model, a, training); err != nil {
		return learning.Trained{}, err
	}
	heldOut, err := readGold(training.Language, training.HeldOutTreebanks)
	scores := map[string]float64{}
	measure(a.Relations, scores, "relation_f1", heldOut.relations)
	measure(a.Entities, scores, "entity_f1", heldOut.entities)
	return learning.Trained{Parameters: model, Scores: scores}, err
}

// trainLabellers borrows from the shipped model what the treebanks do not teach,
// so that a corpus of breaks is enough to train on.
func trainLabellers(ctx context.Context, model *modelv1.YoonModel, training *learning.Training) error {
	taught, err := readGold(training.Language, training.Treebanks)
	if err != nil {
		return err
	}
	if taught.relations == nil || taught.entities == nil {
		file, err := shipped.Model("yoon", training.Language.Code)
		if err != nil {
			return err
		}
		var lender modelv1.YoonModel
		if err := proto.Unmarshal(file.GetParameters(), &lender); err != nil {
			return err
		}
		model.Relations, model.Entities = lender.GetRelations(), lender.GetEntities()
	}
	if taught.relations != nil {
		if model.Relations, err = trainLabeller(yoon.RelationScheme, ctx, taught.relations); err != nil {
			return err
		}
	}
	if taught.entities != nil {
		model.Entities, err = trainLabeller(yoon.EntityScheme, ctx, taught.entities)
	}
	return err
}

func memorize(ctx context.Context, model *modelv1.YoonModel, a *yoon.Annotator, training *learning.Training) error {
	symbols := map[string]uint32{}
	add := func(r *yoon.Row, level prosody.Break) {
		for _, value := range r {
			if _, known := symbols[value]; !known {
				symbols[value] = uint32(len(model.Symbols))
				model.Symbols = append(model.Symbols, value)
			}
			model.Rows = append(model.Rows, symbols[value])
		}
		model.Breaks = append(model.Breaks, byte(level))
	}
	add(&yoon.Boundary, yoon.Unlabelled)
	sentences := levels.Label(training.Language, training.Corpora)
	for done, s := range sentences {
		if err := ctx.Err(); err != nil {
			return err
		}
		rows, err := a.Rows(s.Sentence)
		if err != nil {
			return err
		}
		for i := range rows {
			if s.Known[i] {
				add(&rows[i], s.Breaks[i])
			} else {
				add(&rows[i], yoon.Unlabelled)
			}
		}
		add(&yoon.Boundary, yoon.Unlabelled)
		training.Progress("memory", done+1, len(sentences))
	}
	if !slices.ContainsFunc(model.Breaks, func(level byte) bool { return prosody.Break(level) != yoon.Unlabelled }) {
		return errors.New("there is nothing to learn: give a corpus with labelled junctures inside its sentences")
	}
	if len(symbols) > yoon.MaxSymbols {
		return fmt.Errorf("the corpora have %d different words and other values, and the limit is %d: train on less", len(symbols), yoon.MaxSymbols)
	}
	sortSymbols(model)
	return nil
}

// sortSymbols gives the commonest values the smallest numbers, which are the
// shortest in the file.
func sortSymbols(model *modelv1.YoonModel) {
	counts, order := make([]int, len(model.Symbols)), make([]int, len(model.Symbols))
	for _, value := range model.Rows {
		counts[value]++
		order[value] = int(value)
	}
	slices.SortStableFunc(order, func(a, b int) int { return counts[b] - counts[a] })
	symbols, renumbered := make([]string, len(order)), make([]uint32, len(order))
	for rank, old := range order {
		symbols[rank], renumbered[old] = model.Symbols[old], uint32(rank)
	}
	for i, old := range model.Rows {
		model.Rows[i] = renumbered[old]
	}
	model.Symbols = symbols
}
