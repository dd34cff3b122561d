package lex

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/construct"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

const (
	// maxHeldBytes is how much of a tentative block is kept, to be spoken if it never
	// ends. A longer one is taken for what it seems.
	maxHeldBytes = 64 << 10
	// maxRetries bounds how often the same text is read again, which keeps time linear.
	maxRetries = 4
)

// block is the state of a region that goes unspoken.
type block struct {
	region  construct.Region
	reason  reading.Reason
	effects construct.Effect
	erased  bool // from a document

	// While the region is tentative, opener has not been passed on, and held is all
	// the input from offset from.
	opener construct.Found
	held   []byte
	from   int

	// The block that started at offset refused broke off at offset brokenAt.
	refused, brokenAt, retries int
}

func (b *block) hold(opener construct.Found, at int) {
	b.region, b.opener, b.from, b.held = opener.Rest, opener, at, nil
}

func (b *block) open(f construct.Found, erased bool) {
	b.region, b.reason, b.effects, b.erased = f.Rest, f.Reason, f.Effects&construct.Owned, erased
}

// doubts says that no tentative block may start at an offset.
func (b *block) doubts(at int) bool {
	return at < b.brokenAt && (at == b.refused || b.retries >= maxRetries)
}

func (l *Lexer) readBlock(text string, end ending) (moved bool, err error) {
	b := &l.block
	n, outcome := b.region.Read(text, end != goingOn)
	if outcome == construct.Open && (end == ended || end == paused && b.region.Resumes == "") {
		outcome = construct.Broken
	}
	if b.held != nil {
		held, left := append(b.held, text[:n]...), l.pending[n:]
		sure := outcome == construct.Closed || len(held) > maxHeldBytes || outcome == construct.Open && end == paused
		if !sure && outcome == construct.Open {
			b.held, l.pending, l.at = held, left, l.at+n
			return false, nil
		}
		stoppedAt := l.at + n
		b.held, l.pending, l.at = nil, string(held)+left, b.from
		if !sure {
			b.giveUp(stoppedAt)
			return true, nil
		}
		b.opener.Rest = b.region
		if err := l.pass(b.opener); err != nil {
			return false, err
		}
		n = stoppedAt - l.at
	}
	if outcome != construct.Open {
		b.region = construct.Region{}
	}
	return outcome != construct.Open, l.skip(n)
}

// giveUp ends a tentative block, whose text is to be read again as text.
func (b *block) giveUp(at int) {
	if b.from >= b.brokenAt {
		b.retries = 0
	}
	b.region, b.refused, b.brokenAt = construct.Region{}, b.from, max(at, b.brokenAt)
	b.retries++
}

// skip passes on n bytes of a block.
func (l *Lexer) skip(n int) error {
	if n == 0 {
		return nil
	}
	b, source := &l.block, l.pending[:n]
	l.lines += strings.Count(source, "\n")
	if b.erased {
		source = ""
	}
	l.context.Before = '>' // as after any other markup
	l.lexeme = Lexeme{construct.Found{Kind: construct.Skip, Reason: b.reason, Effects: b.effects}, l.advance(n, source)}
	return l.sink.Construct(&l.lexeme)
}
