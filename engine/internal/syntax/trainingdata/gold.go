package trainingdata

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// builder collects a treebank's tokens in the shape that Split gives.
type builder struct {
	tokens []token.Token
	gap    prosody.Marks
}

// add takes the next token, and reports whether it is spoken. One that is not
// goes into a gap.
func (b *builder) add(form, tag, universal string) bool {
	if treebank.Silent(form) {
		b.gap |= prosody.MarksOf(form)
		if tag == "HYPH" {
			b.gap = token.Hyphen
		}
		if tag == "``" || strings.ContainsAny(form, "([{„") {
			b.gap |= token.Opening
		}
		return false
	}
	form = strings.TrimRight(strings.ReplaceAll(form, "’", "'"), ".")
	b.tokens = append(b.tokens, token.Token{Form: form, Lower: lang.Fold(form), Tag: tag, Universal: universal, Before: b.gap})
	b.gap = 0
	return true
}

func (b *builder) finish() []token.Token {
	token.CloseGaps(b.tokens, b.gap)
	return b.tokens
}

// FromCoNLLU returns a sentence's spoken tokens. A contraction whose parts are
// not written out, such as German "im", stays one token.
func FromCoNLLU(s treebank.Sentence) []token.Token {
	var b builder
	multiwords := s.Multiwords
	for i := 0; i < len(s.Tokens); i++ {
		t := s.Tokens[i]
		if t.Form == "-" && !t.SpaceAfter && i > 0 && !s.Tokens[i-1].SpaceAfter {
			t.XPOS = "HYPH"
		}
		if len(multiwords) > 0 && multiwords[0].Start == i {
			if m := multiwords[0]; !strings.HasSuffix(m.Form, s.Tokens[m.End-1].Form) {
				t.Form, i = m.Form, m.End-1
				if t.XPOS == "APPR" {
					t.XPOS = "APPRART"
				}
			}
			multiwords = multiwords[1:]
		}
		b.add(t.Form, t.XPOS, t.UPOS)
	}
	return b.finish()
}

// FromTree returns the spoken tokens of a token tree, and a copy of the tree
// with a leaf for each. Both are nil if nothing is spoken.
func FromTree(tree *penn.Node) ([]token.Token, *penn.Node) {
	var b builder
	if tree = b.addNode(tree, ""); tree != nil {
		tree.Number()
	}
	return b.finish(), tree
}

func (b *builder) addNode(n *penn.Node, parent string) *penn.Node {
	kept := &penn.Node{Label: n.Label, Word: n.Word}
	if n.IsLeaf() {
		// Older treebanks tag the preposition "to" like the infinitive's.
		if n.Label == "TO" && (parent == "PP" || parent == "WHPP") {
			kept.Label = "IN"
		}
		if !b.add(n.Word, kept.Label, "") {
			return nil
		}
		return kept
	}
	for _, child := range n.Children {
		if child = b.addNode(child, n.Label); child != nil {
			kept.Children = append(kept.Children, child)
		}
	}
	if kept.IsLeaf() {
		return nil
	}
	return kept
}
