// Package questions answers the 15 questions that Ostendorf and Veilleux 1994,
// section 4.3, ask about the juncture after a word.
package questions

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/learn/cart"
	"github.com/caesura-tts/caesura/engine/internal/phrase/hierarchy"
)

// The columns of Answers. Model files depend on their order. Question n is
// column n-1, and question 15 takes two.
const (
	MajorBoundary = iota
	contentThenFunction
	functionWordType
	properName
	contentRun
	Punctuation
	sentenceEighth
	MajorEighth
	leftConstituent
	rightConstituent
	commonConstituent
	constituentsEnded
	constituentsBegun
	LengthRatio
	leftLabel
	rightLabel

	numColumns
	numQuestions = numColumns - 1
)

// Answers holds one juncture's answers. The exported columns depend on the
// phrasing, so they are the caller's to fill.
type Answers [numColumns]float32

// Questions describes the columns.
var Questions = []cart.Question{
	MajorBoundary:       {Name: "major phrase boundary", Categories: 2},
	contentThenFunction: {Name: "content word, then function word", Categories: 2},
	functionWordType:    {Name: "type of the function word to the right", Categories: particle + 1},
	properName:          {Name: "proper name on either side", Categories: 2},
	contentRun:          {Name: "content words since a function word"},
	Punctuation:         {Name: "punctuation", Categories: numPunctuations},
	sentenceEighth:      {Name: "eighth of the sentence", Categories: hierarchy.Eighths},
	MajorEighth:         {Name: "eighth of the major phrase", Categories: hierarchy.Eighths},
	leftConstituent:     {Name: "largest unit over the left word alone", Categories: numConstituents},
	rightConstituent:    {Name: "largest unit over the right word alone", Categories: numConstituents},
	commonConstituent:   {Name: "smallest unit over both words", Categories: numConstituents},
	constituentsEnded:   {Name: "units that end"},
	constituentsBegun:   {Name: "units that begin"},
	LengthRatio:         {Name: "length of the minor phrase over the previous one's"},
	leftLabel:           {Name: "part of speech to the left", Categories: numLabels},
	rightLabel:          {Name: "part of speech to the right", Categories: numLabels},
}

// Set is a choice of questions, with a bit for each column.
type Set uint16

const (
	// Phrasing holds the questions that only a known or proposed phrasing answers.
	Phrasing Set = 1<<MajorBoundary | 1<<MajorEighth | 1<<LengthRatio

	needTree Set = 1<<leftConstituent | 1<<rightConstituent | 1<<commonConstituent | 1<<constituentsEnded | 1<<constituentsBegun
	needTags Set = 1<<leftLabel | 1<<rightLabel
)

// NewSet takes the paper's numbers.
func NewSet(numbers []uint32) (Set, error) {
	var set Set
	for _, n := range numbers {
		if n < 1 || n > numQuestions {
			return 0, fmt.Errorf("there is no question %d: they go from 1 to %d", n, numQuestions)
		}
		set |= 1 << (n - 1)
	}
	if set.Has(leftLabel) {
		set |= needTags
	}
	return set, nil
}

// ParseSet reads numbers and ranges, as in "1-8,14".
func ParseSet(text string) (Set, error) {
	var numbers []uint32
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.ParseUint(strings.TrimSpace(from), 10, 8)
		last, lastErr := strconv.ParseUint(strings.TrimSpace(to), 10, 8)
		if firstErr != nil || lastErr != nil || first > last {
			return 0, fmt.Errorf("%q is not a question or a range of them, such as 14 or 1-8", part)
		}
		for n := first; n <= last; n++ {
			numbers = append(numbers, uint32(n))
		}
	}
	return NewSet(numbers)
}

// Has says whether the set holds a column.
func (s Set) Has(column int) bool { return s>>column&1 != 0 }

// Columns lists the set as a tree is grown on it. It is never nil.
func (s Set) Columns() []int {
	columns := []int{}
	for column := range numColumns {
		if s.Has(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

// Numbers is the inverse of NewSet.
func (s Set) Numbers() []uint32 {
	var numbers []uint32
	for _, column := range s.Columns() {
		numbers = append(numbers, uint32(min(column+1, numQuestions)))
	}
	return slices.Compact(numbers)
}

// NeedsSyntax says whether a question of the set takes a tagger or a parser.
func (s Set) NeedsSyntax() bool { return s&(needTree|needTags) != 0 }

// NeedsTree says whether the set asks about constituents.
func (s Set) NeedsTree() bool { return s&needTree != 0 }
