package construct

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/chars"
	"github.com/caesura-tts/caesura/engine/internal/text/reading"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

const (
	// maxTagBytes is how much of a tag is read. The rest of a longer one is passed over.
	maxTagBytes         = 1024
	maxDocumentTagBytes = reading.MaxWordBytes // An <audio> may have a long address.
	// maxSealedBytes bounds the content of <say-as> and the like.
	maxSealedBytes = 1024
	// togetherTagBytes is how far a short element such as <emphasis> keeps its words in one phrase.
	togetherTagBytes = 120
)

// tag reads one of SSML, of HTML, or of a language model's own.
func tag(c *Context, w window) Found {
	head := w.within(maxTagBytes)
	if c.Document {
		head = w.within(maxDocumentTagBytes)
	}
	t, verdict := ssml.ParseTag(head.text)
	// Most tags are too short to try anyone's patience.
	if short := verdict == ssml.WholeTag && len(t.Written) < 2*patience; !short && !c.Document && !c.IsPage() {
		head = head.patient().waited()
		t, verdict = ssml.ParseTag(head.text)
	}
	switch r := roleOf(t); {
	case verdict == ssml.Unfinished && !head.final:
		return unsure(undecided)
	case verdict == ssml.Unfinished && head.cut, verdict == ssml.NoTag && c.IsPage():
		return unreadTag(c, head, verdict)
	case verdict != ssml.WholeTag:
		return Found{}
	case t.Name == "break":
		return unlessMentioned(c, w, t, voidTag, breakTag(t))
	case t.Name == "speak":
		return speakTag(c, w, t)
	case c.Document && (r&reasoningTag == 0 || c.Plain):
		return documentTag(c, w, t)
	case r&(reasoningTag|htmlTag) != 0 && c.Plain:
		return Found{}
	case r&reasoningTag != 0:
		return reasoning(c, w, t)
	case r&htmlTag != 0 || c.IsPage() && !c.Plain && (!forVoices(t, r) || t.Name == "audio"):
		return element(c, w, t, r)
	case !c.ForVoice:
		return Found{}
	default:
		return voiceTag(c, w, t, r)
	}
}

// unreadTag passes over a tag that is too long to hold, or that only HTML allows.
func unreadTag(c *Context, head window, verdict ssml.Verdict) Found {
	name, known := head.within(64).run(1, func(r rune) bool { return r == '-' || chars.IsASCIILetter(r) || chars.IsDigit(r) })
	n := len("<") + len(name)
	next, _ := head.peek(n)
	if !known {
		return unsure(undecided)
	}
	t, bare := ssml.ParseTag("<" + name + ">")
	if bare != ssml.WholeTag || !chars.IsSpace(next) || c.Plain {
		return Found{}
	}
	if last := strings.LastIndex(head.text, `" `); last > 0 && verdict == ssml.Unfinished {
		if start, verdict := ssml.ParseTag(head.text[:last+1] + ">"); verdict == ssml.WholeTag {
			t = start
		}
	}
	r := roleOf(t)
	// Where patience ran out first, the text may be prose after a quote that was never closed.
	if wordy := len(head.text) < maxTagBytes; wordy && !c.IsPage() && (r&htmlTag == 0 || c.midSentence()) {
		return Found{}
	}
	f := elementTag(c, t, r)
	if f.Len = n; !f.Rest.Exists() {
		f.Rest = Region{until: atTagEnd, Tentative: c.Format != reading.HTML}
	}
	if c.Document {
		f.Reason = reading.LinkAddress // which keeps it out of the document
	}
	return f
}

func speakTag(c *Context, w window, t ssml.Tag) Found {
	n := len(t.Written)
	f := mark(DocumentStart, n)
	switch {
	case c.Document && t.Kind == ssml.End && !c.OneSentence:
		return mark(DocumentEnd, n)
	case c.Document:
		return skip(n, reading.Markup, Cuts).at(reading.Sentence)
	case t.Kind == ssml.End, c.Begun && (c.Plain || c.OneSentence || !c.ForVoice || c.midSentence() || c.Behind.Run != ""):
		return Found{} // "Use the <speak> element."
	case t.Kind == ssml.Empty:
		return skip(n, reading.Markup, Cuts)
	case c.Begun:
		f.Boundary = reading.Sentence
	case c.Evidence&Prolog != 0:
		f.Text = ssml.Declaration
	}
	if next, known := w.peek(n); !known {
		return unsure(undecided)
	} else if len(t.Attributes) > 0 || next != ' ' && next != ',' {
		return f
	}
	if word, known := w.wordAt(n); !known {
		return unsure(undecided)
	} else if word.Lower() && word.Class(c.Language) == lang.Auxiliary || w.text[n] == ',' { // "<speak> is the root."
		return Found{}
	}
	return f
}

