package trainingdata

import (
	"slices"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine/internal/lang/de"
	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/token"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

func TestTreesGiveTheTokensThatTextGives(t *testing.T) {
	tree, err := penn.ParseTokens("(S (NP (NNP Mr.) (NNP Lee)) (, ,) (VP (VBZ is) (RB n't) (`` ``) (ADJP (RB well) (HYPH -) (VBN known)) ('' '')" +
		" (PRN (-LRB- -LRB-) (PP (TO to) (NP (PRP us))) (-RRB- -RRB-))) (. .))")
	if err != nil {
		t.Fatal(err)
	}
	gold, spoken := FromTree(tree)
	if gold[6].Tag != "IN" || spoken.End != len(gold) {
		t.Errorf("got %v and %v", gold, spoken)
	}
	split, _ := token.Split(prosody.NewSentence(en.Language, strings.Fields(`Mr. Lee, isn't "well-known" (to us).`)))
	for i := range split {
		split[i].Word, gold[i].Tag = 0, ""
	}
	if !slices.Equal(gold, split) {
		t.Errorf("from the tree: %v\nfrom text:     %v", gold, split)
	}
}

func TestGermanContractionsStayWhole(t *testing.T) {
	gold := FromCoNLLU(treebank.Sentence{
		Tokens:     []treebank.Token{{Form: "in", XPOS: "APPR", UPOS: "ADP"}, {Form: "dem", XPOS: "ART", UPOS: "DET"}},
		Multiwords: []treebank.Multiword{{Form: "im", End: 2}},
	})
	if want := []token.Token{{Form: "im", Lower: "im", Tag: "APPRART", Universal: "ADP"}}; !slices.Equal(gold, want) {
		t.Errorf("got %v, want %v", gold, want)
	}
	if tokens, _ := token.Split(prosody.NewSentence(de.Language, []string{"geht's"})); len(tokens) != 1 {
		t.Errorf("got %v, want one token", tokens)
	}
}
