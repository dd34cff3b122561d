package session

import (
	"context"
	"strings"
	"unicode"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// wordEnders end a word with no space after them. The Latin marks do not, as
// "3.5" and "example.com/?q" show.
const wordEnders = "。！？"

// InsideWord says that the next piece of text could go on with an unanswered word.
func (s *Stream) InsideWord() bool {
	return s.UnansweredBytes() > 0 && !unicode.IsSpace(s.running.last) && !strings.ContainsRune(wordEnders, s.running.last)
}

// Leave ends a stream that its caller must go on with elsewhere. It flushes the
// pending text, unless that would cut a word. Such text stays unanswered, and an
// empty acknowledgement says where to send it from and which tags are open there.
func (s *Stream) Leave(ctx context.Context) error {
	if !s.InsideWord() {
		return s.FlushUnasked(ctx)
	}
	r := s.running
	withheld, _, err := r.stream.FlushIdle(ctx)
	if err != nil || len(withheld) == 0 {
		return err
	}
	answered := r.spans.offset(r.answered)
	rest := &caesurav1.Span{Start: answered, End: answered}
	return s.send(flushedResponse(&caesurav1.Acknowledgement{Rest: rest, Automatic: true, OpenTags: withheld[0].OpenTags}))
}