// documentTag reads a tag inside <speak>. The document keeps it, so no word carries it.
func documentTag(c *Context, w window, t ssml.Tag) Found {
	if t.Kind == ssml.Start && t.Silent() {
		f := skip(len(t.Written), reading.Hidden, Cuts|Owned)
		f.Rest = Region{until: atEndTag, closer: "</" + t.Name, Tentative: true}
		return f
	}
	if f := sealed(c, w, t); f.Kind != None {
		return f
	}
	f := skip(len(t.Written), reading.Markup, Cuts)
	switch t.Name {
	case "voice", "br":
		f.Boundary = reading.Major
	case "s":
		f.Boundary = reading.Sentence
	case "p":
		f.Boundary = reading.Paragraph
	}
	switch t.Kind {
	case ssml.Empty:
		f.Effects |= SpaceAfter
	case ssml.End:
		f.Effects |= Owned
	}
	return f
}

// voiceTag reads a tag for the synthesizer, which a word will carry.
func voiceTag(c *Context, w window, t ssml.Tag, r role) Found {
	known, bare := forVoices(t, r), t.Kind != ssml.Empty && len(t.Attributes) == 0
	if !known && bare && (t.Written != strings.ToLower(t.Written) || t.Kind == ssml.Start && isSpacedLetter(c.touching())) {
		return Found{} // "List<String>" or "vector<int>"
	}
	f := Found{Kind: Tag, Len: len(t.Written), Carried: Carried{Written: t.Written, SSML: t.Written, Kind: t.Kind, Sound: r&soundTag != 0}}
	switch {
	case t.Kind == ssml.Start && f.Carried.Sound:
		f.Carried.SSML, f.Carried.Kind = t.Emptied().XML(), ssml.Empty
		return unlessMentioned(c, w, t, soundTag, f)
	case !known && bare:
		f.Carried.SSML = ssml.Escape(t.Written) // It may be a placeholder, which is to be read out.
	}
	if f = unlessMentioned(c, w, t, r, f.naming(t)); f.Kind != Tag {
		return f
	}
	if whole := sealed(c, w, t); whole.Kind != None {
		return whole
	}
	switch f.Carried.Nests = known && r&settingTag == 0; {
	case t.Name == "mark" && t.Kind == ssml.Start:
		f.Carried.SSML, f.Carried.Kind = t.Emptied().XML(), ssml.Empty
	case t.Name == "voice":
		f.Boundary = reading.Major
	case r&shortTag != 0 && t.Kind == ssml.Start:
		f.Together = f.Len + togetherTagBytes
	case r&shortTag != 0 && t.Kind == ssml.End:
		f.Effects = Loosens
	}
	return f
}

// naming notes which element a tag opens or closes.
func (f Found) naming(t ssml.Tag) Found {
	switch t.Kind {
	case ssml.Start:
		f.Opens = t.Name
	case ssml.End:
		f.Closes = t.Name
	}
	return f
}

// sealed reads, as one word, an element that no break may part.
func sealed(c *Context, w window, t ssml.Tag) Found {
	mathML := c.Document && (t.Name == "math" || strings.HasSuffix(t.Name, ":math")) // Azure reads MathML.
	if t.Kind != ssml.Start || !t.Sealed() && !mathML {
		return Found{}
	}
	content := w.from(len(t.Written)).within(maxSealedBytes)
	if !c.Document {
		content = content.inSentence()
	}
	n := content.through(0, strings.TrimSuffix(t.EndTag(), ">"))
	if n > 0 {
		n = content.through(n, ">")
	}
	if n <= 0 {
		return unsure(n)
	}
	written := w.text[:len(t.Written)+n]
	spoken := ssml.Spoken(written, nil)
	f := unit(len(written), spoken, 0)
	if !c.Document {
		f.Carried = Carried{Written: written, SSML: written, Kind: ssml.Empty, Sound: true}
	}
	switch {
	case len(spoken) > reading.MaxWordBytes/2:
		return Found{}
	case f.Text == "" && c.Document:
		return skip(f.Len, reading.Markup, Cuts|SpaceAfter)
	case f.Text == "":
		f.Kind = Tag
		return f
	}
	audio := t.Name == "audio"
	// "5<sub alias="grams">g</sub>" is two words.
	if chars.IsSpace(chars.First(spoken)) || (t.Aliased() || audio) && chars.IsAlphanumeric(c.touching()) {
		f.Effects |= SpaceBefore
	}
	if chars.IsSpace(chars.Last(spoken)) || audio {
		f.Effects |= SpaceAfter
	}
	if !audio {
		f.Effects |= Literal
	}
	return f
}
