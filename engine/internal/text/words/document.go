package words

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/lex"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// document keeps the source of a <speak> document until the words take it. Each
// takes what came since the last one's share: the start tags before it, itself,
// and the end tags and breaks after it. So the shares add up to the document.
type document struct {
	recording bool
	prolog    string
	source    []byte
	from      int // the offset of source
	edits     []edit
	// owned is how far the held word's share reaches, if past the word.
	owned int
	// open holds the elements that the words sent so far leave open. They may
	// be inline tags, outside any document.
	open     ssml.Stack
	openTags *ssml.Open
}

// edit says that source holds size bytes for a span of the input.
type edit struct {
	reading.Span
	size int
}

// Source takes the next part of a document.
func (s *Stage) Source(at reading.Span, kept string) {
	d := &s.document
	d.source = append(d.source, kept...)
	switch last := len(d.edits) - 1; {
	case len(kept) == at.End-at.Start:
	case kept == "" && last >= 0 && d.edits[last].End == at.Start && d.edits[last].size == 0:
		d.edits[last].End = at.End
	default:
		d.edits = append(d.edits, edit{at, len(kept)})
	}
}

// take gives the share that ends at an offset.
func (d *document) take(end int) string {
	if !d.recording {
		return ""
	}
	end = max(end, d.from)
	n := end - d.from
	for len(d.edits) > 0 && d.edits[0].Start < end {
		e := &d.edits[0]
		n += e.size - (min(e.End, end) - e.Start)
		if e.Start, e.size = end, 0; e.End <= end {
			d.edits = d.edits[1:]
		}
	}
	share := d.prolog + strings.ToValidUTF8(strings.ReplaceAll(string(d.source[:n]), "\x00", ""), "")
	d.prolog, d.source, d.from = "", d.source[n:], end
	return share
}

// follow notes a share that is given out, and returns what was open before it.
func (d *document) follow(share string) *ssml.Open {
	before := d.openTags
	if strings.Contains(share, "<") {
		d.open.Follow(share)
		d.openTags = d.open.Snapshot(before)
	}
	return before
}

// audible says whether a share with no words would make a synthesizer do anything.
func audible(share string) bool {
	for piece := range ssml.Pieces(share) {
		if tag := piece.Tag; tag != nil && (tag.Kind == ssml.Empty || tag.Kind == ssml.Start && tag.Sealed()) {
			return true
		}
	}
	return false
}

// own extends the held word's share of the document.
func (s *Stage) own(end int) {
	if s.holding() && s.loose.waiting.Text == "" {
		s.document.owned = end
	}
}

func (s *Stage) startDocument(x *lex.Lexeme) {
	if s.endRun(); x.Boundary != reading.NoBoundary {
		s.mark(x.Boundary)
		s.giveRest(x.Start)
	}
	s.skips.add(x.Span, reading.Markup)
	d := &s.document
	d.recording, d.prolog, d.source, d.edits, d.from = true, x.Text, nil, nil, x.Start
}

// endDocument gives out all of a document, given its end tag.
func (s *Stage) endDocument(tag reading.Span) {
	s.endRun()
	s.skips.add(tag, reading.Markup)
	s.mark(reading.Sentence)
	s.giveRest(tag.End)
	s.document.recording, s.document.source = false, nil
}

// OpenTags are the start tags of a document's open elements.
func (s *Stage) OpenTags() string {
	if d := &s.document; d.recording && d.open.InDocument() {
		return d.openTags.String()
	}
	return ""
}

// Resume puts a stage that has just started inside a document, from an offset on.
func (s *Stage) Resume(open ssml.Stack, from int) {
	s.document = document{recording: true, from: from, open: open, openTags: open.Snapshot(nil)}
}
