package parsertrain

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/syntax/parser"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// headRule finds a phrase's head: the first child from one side whose label is
// in the first group that has any, or else the first child from that side.
type headRule struct {
	fromRight bool
	groups    [][]string
}

func rule(fromRight bool, groups ...string) headRule {
	r := headRule{fromRight: fromRight}
	for _, group := range groups {
		r.groups = append(r.groups, strings.Fields(group))
	}
	return r
}

const verbs = "VBD VBZ VBP MD VB VBN VBG"

var nominal = rule(true, "NN NNS NNP NNPS NML NX POS JJR PRP")

var headRules = map[string]headRule{
	"S":      rule(false, "VP", "S SBAR SQ SINV", "ADJP", "NP"),
	"SINV":   rule(false, verbs, "VP"),
	"SQ":     rule(false, verbs, "VP SQ"),
	"SBARQ":  rule(false, "SQ S SBARQ"),
	"SBAR":   rule(false, "WHNP WHPP WHADVP WHADJP IN", "S SQ SBAR"),
	"VP":     rule(false, "TO "+verbs, "VP"),
	"PP":     rule(false, "IN TO VBG VBN RP", "PP"),
	"WHNP":   rule(false, "WDT WP WP$ WHADJP WHNP"),
	"ADJP":   rule(false, "JJ JJR JJS VBN VBG", "ADJP"),
	"ADVP":   rule(true, "RB RBR RBS", "ADVP"),
	"QP":     rule(true, "$", "CD"),
	"WHADVP": rule(false, "WRB"),
}

// headOf gives the index of a phrase's head among its children.
func headOf(n *penn.Node) int {
	r := headRules[n.Label]
	if n.Label == "NP" || n.Label == "NML" || n.Label == "NX" {
		r = nominal
		if r.find(n.Children) < 0 {
			r = rule(false, "NP")
			r.fromRight = r.find(n.Children) < 0
		}
	}
	if head := r.find(n.Children); head >= 0 {
		return head
	}
	if r.fromRight {
		return len(n.Children) - 1
	}
	return 0
}

func (r headRule) find(children []*penn.Node) int {
	order := slices.All(children)
	if r.fromRight {
		order = slices.Backward(children)
	}
	for _, group := range r.groups {
		for i, child := range order {
			if slices.Contains(group, child.Label) {
				return i
			}
		}
	}
	return -1
}

// derive appends the steps that build a tree. A head takes its left sisters
// first, from the nearest, and then its right ones.
func derive(steps []parser.Step, n *penn.Node) []parser.Step {
	if n.IsLeaf() {
		return append(steps, parser.Step{})
	}
	head := headOf(n)
	for _, child := range n.Children[:head+1] {
		steps = derive(steps, child)
	}
	for range head {
		steps = append(steps, parser.Step{Label: n.Label, Partial: true})
	}
	for _, child := range n.Children[head+1:] {
		steps = append(derive(steps, child), parser.Step{Label: n.Label, Partial: true, HeadOnLeft: true})
	}
	last := &steps[len(steps)-1]
	last.Partial = false
	if len(n.Children) == 1 && len(strings.Fields(last.Wrappers)) < parser.MaxWrappers {
		last.Wrappers = strings.TrimSpace(last.Wrappers + " " + n.Label)
	}
	return steps
}
