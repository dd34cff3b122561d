package wanghirschberg

import (
	"context"
	"math"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	"github.com/caesura-tts/caesura/engine/internal/phrase/questions"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

type Phraser struct {
	Tree  *cart.Tree
	asked questions.Set
	bonus float64
}

func load(_ *lang.Language, parameters []byte) (prosody.Phraser, error) {
	model := &modelv1.WangHirschberg{}
	err := proto.Unmarshal(parameters, model)
	if err != nil {
		return nil, err
	}
	p := &Phraser{bonus: model.GetBonus()}
	if err := questions.CheckBonus(p.bonus); err != nil {
		return nil, err
	}
	if p.asked, err = questions.NewSet(model.GetQuestions()); err != nil {
		return nil, err
	}
	if p.Tree, err = cart.Load(model.GetTree(), questions.Questions, NumClasses); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Phraser) Phrase(ctx context.Context, s *prosody.Sentence, options prosody.Options) (prosody.Prediction, error) {
	answers, err := p.asked.Answer(ctx, s)
	if err != nil {
		return prosody.Prediction{}, err
	}
	return p.Predict(answers, p.bonus+questions.RateBonus(options.Rate)), nil
}

func (p *Phraser) Predict(answers []questions.Answers, bonus float64) prosody.Prediction {
	last := len(answers)
	out := prosody.Prediction{HasLogProb: true, PBreak: make([]float64, last+1), PMajor: make([]float64, last+1)}
	out.Breaks = make([]prosody.Break, last+1)
	missCost := math.Exp(bonus)
	for i := range answers {
		leaf := p.Tree.Values(p.Tree.Leaf(answers[i][:]))
		out.PBreak[i], out.PMajor[i] = min(leaf[prosody.Minor]+leaf[prosody.Major], 1), leaf[prosody.Major]
		out.Breaks[i] = decide(leaf, missCost)
		out.LogProb += math.Log(leaf[out.Breaks[i]])
	}
	out.Breaks[last], out.PBreak[last], out.PMajor[last] = prosody.End, 1, 1
	return out
}

// decide breaks if that has the lower expected cost, and then takes the likelier level.
func decide(leaf []float64, missCost float64) prosody.Break {
	switch {
	case missCost*(leaf[prosody.Minor]+leaf[prosody.Major]) <= leaf[prosody.None]:
		return prosody.None
	case leaf[prosody.Minor] > leaf[prosody.Major]:
		return prosody.Minor
	}
	return prosody.Major
}
