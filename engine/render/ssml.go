package render

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/text/ssml"
)

var regionalCode = regexp.MustCompile(`^[A-Za-z]+(-[A-Za-z0-9]{2,8})+$`)

// speech writes SSML. A caller's document comes back as it was, with breaks
// added. Other text gets paragraphs, and a line for each sentence.
type speech struct {
	nesting
	language    *lang.Language
	code, voice string
	vendor      Vendor

	root  element
	later element    // stands in for the root of a later document
	open  ssml.Stack // the caller's elements
	// openTags is what the next phrasing should say is open.
	openTags                        string
	inParagraph, inSentence, voiced bool
	// begun says that something is heard, and so that there is a voice.
	begun bool
	// moved says that the elements which should be open have changed.
	moved bool
	spare []element
	limit int // of out, for the phrasing at hand

	space bool // is due before the next word
	// owedMS is the pause after a sentence with no final punctuation. It is
	// written only if another follows.
	owedMS int
}

func newSpeech(language *lang.Language, o Options) *speech {
	code := strings.ReplaceAll(o.Language, "_", "-")
	if !language.Fallback && !regionalCode.MatchString(code) {
		code = language.Code
	}
	return &speech{language: language, code: code, voice: o.Voice, vendor: o.Vendor}
}

func (s *speech) phrasing(out []byte, p engine.Phrasing) ([]byte, error) {
	s.out, s.limit = out, len(out)+outputLimit(p)
	if p.Language != "" && !s.begun {
		s.code = p.Language
	}
	s.reopen(p.OpenTags)
	start := 0
	for _, phrase := range p.MajorPhrases() {
		accented := -1
		if p.HasAccents && s.vendor == "" { // The vendors' usual voices refuse <emphasis>.
			accented = strongestAccent(phrase)
		}
		for i := range phrase {
			s.word(&phrase[i], ourPauseMS(s.language, p.Words, start+i), i == accented)
		}
		start += len(phrase)
	}
	if p.EndsParagraph {
		s.endParagraph()
	}
	if len(s.out) > s.limit {
		return nil, &engine.InputError{Field: "text", Reason: "the SSML would be far longer than the text: change voices inside fewer open elements"}
	}
	s.openTags = s.open.String()
	return s.out, nil
}

// outputLimit is far above what breaks and escapes add. Only reopening many
// elements at each change of voice, as Azure needs, can reach it.
func outputLimit(p engine.Phrasing) int {
	limit := 64 << 10
	for i := range p.Words {
		limit += 256 + 16*(len(p.Words[i].Text)+len(p.Words[i].SSML))
	}
	return limit
}

// noPause differs from a pause of 0 ms, which is written.
const noPause = -1

// ourPauseMS is the pause to add after word i. At punctuation a synthesizer's own
// stands, unless the pause was configured.
func ourPauseMS(language *lang.Language, words []engine.Word, i int) int {
	word := &words[i]
	if !word.PauseConfigured && (word.PauseRequested || word.Break == engine.NoBreak || word.PauseMS <= 0 || punctuated(language, words, i)) {
		return noPause
	}
	return words[i].PauseMS
}

func (s *speech) word(word *engine.Word, pauseMS int, accented bool) {
	var pieces []ssml.Piece
	switch {
	case word.SSML != "":
		pieces = slices.Collect(ssml.Pieces(word.SSML))
	case word.Text == "":
		s.pause(word.PauseMS)
		s.out, s.owedMS = append(s.out, '\n'), 0
		return
	case accented:
		pieces = slices.Collect(ssml.Pieces(ssml.Escape(oneLine(word.Text))))
	}
	document := s.open.InDocument() || slices.ContainsFunc(pieces, func(p ssml.Piece) bool {
		return p.Tag != nil && p.Tag.Name == "speak" && p.Tag.Kind == ssml.Start
	})
	if document {
		s.documentWord(word, pieces, pauseMS, accented)
		return
	}
	s.beginWord()
	if word.Break == engine.SentenceBreak && !word.PauseConfigured {
		s.owedMS, pauseMS = pauseMS, noPause
	}
	if len(pieces) == 0 {
		s.out = append(s.out, ssml.Escape(oneLine(word.Text))...)
	} else {
		s.pieces(pieces, pauseMS, accented && !strings.Contains(word.TaggedText, "["))
		pauseMS = noPause
	}
	if word.PauseRequested && !word.PauseConfigured {
		s.pause(word.PauseMS)
	} else if pauseMS >= 0 && !s.closed() {
		s.pause(pauseMS)
	}
	if s.space = !word.Glued; word.Break == engine.SentenceBreak {
		s.inSentence = false
		s.close()
	}
}

