package parser

import (
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
)

// State is an analysis after one action, and also the phrase that the action
// left on top of the stack. Analyses share their past, so a step costs the same
// however long the sentence.
type State struct {
	Action   *Action
	Previous *State // after a reduction, also the right child
	below    *State // the next phrase down the stack
	Score    int32
	height   int32
	// The phrase covers the words in [start, end), and end is the next to shift.
	start, end, head int32
	// What features see of the phrase and of its two children.
	category, left, right uint32
	leftHead, rightHead   int32
	contents              uint32
}

// Bottom is the empty stack, and what lies below it.
var Bottom = func() *State {
	s := &State{Action: &Action{}, start: 1, end: 1}
	s.below = s
	return s
}()

// After returns the state that an action leads to.
func (s *State) After(a *Action, score int32, words []Word) State {
	next := State{Action: a, Previous: s, Score: score, category: a.category}
	if a.Shifts() {
		w := &words[s.end]
		next.below, next.height, next.contents = s, s.height+1, w.contents
		next.start, next.end, next.head = s.end, s.end+1, s.end
		if a.category == 0 {
			next.category = w.tag
		}
		return next
	}
	l := s.below
	next.below, next.height, next.start, next.end, next.head = l.below, s.height-1, l.start, s.end, s.head
	next.left, next.right, next.leftHead, next.rightHead = l.category, s.category, l.head, s.head
	next.contents = l.contents | s.contents
	if words[s.start].pausesBefore {
		next.contents |= holdsPause
	}
	if a.HeadOnLeft {
		next.head = l.head
	}
	return next
}

type candidate struct {
	from   *State
	action *Action
	score  int32
}

// Search is the working memory of a beam search.
type Search struct {
	*Parser
	words      []Word
	length     int // without padding
	states     []State
	Beam       []State
	candidates []candidate
	buffer     [featureRoom]linear.Feature
	Scores     linear.Scores
	// Salt is for dropout while learning, and otherwise 0.
	Salt uint32
}

// Begin starts on a sentence, and returns how many steps it takes.
func (x *Search) Begin(words []Word) (steps int) {
	x.words, x.length = words, len(words)-padding
	steps = 2*x.length - 1
	// States point at each other, so the slice must never move.
	x.states = append(slices.Grow(x.states[:0], steps*x.Width+1), *Bottom)
	x.Beam = x.states
	return steps
}

func (x *Search) Features(s *State) []linear.Feature {
	present := features(x.buffer[:], s, x.words)
	if x.Salt != 0 {
		return linear.Dropout(present, x.Salt)
	}
	return present
}

// Advance takes every analysis one step on, and keeps the best, best first.
func (x *Search) Advance() {
	x.candidates = x.candidates[:0]
	for i := range x.Beam {
		s := &x.Beam[i]
		x.Weights.Score(&x.Scores, x.Features(s))
		wordsRemain := int(s.end) <= x.length
		if wordsRemain {
			x.consider(s, x.shifts, true)
		}
		// With no words left, a partial phrase needs a finished one to its left.
		x.consider(s, x.reductions(s), wordsRemain || s.height > 2 && !s.below.below.Action.Partial)
	}
	first := len(x.states)
	for _, c := range x.candidates {
		x.states = append(x.states, c.from.After(c.action, c.score, x.words))
	}
	x.Beam = x.states[first:]
}

func (x *Search) consider(s *State, actions []*Action, mayBePartial bool) {
	for _, a := range actions {
		score := s.Score + a.Score(&x.Scores)
		i := len(x.candidates)
		if i == x.Width && score <= x.candidates[i-1].score || a.Partial && !mayBePartial {
			continue
		}
		if i < x.Width {
			x.candidates = append(x.candidates, candidate{})
		} else {
			i--
		}
		for ; i > 0 && x.candidates[i-1].score < score; i-- {
			x.candidates[i] = x.candidates[i-1]
		}
		x.candidates[i] = candidate{s, a, score}
	}
}
