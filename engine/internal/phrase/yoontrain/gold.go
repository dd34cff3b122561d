package yoontrain

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/yoon"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/syntax/trainingdata"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// gold is what treebanks teach the two labellers.
type gold struct{ relations, entities []labelled }

// readGold takes from each file the kinds of annotation that it has.
func readGold(language *lang.Language, files []learning.File) (gold, error) {
	var all gold
	for _, file := range files {
		sentences, err := parseTreebank(file)
		if err != nil {
			return gold{}, fmt.Errorf("%s: %w", file.Name, err)
		}
		var own gold
		for i := range sentences {
			if err := own.add(language, &sentences[i]); err != nil {
				return gold{}, err
			}
		}
		if slices.ContainsFunc(own.relations, labelled.hasLabel) {
			all.relations = append(all.relations, own.relations...)
		}
		if slices.ContainsFunc(own.entities, labelled.hasLabel) {
			all.entities = append(all.entities, own.entities...)
		}
	}
	return all, nil
}

func parseTreebank(file learning.File) ([]treebank.Sentence, error) {
	switch extension := path.Ext(file.Name); strings.ToLower(extension) {
	case ".conllu":
		return treebank.ParseCoNLLU(file.Text)
	case ".iob2":
		return treebank.ParseIOB2(file.Text)
	default:
		return nil, fmt.Errorf("yoon learns from .conllu and .iob2 treebanks, not %q", extension)
	}
}

func (l labelled) hasLabel() bool {
	return slices.ContainsFunc(l.labels, func(label string) bool { return label != "" })
}

func (g *gold) add(language *lang.Language, source *treebank.Sentence) error {
	words := source.Words()
	if len(words) == 0 {
		return nil
	}
	s, err := yoon.Analyse(prosody.NewSentence(language, treebank.Texts(words)))
	if err != nil {
		return err
	}
	roles := rolesOf(source.Tokens)
	relations, entities := labelled{Shallow: s}, labelled{Shallow: s}
	for _, c := range s.Chunks {
		relations.labels = append(relations.labels, roles[words[c.End-1].Main])
	}
	for _, w := range words {
		entities.labels = append(entities.labels, source.Tokens[w.Main].Entity)
	}
	g.relations, g.entities = append(g.relations, relations), append(g.entities, entities)
	return nil
}

// rolesOf turns universal dependencies into the paper's relations.
func rolesOf(tokens []treebank.Token) []string {
	roles := make([]string, len(tokens))
	for i, t := range tokens {
		switch kind, _, _ := strings.Cut(t.Relation, ":"); kind {
		case "nsubj", "expl":
			roles[i] = yoon.Subject
		case "obj", "iobj":
			roles[i] = yoon.Object
		case "cop":
			if roles[i] = yoon.Predicate; t.Head != treebank.Root {
				roles[t.Head] = yoon.NominalPredicate
			}
		case "root", "aux", "ccomp", "xcomp", "advcl", "acl", "csubj", "conj", "parataxis":
			if t.UPOS == "VERB" || t.UPOS == "AUX" {
				roles[i] = yoon.Predicate
			}
		}
	}
	return roles
}

// measure records F1 over the items that have a label or are given one.
func measure(l yoon.Labeller, scores map[string]float64, name string, examples []labelled) {
	var right, given int
	for _, e := range examples {
		for i, guess := range l.Label(e.Shallow) {
			for _, label := range [...]string{guess, e.labels[i]} {
				if label != "" {
					given++
				}
			}
			if guess != "" && guess == e.labels[i] {
				right++
			}
		}
	}
	if given > 0 {
		scores[name] = trainingdata.Percent(2*right, given)
	}
}
