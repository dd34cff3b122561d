package yoon

import (
	"context"
	"errors"
	"fmt"
	"math"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

const (
	// unseen is the symbol of any value that the memory lacks.
	unseen     = math.MaxUint16
	MaxSymbols = unseen
	// Unlabelled marks a row that is only context.
	Unlabelled = prosody.End
)

type phraser struct {
	*Annotator
	symbols map[string]symbol
	// A memory is nil if its task is not wanted.
	presence, strength *memory
}

func load(_ *lang.Language, parameters []byte) (prosody.Phraser, error) {
	var model modelv1.YoonModel
	if err := proto.Unmarshal(parameters, &model); err != nil {
		return nil, fmt.Errorf("the memory is damaged: %w", err)
	}
	if err := CheckTask(model.GetTask()); err != nil {
		return nil, err
	}
	a, err := NewAnnotator(&model)
	if err != nil {
		return nil, err
	}
	presence, strength, err := instancesOf(&model)
	if err != nil {
		return nil, err
	}
	p := &phraser{Annotator: a, symbols: make(map[string]symbol, len(model.GetSymbols()))}
	for i, value := range model.GetSymbols() {
		p.symbols[value] = symbol(i)
	}
	if model.GetTask() != StrengthTask {
		p.presence = newMemory(presence)
	}
	if model.GetTask() != PresenceTask {
		p.strength = newMemory(strength)
	}
	return p, nil
}

func CheckTask(task string) error {
	if task != PresenceTask && task != StrengthTask && task != BothTasks {
		return fmt.Errorf("task is %.40q: give %s, %s or %s", task, PresenceTask, StrengthTask, BothTasks)
	}
	return nil
}

func NewAnnotator(model *modelv1.YoonModel) (*Annotator, error) {
	relations, relationsErr := linear.Decode(model.GetRelations())
	entities, entitiesErr := linear.Decode(model.GetEntities())
	a := &Annotator{Labeller{RelationScheme, relations}, Labeller{EntityScheme, entities}, model.GetPunctuation()}
	return a, errors.Join(relationsErr, entitiesErr)
}

// instancesOf gives presence a window of three words and two classes, and
// strength one word and three classes.
func instancesOf(model *modelv1.YoonModel) (presence, strength *instances, err error) {
	breaks := model.GetBreaks()
	if len(model.GetRows()) != len(breaks)*numFeatures || len(model.GetSymbols()) > MaxSymbols {
		return nil, nil, errors.New("the memory's tables do not fit together")
	}
	values := make([]symbol, len(model.GetRows()))
	for i, value := range model.GetRows() {
		if int(value) >= len(model.GetSymbols()) {
			return nil, nil, fmt.Errorf("row %d of the memory names no symbol", i/numFeatures)
		}
		values[i] = symbol(value)
	}
	presence = &instances{width: window * numFeatures, values: make([]symbol, 0, window*len(values))}
	strength = &instances{width: numFeatures, values: make([]symbol, 0, len(values))}
	for i := 1; i+1 < len(breaks); i++ {
		level := prosody.Break(breaks[i])
		if level >= Unlabelled {
			continue
		}
		presence.values = append(presence.values, values[(i-1)*numFeatures:][:presence.width]...)
		strength.values = append(strength.values, values[i*numFeatures:][:strength.width]...)
		strength.classes = append(strength.classes, level)
		if level != prosody.None {
			level = prosody.Major
		}
		presence.classes = append(presence.classes, level)
	}
	if len(presence.classes) == 0 {
		return nil, nil, errors.New("the memory is empty")
	}
	return presence, strength, nil
}

func (p *phraser) Phrase(ctx context.Context, s *prosody.Sentence, _ prosody.Options) (prosody.Prediction, error) {
	rows, err := p.Rows(s)
	if err != nil {
		return prosody.Prediction{}, err
	}
	values := p.encode(make([]symbol, 0, (len(rows)+1)*numFeatures), &Boundary)
	for i := range rows {
		values = p.encode(values, &rows[i])
	}
	breaks := make([]prosody.Break, len(rows))
	for i := range len(rows) - 1 {
		if err := ctx.Err(); err != nil {
			return prosody.Prediction{}, err
		}
		breaks[i] = p.decide(values[i*numFeatures:][:window*numFeatures])
	}
	breaks[len(breaks)-1] = prosody.End
	return prosody.Prediction{Phrasing: prosody.Phrasing{Breaks: breaks}}, nil
}

func (p *phraser) encode(dst []symbol, r *Row) []symbol {
	for _, value := range r {
		s, known := p.symbols[value]
		if !known {
			s = unseen
		}
		dst = append(dst, s)
	}
	return dst
}

// decide lets presence say whether there is a break, and strength which.
func (p *phraser) decide(words []symbol) prosody.Break {
	middle := words[numFeatures:][:numFeatures]
	if p.presence == nil {
		return p.strength.nearest(middle).majority()
	}
	level := p.presence.nearest(words).majority()
	if level == prosody.None || p.strength == nil {
		return level
	}
	return max(p.strength.nearest(middle).majority(), prosody.Minor)
}
