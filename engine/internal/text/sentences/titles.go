package sentences

import (
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/words"
)

// emphasis follows a title that is set in italics, which later stages cannot see.
// The gaps before its first and last words are Styled, and so is the gap after it.
type emphasis struct {
	// words counts those of the title so far, while all have a capital or are small.
	words int
	// styled says that the last gap was, so that this one may be where emphasis closes.
	styled bool
}

// follow takes the next word, and says whether it is in one title with the held one.
func (e *emphasis) follow(writing *lang.Writing, held string, gap *words.Gap, next string) bool {
	last := *e
	if *e = (emphasis{styled: gap.Styled}); !gap.Styled && last.words == 0 || writing.TitleLinks == nil {
		return false
	}
	word := chars.ShapeOf(next)
	switch {
	case last.words == 0 || gap.NewLine:
		if gap.Styled && (!last.styled || gap.NewLine) && word.Capital() {
			e.words = 1
		}
		return false
	case last.words == lang.LongestTitle || chars.ShapeOf(held).Tail != "":
		return false
	case gap.Styled:
		return word.Capital()
	case word.Capital() || writing.TitleLinks[word.Core]:
		e.words = last.words + 1
	}
	return e.words > 0
}
