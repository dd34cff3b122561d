package render

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/internal/lang"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// oneLine puts spaces for the control characters that a caller's own words may
// hold, which would end a line or a cell, and which XML forbids.
func oneLine(text string) string {
	if isPrintableASCII(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' && (unicode.IsControl(r) || r == '\u2028' || r == '\u2029' || r == '\uFFFE' || r == '\uFFFF') {
			return ' '
		}
		return r
	}, text)
}

func isPrintableASCII(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// punctuated says whether punctuation already makes a synthesizer pause after word i.
func punctuated(language *lang.Language, words []engine.Word, i int) bool {
	marks := prosody.NewWord(language, words[i].Text).After
	if i+1 < len(words) {
		marks |= prosody.NewWord(language, words[i+1].Text).Before
	}
	return marks&prosody.Pausing != 0
}

// sentenceLines writes a sentence a line. Live text fills the line as it comes.
type sentenceLines struct {
	word func(*engine.Word) string
	// juncture gives what to add after word i.
	juncture func(words []engine.Word, i int) string
	open     bool
	space    bool // is due before the next word
}

func taggedText(word *engine.Word) string { return cmp.Or(word.TaggedText, word.Text) }

func breakMark(words []engine.Word, i int) string {
	switch words[i].Break {
	case engine.MinorBreak:
		return " |"
	case engine.MajorBreak:
		return " ||"
	default:
		return ""
	}
}

func (s *sentenceLines) phrasing(out []byte, p engine.Phrasing) ([]byte, error) {
	for i := range p.Words {
		word, added := &p.Words[i], s.juncture(p.Words, i)
		text := oneLine(s.word(word))
		if text == "" {
			text, added = strings.TrimSpace(added), ""
		}
		if s.open && s.space {
			out = append(out, ' ')
		}
		out = append(append(out, text...), added...)
		s.open, s.space = s.open || text != "", added != "" && added != "，" && added != "、" || !word.Glued
		if word.Break == engine.SentenceBreak {
			out = s.end(out)
		}
	}
	return out, nil
}

func (s *sentenceLines) end(out []byte) []byte {
	if !s.open {
		return out
	}
	s.open = false
	return append(out, '\n')
}

// chunkLines writes a major phrase a line.
type chunkLines struct{ timed, live bool }

func (c chunkLines) phrasing(out []byte, p engine.Phrasing) ([]byte, error) {
	phrases := p.MajorPhrases()
	if c.live {
		phrases = []engine.Phrase{p.Words}
	}
	for _, phrase := range phrases {
		text, pauseMS := oneLine(phrase.Text()), phrase[len(phrase)-1].PauseMS
		if text == "" && (!c.timed || pauseMS == 0) {
			continue
		}
		if c.timed {
			out = append(strconv.AppendInt(out, int64(pauseMS), 10), '\t')
		}
		out = append(append(out, text...), '\n')
	}
	return out, nil
}

func (chunkLines) end(out []byte) []byte { return out }

// table writes the corpus format.
type table struct{ headed, accents bool }

func (t *table) phrasing(out []byte, p engine.Phrasing) ([]byte, error) {
	t.accents = t.accents || p.HasAccents && !t.headed
	out = t.end(out)
	for i := range p.Words {
		word := &p.Words[i]
		if word.Text == "" { // A corpus has no markup.
			continue
		}
		out = append(append(out, oneLine(word.Text)...), '\t')
		out = append(out, word.Break.String()...)
		out = appendProbability(out, word.PBreak, p.HasProbabilities)
		out = appendProbability(out, word.PMajor, p.HasProbabilities)
		out = strconv.AppendInt(append(out, '\t'), int64(word.PauseMS), 10)
		if t.accents {
			out = appendProbability(out, word.PAccent, p.HasAccents)
		}
		out = append(out, '\n')
		if word.Break == engine.SentenceBreak {
			out = append(out, '\n')
		}
	}
	return out, nil
}

// appendProbability adds a cell of three decimals, far faster than strconv does.
func appendProbability(out []byte, p float64, known bool) []byte {
	if out = append(out, '\t'); !known {
		return append(out, '_')
	}
	if !(0 <= p && p <= 1) {
		return strconv.AppendFloat(out, p, 'f', 3, 64)
	}
	n := int(p*1000 + 0.5)
	return append(out, byte('0'+n/1000), '.', byte('0'+n/100%10), byte('0'+n/10%10), byte('0'+n%10))
}

// end writes the header if nothing has, so that even an empty table has one.
func (t *table) end(out []byte) []byte {
	if t.headed {
		return out
	}
	t.headed = true
	out = append(out, "word\tbreak\tp_break\tp_major\tpause_ms"...)
	if t.accents {
		out = append(out, "\tp_accent"...)
	}
	return append(out, '\n')
}
