package loglinear

import (
	"math"

	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// NumLevels counts the indices that the model tells apart inside a sentence,
// where 6 is a rare kind of 5.
const NumLevels = scoring.Long + 1

// The contrasts between a break and earlier ones. Each is a way to go against the
// tree, so their weights are costs and never negative.
const (
	belowInner     = iota // weaker than a break inside the constituent that it ends
	notAboveInner         // no stronger than that break
	cutsPhrases           // stronger than the breaks before the phrases that it lies in
	notBelowOuter         // no weaker than the break before the phrase that it divides
	splitsConjunct        // divides a coordination inside another, with no stronger break before it
	joinsGroups           // no break at all beside such an inner coordination
	unlikePeer            // unlike the break between the previous conjuncts

	NumContrasts
)

// none stands for an earlier break that does not exist.
const none = -1

// History is what has been heard before a juncture, as its tree arranges it.
type History struct {
	inner, outer, peer   int8
	nested, besideNested bool
	// cut counts, for each level, the phrases around the juncture that began
	// after a weaker break.
	cut [NumLevels]uint16
	// Previous is the index one word back, and sinceBreak the bucketed words
	// since the last phrase ended.
	Previous, SinceBreak uint8
}

func Histories(boundaries []Boundary, heard []int) []History {
	all := make([]History, len(boundaries))
	// latest[level] is the last juncture so far with that index or a higher one.
	var latest [NumLevels]int
	for level := range latest {
		latest[level] = none
	}
	strongestFrom := func(start int) int8 {
		level := NumLevels - 1
		for level >= 0 && latest[level] < start {
			level--
		}
		return int8(level)
	}
	at := func(i int) int8 {
		if i == none {
			return none
		}
		return int8(LevelOf(heard[i]))
	}
	// before[i] is the break that a phrase starting at word i follows. A word
	// such as "and" or "of" goes with the phrase, so a break before it counts too.
	before := append(make([]int8, 0, len(heard)), none)
	var open openPhrases
	for i, j := range boundaries {
		open.close(j.closes)
		all[i] = History{
			inner: strongestFrom(j.left.Start),
			outer: before[j.parent.Start], peer: at(j.peer), nested: j.nested, besideNested: j.besideNested,
			cut:      open.cut,
			Previous: uint8(at(i-1) + 1), SinceBreak: uint8(bucket(i - latest[scoring.Intermediate])),
		}
		for level := range LevelOf(heard[i]) + 1 {
			latest[level] = i
		}
		before = append(before, at(i))
		if j.relation == afterCoordinator || j.relation == afterOpener {
			before[i+1] = max(at(i), before[j.left.Start])
		}
		open.begin(j.opens, int(before[i+1]))
	}
	return all
}

// openPhrases tracks the phrases that have begun after a juncture and not ended.
// Those that begin the sentence lie under them all, and are never cut.
type openPhrases struct {
	after []int // the level of the break before each, innermost last
	cut   [NumLevels]uint16
}

func (o *openPhrases) begin(phrases, after int) {
	after = max(after, scoring.Plain)
	for range phrases {
		o.after = append(o.after, after)
		for level := after + 1; level < NumLevels; level++ {
			o.cut[level]++
		}
	}
}

func (o *openPhrases) close(phrases int) {
	remaining := max(len(o.after)-phrases, 0)
	for _, after := range o.after[remaining:] {
		for level := after + 1; level < NumLevels; level++ {
			o.cut[level]--
		}
	}
	o.after = o.after[:remaining]
}

func LevelOf(index int) int { return min(index, scoring.Long) }

// Contrasts measures how a break of some level would stand to the history. A
// clitic boundary counts as a plain one, since neither marks a phrase.
func (h History) Contrasts(level int) (c [NumContrasts]float64) {
	own := int8(max(level, scoring.Plain))
	if h.inner > scoring.Plain {
		c[belowInner] = float64(max(h.inner-own, 0))
		c[notAboveInner] = Indicator(own <= h.inner)
	}
	if h.cut[level] > 0 {
		c[cutsPhrases] = math.Log1p(float64(h.cut[level])) * float64(own-scoring.Plain) / (scoring.Intonational - scoring.Plain)
	}
	if own > scoring.Plain && own >= h.outer {
		c[notBelowOuter], c[splitsConjunct] = Indicator(h.outer != none), Indicator(h.nested)
	}
	c[joinsGroups] = Indicator(h.besideNested && own == scoring.Plain)
	if h.peer != none {
		c[unlikePeer] = Indicator(own != max(h.peer, scoring.Plain))
	}
	return c
}

func Indicator(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}
