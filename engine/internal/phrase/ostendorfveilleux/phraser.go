package ostendorfveilleux

import (
	"context"
	"fmt"
	"sync/atomic"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

type Phraser struct {
	Hierarchy       *hierarchy.Model
	tree, MajorTree *cart.Tree
	asked           questions.Set
	asksRatio       bool
	bonus           float64
	// byContext caches what the trees said, when the words alone answer them.
	byContext [questions.NumContexts]atomic.Pointer[hierarchy.BreakScores]
}

func load(_ *lang.Language, parameters []byte) (prosody.Phraser, error) { return decode(parameters) }

func decode(parameters []byte) (*Phraser, error) {
	model := &modelv1.OstendorfVeilleux{}
	if err := proto.Unmarshal(parameters, model); err != nil {
		return nil, err
	}
	return NewPhraser(model)
}

func NewPhraser(model *modelv1.OstendorfVeilleux) (*Phraser, error) {
	p := &Phraser{bonus: model.GetBonus()}
	err := questions.CheckBonus(p.bonus)
	if err != nil {
		return nil, err
	}
	if p.asked, err = questions.NewSet(model.GetQuestions()); err != nil {
		return nil, err
	}
	if p.Hierarchy, err = loadHierarchy(model); err != nil {
		return nil, err
	}
	if p.tree, err = cart.Load(model.GetTree(), questions.Questions, NumClasses); err != nil {
		return nil, err
	}
	p.asksRatio = p.tree.Asks(questions.LengthRatio)
	if model.GetMajorTree() != nil {
		if p.MajorTree, err = cart.Load(model.GetMajorTree(), questions.Questions, NumClasses); err != nil {
			return nil, fmt.Errorf("for major breaks: %w", err)
		}
	}
	return p, nil
}

func loadHierarchy(model *modelv1.OstendorfVeilleux) (*hierarchy.Model, error) {
	loaded, err := hierarchy.Load(model.GetHierarchy())
	if err == nil && loaded.Levels() != NumLevels {
		return nil, fmt.Errorf("the hierarchy has %d levels, not %d", loaded.Levels(), NumLevels)
	}
	return loaded, err
}

func (p *Phraser) Phrase(ctx context.Context, s *prosody.Sentence, options prosody.Options) (prosody.Prediction, error) {
	evidence, err := p.Evidence(ctx, s)
	if err != nil {
		return prosody.Prediction{}, err
	}
	breaks, err := p.Hierarchy.Best(ctx, evidence, hierarchy.Bonus{Usual: p.bonus, Extra: questions.RateBonus(options.Rate)})
	if err != nil {
		return prosody.Prediction{}, err
	}
	parse := prosody.Phrasing{Breaks: breaks, LogProb: p.Hierarchy.LogProb(evidence, breaks)}
	return prosody.Prediction{Phrasing: parse, HasLogProb: true}, nil
}

func (p *Phraser) Evidence(ctx context.Context, s *prosody.Sentence) (hierarchy.Evidence, error) {
	if !p.asked.NeedsSyntax() && !p.asksRatio {
		return hierarchy.Evidence{Junctures: p.cachedScores(s)}, nil
	}
	answers, err := p.asked.Answer(ctx, s)
	if err != nil {
		return hierarchy.Evidence{}, err
	}
	return p.EvidenceFrom(ctx, answers)
}

func (p *Phraser) EvidenceFrom(ctx context.Context, answers []questions.Answers) (hierarchy.Evidence, error) {
	var e hierarchy.Evidence
	for _, a := range answers {
		if err := ctx.Err(); err != nil {
			return e, err
		}
		p.addEvidence(&e, a)
	}
	return e, nil
}

func (p *Phraser) addEvidence(e *hierarchy.Evidence, a questions.Answers) {
	if p.asksRatio {
		e.ByRatio = append(e.ByRatio, p.scoresByRatio(a))
	} else {
		e.Junctures = append(e.Junctures, p.breakScores(a))
	}
}

func (p *Phraser) cachedScores(s *prosody.Sentence) []*hierarchy.BreakScores {
	contexts := questions.AppendContexts(make([]questions.Context, 0, 64), s)
	junctures := make([]*hierarchy.BreakScores, len(contexts))
	for i, c := range contexts {
		if junctures[i] = p.byContext[c].Load(); junctures[i] == nil {
			junctures[i] = p.breakScores(c.Answers())
			p.byContext[c].Store(junctures[i])
		}
	}
	return junctures
}

func (p *Phraser) scoresByRatio(a questions.Answers) *hierarchy.ByRatio {
	var byRatio hierarchy.ByRatio
	for r := range byRatio {
		a[questions.LengthRatio] = RatioAnswer(r)
		byRatio[r] = *p.breakScores(a)
	}
	return &byRatio
}

// breakScores asks the trees about every place that a juncture could have in a major phrase.
func (p *Phraser) breakScores(a questions.Answers) *hierarchy.BreakScores {
	var minor [hierarchy.Eighths]float64
	for e := range minor {
		a[questions.MajorEighth] = float32(e)
		minor[e] = breakProbability(p.tree, &a)
	}
	a[questions.MajorBoundary], a[questions.LengthRatio] = 1, cart.Missing()
	major, lesser := breakProbability(p.tree, &a), 1.0
	if p.MajorTree != nil {
		share := breakProbability(p.MajorTree, &a)
		major, lesser = major*share, 1-share
	}
	j := hierarchy.NewBreakScores(&minor, major, lesser)
	return &j
}

func breakProbability(tree *cart.Tree, a *questions.Answers) float64 {
	return min(tree.Values(tree.Leaf(a[:]))[HasBreak], 1-1e-9)
}

func RatioAnswer(index int) float32 {
	if index == hierarchy.NoRatio {
		return cart.Missing()
	}
	return hierarchy.Ratios[index]
}
