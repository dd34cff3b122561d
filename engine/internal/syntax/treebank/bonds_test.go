package treebank

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// tree reads tokens written as form/head/relation, or with /features after.
func tree(t *testing.T, tokens string) (*Sentence, []Word) {
	t.Helper()
	var rows strings.Builder
	for i, token := range strings.Fields(tokens) {
		cells := append(strings.Split(token, "/"), "_")
		tag := "X"
		if cells[2] == "case" {
			tag = "ADP"
		}
		fmt.Fprintf(&rows, "%d\t%s\t_\t%s\t_\t%s\t%s\t%s\t_\t_\n", i+1, cells[0], tag, cells[3], cells[1], cells[2])
	}
	sentences, err := ParseCoNLLU(rows.String())
	if err != nil {
		t.Fatal(err)
	}
	return &sentences[0], sentences[0].Words()
}

func TestBonds(t *testing.T) {
	for tokens, want := range map[string][]Bond{
		"Ada/3/nsubj Byron/1/flat won/0/root the/6/det coin/6/compound toss/3/obj":          {Name, 0, 0, NounPhrase, Compound, 0},
		"gave/0/root up/1/compound:prt a/7/det long/7/amod ,/4/punct dry/7/amod walk/1/obj": {Fixed, 0, NounPhrase, 0, NounPhrase, 0},
		"a/5/det very/3/advmod old/5/amod grey/5/amod cat/0/root":                           {Introducer, 0, NounPhrase, NounPhrase, 0},
		"Beginn/0/root des/3/det/Case=Gen Jahres/1/nmod/Case=Gen":                           {Genitive, NounPhrase, 0},
		"Lärm/0/root wegen/4/case des/4/det/Case=Gen Baus/1/nmod/Case=Gen":                  {0, Introducer, NounPhrase, 0},
		"vin/3/nsubj rouge/1/amod coule/0/root":                                             {NounPhrase, 0, 0},
		"वह/4/nsubj पेरिस/4/obl में/2/case है/0/root":                                       {0, Particle, 0, 0},
	} {
		if s, words := tree(t, tokens); !slices.Equal(s.Bonds(words), want) {
			t.Errorf("%s: got %v, want %v", tokens, s.Bonds(words), want)
		}
	}
}

func TestRolesNameThePhrasesThatAJunctureClosesAndOpens(t *testing.T) {
	s, words := tree(t, "the/3/det old/3/amod boat/4/nsubj sank/0/root in/6/case port/4/obl")
	roles := s.Roles(words)
	if want := (Roles{"X", "nsubj", "nsubj", "root", "2", "0"}); roles[2] != want {
		t.Errorf("after boat: %q, want %q", roles[2], want)
	}
	if want := (Roles{"X", "root", "root", "obl", "0", "2"}); roles[3] != want {
		t.Errorf("after sank: %q, want %q", roles[3], want)
	}
}

func TestWordsOfUnspacedAndElidedText(t *testing.T) {
	rows := func(tokens ...string) string {
		var text strings.Builder
		for i, token := range tokens {
			cells := strings.Split(token, "/")
			fmt.Fprintf(&text, "%d\t%s\t_\t%s\t_\t_\t%s\t%s\t_\tSpaceAfter=No\n", i+1, cells[0], cells[1], cells[2], cells[3])
		}
		return text.String() + "\n"
	}
	sentences, err := ParseCoNLLU(rows("雨/NOUN/4/nsubj", "が/ADP/1/case", "「/PUNCT/4/punct", "降り/VERB/0/root", "ます/AUX/4/aux", "」/PUNCT/4/punct") +
		rows("l'/DET/2/det", "homme/NOUN/0/root"))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := Texts(sentences[0].Words()), []string{"雨", "が", "「降ります」"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if words := sentences[1].Words(); len(words) != 1 || words[0].Main != 1 {
		t.Errorf("the noun should speak for the word: got %+v", words)
	}
}
