package words

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/lex"
	"github.com/caesura-tts/caesura/engine/internal/text/markdown"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
)

// run is the text since the last space that is not yet a word. Markup has been
// taken out of it, so it keeps where each part came from. A place in it counts
// from where it began, however much has been taken since.
type run struct {
	text    []byte
	from    int // the place of text
	origins []origin
	setting markdown.Setting // of any of it
	cutter  cutter
	// styledAt and hyphenAt are the last places of a mark of emphasis and of a soft hyphen.
	styledAt, hyphenAt int
	// dropping says that it is an address too long for a word.
	dropping bool
}

// origin says that the size bytes of a run from place at stand for a span of the input.
type origin struct {
	at, size int
	reading.Span
}

func (o origin) verbatim() bool { return o.size == o.End-o.Start }

func (r *run) empty() bool { return len(r.text) == 0 }

func (r *run) end() int { return r.from + len(r.text) }

func (r *run) last() rune {
	last, _ := utf8.DecodeLastRune(r.text)
	return last
}

func (r *run) add(text string, from reading.Span) {
	o := origin{r.end(), len(text), from}
	r.text = append(r.text, text...)
	if n := len(r.origins) - 1; n >= 0 && r.origins[n].End == o.Start && r.origins[n].verbatim() && o.verbatim() {
		r.origins[n].size, r.origins[n].End = r.origins[n].size+o.size, o.End
	} else {
		r.origins = append(r.origins, o)
	}
}

// origin is that of the byte at a place.
func (r *run) origin(at int) origin {
	i, _ := slices.BinarySearchFunc(r.origins, at, func(o origin, at int) int { return cmp.Compare(o.at+o.size-1, at) })
	return r.origins[i]
}

// mayCut is false inside what stands for something else, such as an entity.
func (r *run) mayCut(at int) bool {
	o := r.origin(at)
	return o.at == at || o.verbatim()
}

// word makes one of the text at a place.
func (r *run) word(text string, at int) Word {
	first, last := r.origin(at), r.origin(at+len(text)-1)
	w := Word{Text: text, Span: reading.Span{Start: first.Start + at - first.at, End: last.End}, Fenced: r.setting&markdown.Fenced != 0}
	if last.verbatim() {
		w.End = last.Start + at + len(text) - last.at
		w.verbatim = min(len(text), w.End-last.Start)
	}
	return w
}

// Text adds to the word at hand.
func (s *Stage) Text(t *lex.Text, setting markdown.Setting) error {
	r := &s.run
	var err error
	if !r.dropping {
		s.skips.spoke = t.End
	}
	if r.empty() && s.Previews && s.spaced && !s.gap.Blank && strings.HasSuffix(s.held.Text, ".") {
		s.releaseBefore(chars.First(t.Text))
	}
	switch whole := t.Spaced && r.end() == 0 && !t.Single && len(t.Text) <= reading.MaxWordBytes; {
	case whole && isUsual(t):
		w := Word{Text: t.Text, Span: t.Span, Fenced: setting&markdown.Fenced != 0, spaced: s.spaced, verbatim: len(t.Text)}
		s.withTags(&w)
		s.word(&w)
	case whole:
		r.origins, r.setting = append(r.origins[:0], origin{0, len(t.Text), t.Span}), setting
		s.split(t.Text, 0)
		r.origins, r.setting = r.origins[:0], 0
	case t.Single && r.end() == 0 && chars.IsInvisible(chars.First(t.Text)):
	default:
		r.setting |= setting
		err = s.gather(t)
	}
	if t.Spaced && err == nil {
		s.Space(setting)
	}
	return err
}

// isUsual knows a word that needs no cutting: letters, and perhaps a comma or a full stop.
func isUsual(t *lex.Text) bool {
	return t.Simple && (len(t.Text) < len("citeturn0a0") || !strings.Contains(t.Text, "cite"))
}

// gather keeps text until its word has ended.
func (s *Stage) gather(t *lex.Text) error {
	r := &s.run
	r.cutter.active = r.cutter.active || t.Single && !chars.IsInvisible(chars.First(t.Text))
	for text, at := t.Text, t.Span; text != ""; {
		if r.dropping {
			s.skips.add(at, reading.LinkAddress)
			return nil
		}
		// Taking the same steps however the text was cut gives the same answer.
		n, part := len(text), at
		if len(text) == at.End-at.Start {
			_, size := utf8.DecodeRuneInString(text)
			if n = size; !r.cutter.active {
				n = max(size, chars.Whole(text[:min(len(text), max(reading.MaxWordBytes-len(r.text), 0))]))
			}
			part.End = at.Start + n
		}
		r.add(text[:n], part)
		if r.cutter.active {
			s.cutUnspaced(chars.IsWideStop(r.last()))
		}
		if len(r.text) > reading.MaxWordBytes {
			if err := s.overflow(); err != nil {
				return err
			}
		}
		text, at.Start = text[n:], part.End
	}
	return nil
}

// overflow drops an address that is too long to be a word, and refuses anything else.
func (s *Stage) overflow() error {
	r := &s.run
	whole := r.word(string(r.text), r.from)
	if head := chars.Head(whole.Text); s.Plain || !strings.Contains(head, "://") && !strings.Contains(head, ";base64,") {
		return fmt.Errorf("the word at byte %d is longer than %d bytes; put spaces in it", whole.Start, reading.MaxWordBytes)
	}
	s.skips.add(whole.Span, reading.LinkAddress)
	r.dropping = true
	return nil
}

// take makes words of the first n bytes of the run.
func (s *Stage) take(n int) {
	r := &s.run
	if text := strings.TrimRightFunc(string(r.text[:n]), chars.IsInvisible); text != "" {
		s.split(text, r.from)
	}
	r.text, r.from = r.text[:copy(r.text, r.text[n:])], r.from+n
	r.origins = slices.DeleteFunc(r.origins, func(o origin) bool { return o.at+o.size <= r.from })
}

// endRun makes words of all that has been gathered.
func (s *Stage) endRun() {
	r := &s.run
	end := r.end()
	if end == 0 {
		return
	}
	if !r.dropping {
		if r.cutter.active {
			s.cutUnspaced(true)
		}
		hyphenated := r.hyphenAt == end && chars.IsAlphanumeric(r.last())
		s.take(len(r.text))
		s.gap.hyphenated = s.gap.hyphenated || hyphenated
		s.gap.Styled = s.gap.Styled || r.styledAt == end
	}
	const mostKept = 256 // so that an idle stream pins little
	*r = run{text: r.text[:0], origins: r.origins[:0]}
	if cap(r.text) > mostKept {
		*r = run{}
	}
}
