package phrase

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/caesura-tts/caesura/engine"
)

const maxMarkedLineBytes = 4 << 20

var constraintOfMark = map[string]engine.Constraint{"|": engine.ForceBreak, "||": engine.ForceMajor, "~": engine.Forbid}

// marked phrases a sentence a line, within the constraints that its marks set.
func (j phraseJob) marked(ctx context.Context, name string, text io.Reader) error {
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, maxMarkedLineBytes)
	number := 1
	// After a fault in reading, the scanner still offers the broken line.
	for lines.Scan() && lines.Err() == nil {
		for line := range strings.SplitSeq(lines.Text(), "\r") {
			if err := j.markedLine(ctx, line); err != nil {
				return fmt.Errorf("%s: line %d: %w", name, number, err)
			}
			number++
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("%s: line %d: longer than the limit of %d MiB", name, number, maxMarkedLineBytes>>20)
	case err != nil:
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

func (j phraseJob) markedLine(ctx context.Context, line string) error {
	var words []engine.InputWord
	for field := range strings.FieldsSeq(line) {
		constraint, isMark := constraintOfMark[field]
		switch {
		case !isMark:
			words = append(words, engine.InputWord{Text: field})
		case len(words) == 0 || words[len(words)-1].Constraint != engine.Unconstrained:
			return fmt.Errorf("the mark %s does not follow a word", field)
		default:
			words[len(words)-1].Constraint = constraint
		}
	}
	if len(words) == 0 {
		return nil
	}
	phrasing, err := j.backend.Sentence(ctx, j.config, engine.Sentence{Words: words})
	if err != nil {
		return err
	}
	return j.out.write(phrasing)
}
