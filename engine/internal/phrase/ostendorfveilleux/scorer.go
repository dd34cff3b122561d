package ostendorfveilleux

import (
	"errors"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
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
	model := &modelv1.OstendorfVeilleux{}
	if err := proto.Unmarshal(parameters, model); err != nil {
		return nil, err
	}
	if len(model.GetWeights()) > 0 {
		return weightedScorer(model)
	}
	p, err := NewPhraser(model)
	if err != nil {
		return nil, err
	}
	return p.AsScorer()
}

func weightedScorer(model *modelv1.OstendorfVeilleux) (scoring.Scorer, error) {
	asked, err := questions.NewSet(model.GetQuestions())
	if err != nil {
		return nil, err
	}
	levels, err := loadHierarchy(model)
	if err != nil {
		return nil, err
	}
	weights, err := loadWeights(model.GetWeights())
	if err != nil {
		return nil, err
	}
	return scorer{levels, func(r scoring.Reading) hierarchy.Evidence { return weights.evidence(asked, r) }}, nil
}

// AsScorer implements scoring.Convertible.
func (p *Phraser) AsScorer() (scoring.Scorer, error) {
	if !p.asked.NeedsTree() {
		return nil, errors.New("it asks nothing about the tree: train it with --set questions=1-13")
	}
	return scorer{p.Hierarchy, p.evidenceFromTree}, nil
}

type scorer struct {
	hierarchy *hierarchy.Model
	evidence  func(scoring.Reading) hierarchy.Evidence
}

func (s scorer) LogProbabilities(r scoring.Reading, heard []int) []float64 {
	return s.hierarchy.LogProbByWord(s.evidence(r), scoring.ToBreaks(heard))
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

func (p *Phraser) evidenceFromTree(r scoring.Reading) hierarchy.Evidence {
	var evidence hierarchy.Evidence
	for _, answers := range p.asked.AnswerFromTree(r.Sentence, r.Tree) {
		p.addEvidence(&evidence, answers)
	}
	return evidence
}
