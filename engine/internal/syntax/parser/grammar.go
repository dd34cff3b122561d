package parser

import (
	"errors"
	"fmt"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
)

const MaxWrappers = 3

// Step is a shift or a reduction, with the phrases of one child around its
// result. Every parse of n tokens so takes 2n-1 steps, and rivals compare fairly.
type Step struct {
	Label      string // empty for a shift
	Partial    bool
	HeadOnLeft bool
	Wrappers   string // from the inside out, with spaces between
}

func (s Step) Shifts() bool { return s.Label == "" }

// Action is a step made ready for the search.
type Action struct {
	Step
	// The action's score is the sum of its classes' scores. Related actions
	// share classes, and so share what is learned.
	Classes [3]uint8
	// category is what features see of the result; 0 for a bare token.
	category uint32
}

func (a *Action) Score(s *linear.Scores) int32 {
	return s[a.Classes[0]] + s[a.Classes[1]] + s[a.Classes[2]]
}

type Grammar struct {
	Actions []Action
	shifts  []*Action
	// joins are the reductions of two finished phrases. The others go on with a
	// partial phrase, which is the head, and are listed by its label.
	joins                 []*Action
	growsRight, growsLeft map[string][]*Action
}

func NewGrammar(steps []Step) (*Grammar, error) {
	g := &Grammar{Actions: make([]Action, len(steps)), growsRight: map[string][]*Action{}, growsLeft: map[string][]*Action{}}
	classes := map[string]uint8{}
	class := func(name ...any) uint8 {
		key := fmt.Sprintln(name...)
		if _, known := classes[key]; !known {
			classes[key] = uint8(len(classes))
		}
		return classes[key]
	}
	for i, s := range steps {
		wrappers := strings.Fields(s.Wrappers)
		if len(wrappers) > MaxWrappers || s.Partial && (s.Shifts() || len(wrappers) > 0) {
			return nil, fmt.Errorf("action %d of the parser is not valid", i)
		}
		a := &g.Actions[i]
		*a = Action{Step: s, Classes: [3]uint8{
			class("kind", s.Shifts()), class("phrase", s.Label, s.Partial, s.HeadOnLeft), class("wrap", s.Shifts(), s.Wrappers),
		}}
		if s != (Step{}) {
			a.category = linear.Join3(linear.Hash(s.Label), linear.Bit(s.Partial), linear.Hash(s.Wrappers))
		}
		if s.Shifts() && len(wrappers) == 1 {
			a.category = linear.Join3(linear.Hash(s.Wrappers), 0, linear.Hash(""))
		}
		g.list(a)
	}
	if len(classes) > linear.MaxClasses {
		return nil, fmt.Errorf("the trees have too many kinds of phrase: they need %d classes, and the limit is %d", len(classes), linear.MaxClasses)
	}
	return g, g.checkNoDeadEnd()
}

func (g *Grammar) list(a *Action) {
	switch {
	case a.Shifts():
		g.shifts = append(g.shifts, a)
		return
	case a.HeadOnLeft:
		g.growsRight[a.Label] = append(g.growsRight[a.Label], a)
	default:
		g.growsLeft[a.Label] = append(g.growsLeft[a.Label], a)
	}
	g.joins = append(g.joins, a)
}

// checkNoDeadEnd makes sure that any phrase that is begun can be finished.
func (g *Grammar) checkNoDeadEnd() error {
	if len(g.shifts) == 0 || len(g.joins) == 0 {
		return errors.New("the parser needs trees with a phrase of two words or more")
	}
	finishes := func(actions []*Action) bool {
		for _, a := range actions {
			if !a.Partial {
				return true
			}
		}
		return false
	}
	for _, a := range g.joins {
		if !finishes(g.growsRight[a.Label]) || !finishes(g.growsLeft[a.Label]) {
			return fmt.Errorf("the parser has no way to finish a phrase labelled %.20q", a.Label)
		}
	}
	return nil
}

// reductions lists the actions that fit the two phrases on top of the stack.
func (g *Grammar) reductions(s *State) []*Action {
	if s.height < 2 {
		return nil
	}
	switch left, right := s.below.Action, s.Action; {
	case left.Partial && right.Partial:
		return nil
	case left.Partial:
		return g.growsRight[left.Label]
	case right.Partial:
		return g.growsLeft[right.Label]
	}
	return g.joins
}
