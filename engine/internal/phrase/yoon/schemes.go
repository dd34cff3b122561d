package yoon

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/learn/linear"
	"github.com/caesura-tts/caesura/engine/internal/syntax/chunk"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// The grammatical relations, named as in the paper.
const (
	Subject          = "Subj"
	Object           = "Obj"
	Predicate        = "Prd"
	NominalPredicate = "NPrd"
)

var RelationScheme = &Scheme{
	Labels:   []string{"", Subject, Object, Predicate, NominalPredicate},
	items:    func(s *Shallow) int { return len(s.Chunks) },
	features: relationFeatures,
}

var EntityScheme = &Scheme{
	Labels:   []string{"", treebank.Person, treebank.Location, treebank.Organization},
	items:    func(s *Shallow) int { return len(s.Words) },
	features: entityFeatures,
}

// wordView is all 0 beyond the sentence.
type wordView struct{ word, tag, capitalized, pause uint32 }

func (s *Shallow) word(i int) wordView {
	if i < 0 || i >= len(s.Words) {
		return wordView{}
	}
	w := &s.Words[i]
	return wordView{linear.Hash(w.Lower), linear.Hash(s.tags[i]), 1 + linear.Bit(w.Capitalized), linear.Bit(s.Punctuated(i))}
}

// head describes a chunk by its last word.
func (s *Shallow) head(k int) wordView {
	if k < 0 || k >= len(s.Chunks) {
		return wordView{}
	}
	return s.word(s.Chunks[k].End - 1)
}

// verbAhead describes the way to the next verb, if it is near: what a subject
// that is parted from its verb has to go on.
func (s *Shallow) verbAhead(k int) uint32 {
	const reach = 8
	for next := k + 1; next < min(len(s.Chunks), k+reach); next++ {
		if c := s.Chunks[next]; c.Kind == chunk.Verb || c.Kind == chunk.Auxiliary {
			before := s.word(c.Start - 1)
			return linear.Join3(s.word(c.Start).tag, before.pause, linear.Bit(s.Chunks[next-1].Kind == chunk.Pronoun))
		}
	}
	return 0
}

func relationFeatures(dst []linear.Feature, s *Shallow, k int, past history) []linear.Feature {
	c := s.Chunks[k]
	kind, head, first, before, after := uint32(c.Kind), s.head(k), s.word(c.Start), s.word(c.Start-1), s.word(c.End)
	p1, p2, n1, n2, n3 := s.head(k-1), s.head(k-2), s.head(k+1), s.head(k+2), s.head(k+3)
	return linear.Features(dst,
		kind, head.word, head.tag, linear.Join(kind, first.word), linear.Join(kind, before.word), linear.Join(kind, after.word),
		linear.Join3(kind, before.tag, before.pause), linear.Join3(kind, after.tag, head.pause), linear.Join3(kind, before.tag, after.tag),
		linear.Join(kind, p1.word), linear.Join(kind, p2.word), linear.Join3(kind, p1.tag, p2.tag),
		linear.Join3(kind, n1.tag, n2.tag), linear.Join(kind, n3.tag),
		linear.Join3(kind, past.previous, past.second), linear.Join3(kind, past.lastGiven, before.tag),
		linear.Join3(kind, past.lastGiven, after.tag), linear.Join(head.word, after.tag),
		linear.Join4(kind, past.lastGiven, head.pause, s.verbAhead(k)), linear.Join3(kind, before.tag, s.verbAhead(k)),
	)
}

func entityFeatures(dst []linear.Feature, s *Shallow, i int, past history) []linear.Feature {
	p2, p1, w, n1, n2 := s.word(i-2), s.word(i-1), s.word(i), s.word(i+1), s.word(i+2)
	name := strings.TrimSuffix(s.Words[i].Lower, "'s")
	proper := linear.Bit(strings.HasPrefix(s.tags[i], "NNP"))
	return linear.Features(dst,
		linear.Hash(name), linear.Join(w.tag, w.capitalized), linear.Join(proper, uint32(len(s.Words[i].Lower)-len(name))),
		linear.Join(proper, linear.Hash(name[max(0, len(name)-3):])), linear.Join(proper, linear.Hash(name[max(0, len(name)-2):])),
		linear.Join(proper, linear.Hash(name[:min(len(name), 3)])), linear.Join(proper, linear.Bit(s.Words[i].Core == strings.ToUpper(name))),
		linear.Join(proper, p1.word), linear.Join(proper, p2.word), linear.Join(proper, n1.word), linear.Join(proper, n2.word),
		linear.Join3(proper, p1.tag, n1.tag), linear.Join3(p1.capitalized, w.capitalized, n1.capitalized),
		linear.Join3(past.previous, p1.pause, w.tag), linear.Join3(past.previous, w.word, n1.capitalized),
		linear.Join3(past.second, p1.word, proper), linear.Join(past.lastGiven, proper),
	)
}
