package render

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// load is what counts against one request.
type load struct{ billed, total, pauseMS int }

// pollyLimit is that of SynthesizeSpeech, which also cuts its audio off at ten
// minutes. Slow speech of 3,000 characters leaves four for the breaks.
var pollyLimit = load{billed: 3000, total: 6000, pauseMS: 4 * 60_000}

// maxFrame keeps the tags that every document repeats from leaving it no room.
const maxFrame = 5000

var errUnfit = &engine.InputError{Field: "text", Reason: "one element, or those that are open together, would not fit in a request to Polly"}

func (l load) plus(m load) load {
	return load{l.billed + m.billed, l.total + m.total, l.pauseMS + m.pauseMS}
}

func (l load) within(m load) bool {
	return l.billed <= m.billed && l.total <= m.total && l.pauseMS <= m.pauseMS
}

// characters counts in UTF-16, which is the most that Polly could mean.
func characters(text string) (n int) {
	for _, r := range text {
		n += utf16.RuneLen(r)
	}
	return n
}

// place ranks where a document may end. The best is the highest.
type place int

const (
	nowhere place = iota
	inElement
	inWord
	betweenWords
	betweenPhrases
	betweenSentences
)

// frame is the elements that are open. Nil has none.
type frame struct {
	outer        *frame
	starts, ends string
	size         int
	best         place // for an end inside them
}

func (f *frame) with(tag ssml.Tag, written string) *frame {
	inner := frame{best: betweenSentences}
	if f != nil {
		inner = *f
	}
	inner.outer, inner.starts, inner.ends = f, inner.starts+written, tag.EndTag()+inner.ends
	inner.size += characters(written) + len(tag.EndTag())
	switch {
	case tag.Name == "sub" || tag.Name == "phoneme": // Each half would say the whole.
		inner.best = nowhere
	case tag.Sealed():
		inner.best = min(inner.best, inElement)
	}
	return &inner
}

// part is a tag, a space or a few characters, and what holds after it.
type part struct {
	text  string
	load  load
	heard bool
	open  *frame
	place place
}

// fitted cuts the SSML of another encoder into documents that each fit in a
// request, and writes one a line.
type fitted struct {
	whole encoder
	live  bool
	open  *frame

	// The document in hand begins inside reopened.
	reopened *frame
	parts    []part
	load     load
	written  bool
}

var (
	// An entity stays whole, and a letter keeps its accents.
	textPart   = regexp.MustCompile(`\s+|&#?\w+;|(?:[^\s&]\pM{0,8}){1,16}|&`)
	lineBreaks = strings.NewReplacer("\n", " ", "\r", " ")
)

func (f *fitted) phrasing(out []byte, p engine.Phrasing) ([]byte, error) {
	whole, err := f.whole.phrasing(nil, p)
	if err == nil {
		out, err = f.addAll(out, string(whole))
	}
	if err != nil || len(f.parts) == 0 {
		return out, err
	}
	if last := &f.parts[len(f.parts)-1]; last.open != nil && p.Words[len(p.Words)-1].Break == engine.SentenceBreak {
		last.place = last.open.best
	}
	if f.live {
		out = f.writeDocument(out, len(f.parts))
	}
	return out, nil
}

func (f *fitted) end(out []byte) []byte {
	out, _ = f.addAll(out, string(f.whole.end(nil))) // Only end tags are left, and they have room.
	if out = f.writeDocument(out, len(f.parts)); !f.written {
		out = append(out, "<speak></speak>\n"...)
	}
	return out
}

func (f *fitted) addAll(out []byte, document string) (_ []byte, err error) {
	for piece := range ssml.Pieces(document) {
		for _, p := range f.partsOf(piece) {
			if out, err = f.add(out, p); err != nil {
				return nil, err
			}
		}
	}
	return out, nil
}

// partsOf leaves out comments, which would only use up room.
func (f *fitted) partsOf(piece ssml.Piece) (parts []part) {
	if piece.Tag != nil {
		return []part{f.tagPart(*piece.Tag)}
	}
	if f.open == nil {
		return nil
	}
	afterPunctuation := false
	for _, text := range textPart.FindAllString(piece.Text, -1) {
		p := part{text: text, heard: true, open: f.open, place: inWord}
		if strings.TrimSpace(text) == "" {
			p.text, p.heard, p.place = " ", false, betweenWords
			if afterPunctuation {
				p.place = betweenPhrases
			}
		}
		last, _ := utf8.DecodeLastRuneInString(text)
		afterPunctuation = unicode.Is(unicode.Terminal_Punctuation, last) && text[0] != '&'
		p.load, p.place = load{billed: characters(p.text), total: characters(p.text)}, min(p.place, f.open.best)
		parts = append(parts, p)
	}
	return parts
}

func (f *fitted) tagPart(tag ssml.Tag) part {
	p := part{text: lineBreaks.Replace(tag.Written), place: inWord}
	switch p.load.total = characters(p.text); tag.Kind {
	case ssml.Start:
		f.open, p.place = f.open.with(tag, p.text), nowhere
	case ssml.End:
		f.open = f.open.outer
	case ssml.Empty:
		p.heard = true
		if time, _ := tag.Attribute("time"); tag.Name == "break" {
			p.load.pauseMS, _ = ssml.Milliseconds(time, longestBreakMS[Polly])
			p.place = betweenPhrases
		}
	}
	if p.open = f.open; p.open != nil {
		p.place = min(p.place, p.open.best)
	}
	return p
}

// add first writes what documents it must for the part to fit.
func (f *fitted) add(out []byte, p part) (_ []byte, err error) {
	var ends load
	if p.open != nil {
		if ends.total = characters(p.open.ends); p.open.size > maxFrame {
			return nil, errUnfit
		}
	}
	if f.load.plus(p.load).plus(ends).within(pollyLimit) {
		f.parts, f.load = append(f.parts, p), f.load.plus(p.load)
		return out, nil
	}
	count, best := 0, inElement
	for i := range f.parts {
		if f.parts[i].place >= best {
			count, best = i+1, f.parts[i].place
		}
	}
	if count == 0 {
		return nil, errUnfit
	}
	rest := append(slices.Clone(f.parts[count:]), p)
	out = f.writeDocument(out, count)
	for i := 0; i < len(rest) && err == nil; i++ {
		out, err = f.add(out, rest[i])
	}
	return out, err
}

// writeDocument writes the first so many parts, if any is heard, and begins the next document empty.
func (f *fitted) writeDocument(out []byte, count int) []byte {
	if count == 0 {
		return out
	}
	parts, open := f.parts[:count], f.parts[count-1].open
	if slices.ContainsFunc(parts, func(p part) bool { return p.heard }) {
		out = append(out, cmp.Or(f.reopened, &frame{}).starts...)
		for _, p := range parts {
			out = append(out, p.text...)
		}
		out, f.written = append(append(out, cmp.Or(open, &frame{}).ends...), '\n'), true
	}
	f.reopened, f.parts, f.load = open, f.parts[:0], load{total: characters(cmp.Or(open, &frame{}).starts)}
	return out
}
