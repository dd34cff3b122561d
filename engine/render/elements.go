package render

import (
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

// element is a pair of tags, as they are written.
type element struct{ start, end string }

var (
	paragraph = element{"<p>\n", "</p>\n"}
	sentence  = element{"<s>", "</s>\n"}
)

func elementOf(tag ssml.Tag) element { return element{tag.XML(), tag.EndTag()} }

// nesting writes every start and end tag of the output, which keeps it well formed
// whatever the caller's tags are. It is told which elements should be open, and
// closes and opens what differs.
type nesting struct {
	out     []byte
	written []element
}

func (n *nesting) closeUnlike(wanted []element) {
	same := 0
	for same < min(len(wanted), len(n.written)) && wanted[same] == n.written[same] {
		same++
	}
	for _, e := range slices.Backward(n.written[same:]) {
		n.out = append(n.out, e.end...)
	}
	n.written = n.written[:same]
}

func (n *nesting) become(wanted []element) {
	n.closeUnlike(wanted)
	for _, e := range wanted[len(n.written):] {
		n.out, n.written = append(n.out, e.start...), append(n.written, e)
	}
}

// wanted lists the elements that should be open now. Our <p> and <s> go around
// the caller's inline elements, so one that spans sentences is opened in each.
func (s *speech) wanted() []element {
	wanted := append(s.spare[:0], s.root)
	callers := s.open
	if callers.InDocument() {
		if callers = callers[1:]; s.later != (element{}) {
			wanted = append(wanted, s.later)
		}
	}
	// Azure takes a <voice> only straight under the root.
	hoisted := s.vendor == Azure && callers.Innermost("voice") >= 0
	if hoisted {
		wanted = append(wanted, elementOf(callers[callers.Innermost("voice")]))
	} else if s.voiced {
		wanted = append(wanted, elementOf(ssml.NewTag("voice", "name", s.voice)))
	}
	if s.inParagraph {
		wanted = append(wanted, paragraph)
	}
	if s.inSentence {
		wanted = append(wanted, sentence)
	}
	for i, tag := range callers {
		if (s.inSentence || s.open.InDocument()) && (!hoisted || tag.Name != "voice") && s.vendor.has(tag, callers[:i]) {
			wanted = append(wanted, elementOf(s.declared(tag, wanted)))
		}
	}
	s.spare = wanted
	return wanted
}

// beginDocument takes the caller's root element, or nil. The output is one
// document, so of a later root only the language and the namespaces can be kept.
func (s *speech) beginDocument(given *ssml.Tag) {
	s.later, s.moved = element{}, true
	if s.root == (element{}) {
		if given != nil {
			given = new(s.declared(*given, nil))
		}
		s.root = element{s.vendor.root(given, s.code, s.voice), "</speak>"}
		if given == nil {
			s.root.start += "\n"
		} else {
			s.root.end = given.EndTag()
		}
		return
	}
	if given == nil || s.vendor == Azure {
		return
	}
	wrapper, differs := ssml.NewTag("lang"), false
	for _, a := range given.Attributes {
		if a.Name == "xml:lang" || strings.HasPrefix(a.Name, "xmlns:") {
			value, _ := given.Attribute(a.Name)
			wrapper, differs = wrapper.With(a.Name, value), differs || !strings.Contains(s.root.start, a.Name+`="`+a.Value+`"`)
		}
	}
	if differs {
		s.later = elementOf(wrapper.With("xml:lang", s.code))
	}
}

// reopen goes by what a phrasing says is open, since the phrasings before it may
// have gone to another writer.
func (s *speech) reopen(openTags string) {
	if openTags == s.openTags {
		return
	}
	was := s.open
	s.open, s.openTags, s.moved = nil, openTags, true
	tags, _ := ssml.ParseStack(openTags)
	if tags.InDocument() {
		s.endParagraph()
		if s.open = tags; !was.InDocument() {
			s.beginDocument(&tags[0])
		}
		return
	}
	for _, tag := range tags {
		if tag, ok := s.vendor.inline(tag); ok {
			s.open.Apply(tag)
		}
	}
}

// tag writes one of the caller's.
func (s *speech) tag(tag ssml.Tag) {
	if tag.Name == "speak" {
		s.rootTag(tag)
		return
	}
	if !s.open.InDocument() {
		var ok bool
		if tag, ok = s.vendor.inline(tag); !ok {
			return
		}
	}
	header := s.isHeader(tag)
	if header && s.voiced && s.atRoot() && strings.HasPrefix(tag.Name, "mstts:") {
		s.voiced, s.moved = false, true
	}
	if tag.Kind == ssml.Empty {
		if !header {
			s.beginContent()
		}
		s.settle()
		s.out = append(s.out, s.vendor.empty(s.declared(tag, s.written), s.open)...)
		return
	}
	s.open.Apply(tag)
	s.moved = true
	if tag.Kind == ssml.End && !s.vendor.has(tag, s.open) && (tag.Name == "voice" || tag.Name == "audio") {
		s.settle()
		s.out = append(s.out, ' ') // The tag may be all that parted two words.
	}
	if tag.Name == "voice" && s.vendor == Azure {
		s.voiced = false
	}
	// For Azure an element waits for its content, which decides the voice around it.
	if s.vendor == Azure && (tag.Kind == ssml.End || !header && !tag.Sealed()) {
		s.closeUnlike(s.wanted())
		return
	}
	if tag.Kind == ssml.Start && !header {
		s.beginContent()
	}
	s.settle()
}

// isHeader says that an element is not heard, and so stays outside our voice.
func (s *speech) isHeader(tag ssml.Tag) bool {
	switch tag.Name {
	case "meta", "metadata", "mstts:backgroundaudio":
		return true
	case "mstts:voiceconversion": // Azure shows it both here and in a voice.
		return s.atRoot()
	}
	return tag.Name == "lexicon" && s.vendor != Azure
}

func (s *speech) atRoot() bool { return s.open.InDocument() && len(s.open) == 1 }

// closed says that nothing of ours may be added here.
func (s *speech) closed() bool { return s.open.TextOnly() || slices.ContainsFunc(s.open, isMath) }

func (s *speech) rootTag(tag ssml.Tag) {
	begins := tag.Kind == ssml.Start && !s.open.InDocument()
	if begins {
		s.endParagraph()
		if len(s.written) > 0 {
			s.out = append(s.out, '\n')
		}
		s.beginDocument(&tag)
	}
	s.open.Apply(tag)
	if s.close(); begins {
		s.settle()
	}
}

// beginContent comes before anything that is heard.
func (s *speech) beginContent() {
	s.begun = true
	if s.voice != "" && !s.voiced && !s.needsNoVoice() {
		s.voiced, s.moved = true, true
	}
}

func (s *speech) needsNoVoice() bool {
	return s.open.Innermost("metadata") >= 0 || s.vendor == Azure && s.open.Innermost("voice") >= 0
}

// settle writes the tags that are due.
func (s *speech) settle() {
	if s.root == (element{}) {
		s.beginDocument(nil)
	}
	if s.moved {
		s.become(s.wanted())
		s.moved = false
	}
}
