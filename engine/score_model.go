package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/score/loglinear"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// judge is what scores the candidates of one request.
type judge struct {
	language *lang.Language
	// scorer is nil if only text can be scored.
	scorer scoring.Scorer
	// With emissions, text is scored by the breaks of the phraser with this name.
	// Without them it is parsed.
	emissions   *scoring.Emissions
	phraserName string
}

func (j *judge) hasProbabilities() bool {
	_, probabilistic := j.scorer.(scoring.Probabilistic)
	return probabilistic || j.scorer == nil
}

// findJudge takes a phrasing model if no scoring model has the name.
func (e *Engine) findJudge(request *ScoreRequest) (judge, error) {
	model, notFound := e.find(ScoringTask, request.Language, request.Model)
	if notFound == nil {
		scorer, err := model.scorer()
		if err != nil {
			return judge{}, fmt.Errorf("model %s: %w", model.name, err)
		}
		j := judge{language: model.language, scorer: scorer, phraserName: DefaultModel}
		if s, ok := scorer.(scoring.TextScorer); ok {
			j.emissions = s.Emissions()
		}
		return j, nil
	}
	model, err := e.find(PhrasingTask, request.Language, request.Model)
	if err == nil && !model.language.Fallback {
		return phraserAsJudge(model, request.firstTree(), notFound)
	}
	// Where a language has only phrasers, their names are the ones to offer.
	_, refused := errors.AsType[*InputError](err)
	language, _ := languages.Resolve(request.Language)
	if onlyPhrasers := language != nil && language.Declared; err != nil && (!refused || onlyPhrasers) {
		return judge{}, err
	}
	return judge{}, notFound
}

// phraserAsJudge takes the index of the first candidate that is a tree, or -1, and
// the error that says which models score trees.
func phraserAsJudge(model *Model, tree int, notFound error) (judge, error) {
	phraser, err := model.phraser()
	if err != nil {
		return judge{}, fmt.Errorf("model %s: %w", model.name, err)
	}
	j := judge{language: model.language, phraserName: model.name}
	if convertible, ok := phraser.(scoring.Convertible); ok {
		if j.scorer, err = convertible.AsScorer(); err == nil {
			return j, nil
		}
		if tree >= 0 {
			return judge{}, badInput("model", "%q cannot score: %v", model.name, err)
		}
	}
	switch {
	case tree >= 0 && model.language.Offers(loglinear.Method.ID):
		return judge{}, notFound
	case tree >= 0:
		return judge{}, badInput("language", "trees cannot be scored in %s, and candidates[%d] has no text: send punctuated text",
			model.language.Name, tree)
	}
	j.emissions, err = usualEmissions()
	return j, err
}

// usualEmissions are those of the shipped English scorer. They say how each kind of
// break is heard, and nothing about a language.
func usualEmissions() (*scoring.Emissions, error) {
	i := slices.IndexFunc(embedded(), func(m *Model) bool { return m.method == loglinear.Method && m.language == en.Language })
	scorer, err := embedded()[i].scorer()
	if err != nil {
		return nil, err
	}
	return scorer.(scoring.TextScorer).Emissions(), nil
}

// firstTree is the index of the first candidate that has no text, or -1.
func (r *ScoreRequest) firstTree() int {
	return slices.IndexFunc(r.Candidates, func(c Candidate) bool { return c.Text == "" })
}
