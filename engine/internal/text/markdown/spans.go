package markdown

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/lex"
)

// maxNesting bounds the spans of one kind that are remembered.
const maxNesting = 8

// spans is the state of what stands inside a paragraph.
type spans struct {
	code int // the length of the backticks that opened it
	// emphasis holds, for each mark, the lengths of its open runs.
	emphasis [len(construct.EmphasisMarks)][]int
	links    []link
}

type link struct {
	label   string
	effects construct.Effect // of its end
}

func (s *spans) reset() {
	s.code, s.links = 0, nil
	for i := range s.emphasis {
		s.emphasis[i] = s.emphasis[i][:0]
	}
}

func (s *spans) state() construct.Markdown {
	m := construct.Markdown{Code: s.code, Links: len(s.links)}
	if m.Links > 0 {
		m.Label = s.links[m.Links-1].label
	}
	for i, runs := range s.emphasis {
		for _, run := range runs {
			m.Emphasis[i], m.AllEmphasis[i] = run, m.AllEmphasis[i]+run
		}
	}
	return m
}

// follow opens or closes a span.
func (s *spans) follow(x *lex.Lexeme) {
	switch x.Kind {
	case construct.Backticks:
		if s.code > 0 {
			s.code = 0
		} else {
			s.code = x.Len
		}
	case construct.Opener, construct.Closer:
		x.Effects |= construct.Styled
		runs := &s.emphasis[strings.Index(construct.EmphasisMarks, x.Text)]
		if x.Kind == construct.Closer {
			*runs = closeRuns(*runs, x.Len)
		} else if len(*runs) < maxNesting {
			*runs = append(*runs, x.Len)
		}
	case construct.LinkStart:
		if len(s.links) < maxNesting {
			s.links = append(s.links, link{x.Text, x.Effects})
		}
		x.Effects = 0
	default:
		if last := len(s.links) - 1; last >= 0 {
			x.Effects, s.links = x.Effects|s.links[last].effects, s.links[:last]
		}
	}
}

// closeRuns takes n marks from the innermost runs.
func closeRuns(runs []int, n int) []int {
	for last := len(runs) - 1; last >= 0 && n > 0; last-- {
		if runs[last] > n {
			runs[last] -= n
			break
		}
		n, runs = n-runs[last], runs[:last]
	}
	return runs
}
