package loglinear

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// relation is what the two constituents at a juncture are to each other.
type relation uint8

const (
	inside           relation = iota // words of one base phrase
	afterOpener                      // a preposition, complementizer or specifier | its phrase
	afterCoordinator                 // and | B
	conjunct                         // A | and B, and the items of a list
	beforeParticle                   // turn | on
	afterParticle                    // turn on | the light
	afterVerb                        // saw | the man, and glad | to go
	laterInPredicate                 // saw the man | with it
	modifier                         // the man | with it
	apposition                       // the man | my uncle
	subject                          // the man | left
	fronted                          // at noon | he left
	onClause                         // he left | at noon, where that modifies the whole clause
	aside                            // either edge of a parenthesis, a tag or a vocative

	numRelations = int(aside) + 1
)

// A set of things that end at a juncture.
const (
	endsClause = iota
	endsPredicate
	endsModifiedNoun
	endsCoordination
	endsAside // or an apposition

	numEndings
)

// Boundary is the syntax of the juncture between two words.
type Boundary struct {
	relation            relation
	parent, left, right *penn.Node
	// closes and opens count the branching phrases that end and begin here.
	closes, opens int
	endings       [numEndings]bool
	// nested marks the conjuncts of a coordination that is itself a conjunct,
	// and besideNested the junctures that set that one off from its fellows.
	nested, besideNested bool
	// peer is the juncture between the previous two conjuncts, or -1.
	peer int
}

// analyzer describes the junctures of a normalized tree.
type analyzer struct {
	normalizer
	boundaries []Boundary
}

// Analyze describes the juncture after each word but the last.
func Analyze(r scoring.Reading) []Boundary {
	a := analyzer{normalizer{r.Words}, make([]Boundary, len(r.Words))}
	for node := range a.phrase(r.Tree).All() {
		if len(node.Children) > 1 {
			a.describe(node)
		}
	}
	return a.boundaries[:len(r.Words)-1]
}

func (a *analyzer) describe(phrase *penn.Node) {
	shape := a.shapeOf(phrase)
	peer, nested := -1, a.isConjunct(phrase)
	for i := 1; i < len(phrase.Children); i++ {
		left, right := phrase.Children[i-1], phrase.Children[i]
		j := &a.boundaries[left.End-1]
		j.parent, j.left, j.right, j.peer = phrase, left, right, -1
		switch j.relation = a.relate(shape, i); {
		case j.relation == conjunct:
			if a.isCoordinator(phrase, i) {
				j.right = phrase.Children[i+1]
			}
			j.peer, peer, j.nested = peer, left.End-1, nested
			j.besideNested = a.repeats(phrase, left) || a.repeats(phrase, j.right)
		case j.relation == apposition, j.relation == aside && a.isAside(shape, i):
			a.boundaries[right.End-1].endings[endsAside] = true
		}
	}
	if phrase.Start > 0 {
		a.boundaries[phrase.Start-1].opens++
	}
	end := &a.boundaries[phrase.End-1]
	end.closes++
	switch kind := phrase.Kind(); {
	case shape.coordinated:
		end.endings[endsCoordination] = true
	case kind == penn.Nominal && !phrase.Children[len(phrase.Children)-1].IsLeaf():
		end.endings[endsModifiedNoun] = true
	}
	end.endings[endsPredicate] = end.endings[endsPredicate] || phrase.Kind() == penn.Verbal
	end.endings[endsClause] = end.endings[endsClause] || isClause(phrase)
}

// repeats says whether a coordination's child is one too, of the same kind.
func (a *analyzer) repeats(phrase, child *penn.Node) bool {
	return child.Kind() == phrase.Kind() && a.coordinates(child)
}

// isConjunct relies on a phrase being described after its parent.
func (a *analyzer) isConjunct(phrase *penn.Node) bool {
	if after := &a.boundaries[phrase.End-1]; after.relation == conjunct && after.left == phrase {
		return after.parent.Kind() == phrase.Kind()
	}
	before := &a.boundaries[max(phrase.Start-1, 0)]
	return before.relation == afterCoordinator && before.right == phrase && before.parent.Kind() == phrase.Kind()
}

func isClause(node *penn.Node) bool {
	return node.Kind() == penn.Clause || node.Kind() == penn.Inverted
}