// documentWord adds no pause where the caller has said what should happen.
func (s *speech) documentWord(word *engine.Word, pieces []ssml.Piece, pauseMS int, accented bool) {
	for _, piece := range pieces[lastText(pieces)+1:] {
		if tag := piece.Tag; tag != nil && !word.PauseConfigured && slices.Contains([]string{"break", "s", "p", "speak"}, tag.Name) {
			pauseMS = noPause
		}
	}
	s.pieces(pieces, pauseMS, accented && word.TaggedText == "")
}

func isWordy(p ssml.Piece) bool { return strings.ContainsFunc(p.Text, unicode.IsLetter) }

func lastText(pieces []ssml.Piece) int {
	for i, piece := range slices.Backward(pieces) {
		if strings.TrimSpace(piece.Text) != "" {
			return i
		}
	}
	return -1
}

// pieces writes a word with its markup, and a pause at the first place after its
// text where one may stand.
func (s *speech) pieces(pieces []ssml.Piece, pauseMS int, accented bool) {
	last, wordy := lastText(pieces), slices.IndexFunc(pieces, isWordy)
	accented = accented && wordy >= 0 && !slices.ContainsFunc(pieces[wordy+1:], isWordy)
	for i, piece := range pieces {
		switch {
		case len(s.out) > s.limit:
			return
		case piece.Tag != nil:
			s.tag(*piece.Tag)
		case piece.Aside == ssml.Declaration:
			if s.root == (element{}) && s.vendor == "" && i == 0 {
				s.out = append(s.out, ssml.Declaration+"\n"...)
			}
		case piece.Aside != "":
			s.out = append(s.out, piece.Aside...)
		default:
			s.text(ssml.Mend(piece.Text), accented && i == wordy)
		}
		if i >= last && pauseMS >= 0 && !s.closed() {
			s.pause(pauseMS)
			pauseMS = noPause
		}
	}
}

func (s *speech) pause(pauseMS int) {
	s.beginContent()
	s.settle()
	s.out = append(s.out, s.vendor.breaks(pauseMS)...)
}

func (s *speech) text(text string, accented bool) {
	if s.vendor != "" && slices.ContainsFunc(s.open, ssml.Tag.Silent) {
		return // Its element is left out, so it would be spoken.
	}
	core := strings.TrimSpace(text)
	if core == "" && s.root != (element{}) {
		s.out = append(s.out, text...)
		return
	}
	s.beginContent()
	s.settle()
	if accented && !s.closed() && s.open.Innermost("emphasis") < 0 {
		text = strings.Replace(text, core, "<emphasis>"+core+"</emphasis>", 1)
	}
	s.out = append(s.out, text...)
}

func (s *speech) beginWord() {
	s.beginContent()
	if s.inSentence && s.space {
		s.out = append(s.out, ' ')
	}
	if !s.inSentence && s.owedMS > 0 {
		s.pause(s.owedMS)
		s.out, s.owedMS = append(s.out, '\n'), 0
	}
	s.moved = s.moved || !s.inSentence
	s.inParagraph, s.inSentence = true, true
	s.settle()
}

func (s *speech) close() {
	s.moved = true
	s.closeUnlike(s.wanted())
}

func (s *speech) endParagraph() {
	if s.inParagraph {
		s.inParagraph, s.inSentence = false, false
		s.close()
	}
}

func (s *speech) end(out []byte) []byte {
	if s.out = out; len(s.written) == 0 || s.vendor == Azure && !s.begun {
		s.beginContent()
		s.settle()
	}
	s.become(nil)
	return append(s.out, '\n')
}
