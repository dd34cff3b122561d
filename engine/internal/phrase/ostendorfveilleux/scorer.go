package ostendorfveilleux

import (
	"errors"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// ScorerMethod is the same model, trained to score: it asks about the tree, and
// not about punctuation, which speech does not have.
var ScorerMethod = &method.Method{
	ID:          "ostendorf-veilleux-scorer",
	Name:        Method.ID,
	Description: "the hierarchy's probability of the heard major and minor phrases, given the tree (1994)",
	Abilities:   method.Correlation,
	LoadScorer:  loadScorer,
	Learned:     true,
}

func loadScorer(_ *lang.Language, parameters []byte) (scoring.Scorer, error) {
	p, err := decode(parameters)
	if err != nil {
		return nil, err
	}
	return p.AsScorer()
}

// AsScorer implements scoring.Convertible.
func (p *Phraser) AsScorer() (scoring.Scorer, error) {
	if !p.asked.NeedsTree() {
		return nil, errors.New("it asks nothing about the tree: train it with --set questions=1-13")
	}
	return scorer{p}, nil
}

type scorer struct{ model *Phraser }

func (s scorer) LogProbabilities(r scoring.Reading, heard []int) []float64 {
	return s.model.Hierarchy.LogProbByWord(s.evidence(r), scoring.ToBreaks(heard))
}

// Predict gives each expected break, with the end of the sentence above all.
func (s scorer) Predict(r scoring.Reading) []float64 {
	evidence, sizes := s.evidence(r), make([]float64, 0, len(r.Words))
	for _, scores := range evidence.Junctures {
		sizes = append(sizes, scores.ExpectedBreak())
	}
	for _, byRatio := range evidence.ByRatio {
		sizes = append(sizes, byRatio[hierarchy.NoRatio].ExpectedBreak())
	}
	return append(sizes, NumLevels)
}

func (s scorer) evidence(r scoring.Reading) hierarchy.Evidence {
	var evidence hierarchy.Evidence
	for _, answers := range s.model.asked.AnswerFromTree(r.Sentence, r.Tree) {
		s.model.addEvidence(&evidence, answers)
	}
	return evidence
}