// shape is what must be known of a whole phrase to relate two of its children.
type shape struct {
	*penn.Node
	coordinated bool
	// sentential is true of a clause, and of any other phrase with a subject
	// and a predicate, such as a parenthesis.
	sentential bool
	// predicate is the child that holds a clause's verb, or -1.
	predicate int
}

func (a *analyzer) shapeOf(phrase *penn.Node) shape {
	s := shape{Node: phrase, coordinated: a.coordinates(phrase), sentential: isClause(phrase), predicate: -1}
	if kind := phrase.Kind(); !s.sentential && kind != penn.Aside && kind != penn.Other {
		return s
	}
	for i, child := range phrase.Children {
		if child.Kind() == penn.Verbal && (i > 0 || s.sentential) && (s.predicate <= 0 || a.isBare(phrase.Children[s.predicate])) {
			s.predicate = i
		} else if s.sentential && s.predicate < 0 && i > 0 && a.isBare(child) {
			s.predicate = i
		}
	}
	s.sentential = s.sentential || s.predicate >= 0
	return s
}

// isBare is true of a word that could be a verb standing directly in its clause.
func (a *analyzer) isBare(node *penn.Node) bool {
	class := a.words[node.Start].Class
	return node.IsLeaf() && (class == lang.Content || class == lang.Auxiliary)
}

// isAside says whether a child stands outside its phrase's grammar. Treebanks
// mark only some of these with PRN, and leave a tag or a comment as a bare clause.
func (a *analyzer) isAside(s shape, i int) bool {
	child := s.Children[i]
	switch {
	case child.Kind() == penn.Aside:
		return true
	case i == 0 || s.coordinated:
		return false
	case child.Kind() == penn.Inverted:
		return s.Kind() != penn.Subordinate && s.Children[i-1].Kind() != penn.Wh
	case !s.sentential || child.Kind() != penn.Clause && child.Kind() != penn.Nominal:
		return false
	case s.predicate < 0:
		return isClause(s.Children[i-1])
	}
	return i > s.predicate && !s.Children[s.predicate].IsLeaf() || i < s.predicate && child.Kind() == penn.Clause && s.Children[i-1].Kind() == penn.Nominal
}

// relate names the juncture before a phrase's child.
func (a *analyzer) relate(s shape, i int) relation {
	left, right := s.Children[i-1], s.Children[i]
	switch {
	case a.isCoordinator(s.Node, i-1):
		return afterCoordinator
	case a.isCoordinator(s.Node, i):
		return conjunct
	case a.isAside(s, i) || a.isAside(s, i-1):
		return aside
	case s.coordinated && !left.IsLeaf() && left.Kind() == right.Kind():
		return conjunct
	case right.Kind() == penn.Particle:
		return beforeParticle
	case left.Kind() == penn.Particle:
		return afterParticle
	case s.sentential:
		return a.relateInClause(s, i)
	case left.IsLeaf() && (s.Kind() == penn.Verbal || s.Kind() == penn.Adjectival && !right.IsLeaf()):
		return afterVerb
	case s.Kind() == penn.Verbal:
		return laterInPredicate
	case right.IsLeaf():
		return inside
	case left.Kind() == penn.Wh, left.IsLeaf() && (s.Kind() == penn.Nominal || a.words[left.Start].Class != lang.Content):
		return afterOpener
	case s.Kind() == penn.Nominal && left.Kind() == penn.Nominal && right.Kind() == penn.Nominal:
		return apposition
	}
	return modifier
}

func (a *analyzer) relateInClause(s shape, i int) relation {
	left := s.Children[i-1]
	switch {
	case a.isBare(left):
		if i == s.predicate && i == 1 && a.words[left.Start].Class == lang.Content {
			return subject
		}
		return afterVerb
	case left.IsLeaf() && a.words[left.Start].Class != lang.Pronoun, left.Kind() == penn.Wh:
		return afterOpener
	case s.predicate >= 0 && i > s.predicate && s.Children[s.predicate].IsLeaf():
		return laterInPredicate
	case s.predicate >= 0 && i > s.predicate, s.predicate < 0 && isClause(left):
		return onClause
	case left.Kind() == penn.Nominal && (s.Children[i].Kind() == penn.Prepositional || s.Children[i].Kind() == penn.Subordinate):
		return onClause
	case i == s.predicate, left.Kind() == penn.Nominal && s.Children[i].Kind() != penn.Nominal:
		return subject
	}
	return fronted
}
