package scoreinput

import (
	"encoding/json"
	"strings"
	"unicode"
	"unicode/utf8"
)

var whisperCpp = &recognizer{
	name: "whisper.cpp", unit: inMilliseconds, read: readWhisperCpp,
	wrote:  func(f fields) bool { return f.holds("transcription", '[') },
	advice: "pass --output-json-full, or --max-len 1 --split-on-word",
}

// isWhisperCpp knows a file before it is decoded. A token may hold part of a
// character, and then the file is not valid UTF-8.
func isWhisperCpp(text string) bool {
	return strings.HasPrefix(text, "{") && strings.Contains(text, `"transcription"`) && strings.Contains(text, `"tokens"`)
}

// rawText is a JSON string whose bytes are kept even if they are not UTF-8.
type rawText string

func (r *rawText) UnmarshalJSON(data []byte) error {
	if utf8.Valid(data) || data[0] != '"' {
		return json.Unmarshal(data, (*string)(r))
	}
	*r = rawText(data[1 : len(data)-1])
	return nil
}

// cppEntry is a segment or a token.
type cppEntry struct {
	Text    rawText
	Offsets struct{ From, To *float64 }
	Tokens  []cppEntry
}

func (e *cppEntry) timed() entry {
	return entry{Text: string(e.Text), Start: e.Offsets.From, End: e.Offsets.To}
}

func readWhisperCpp(t *transcript, m message) error {
	var file struct{ Transcription []cppEntry }
	if err := t.decode(m, &file); err != nil {
		return err
	}
	for _, segment := range file.Transcription {
		isPhrase := strings.Contains(strings.TrimSpace(string(segment.Text)), " ")
		if len(segment.Tokens) == 0 || segment.Tokens[0].Offsets.From == nil && !isPhrase {
			t.add("", segment.timed())
			continue
		}
		for _, token := range segment.Tokens {
			t.addToken(token.timed())
		}
		t.segments++
	}
	return nil
}

// addToken joins Whisper's tokens into words. A space starts a word, and so does
// each token of a script that has no spaces.
func (t *transcript) addToken(e entry) {
	if strings.HasPrefix(e.Text, "[_") && strings.HasSuffix(e.Text, "]") || strings.HasPrefix(e.Text, "<|") {
		return
	}
	if t.partial != nil {
		e.Text, e.Start, t.partial = t.partial.Text+e.Text, t.partial.Start, nil
	}
	if endsInsideCharacter(e.Text) {
		t.partial = &e
		return
	}
	t.add("", e)
	n := len(t.words)
	if n == 1 || startsWord(t.words[n-2].text, e.Text) {
		return
	}
	before := &t.words[n-2]
	if before.text += e.Text; !isPunctuation(e.Text) { // whose time is silence
		before.end = t.words[n-1].end
	}
	t.words = t.words[:n-1]
}

func endsInsideCharacter(token string) bool {
	for i := len(token) - 1; i >= max(len(token)-utf8.UTFMax, 0); i-- {
		if utf8.RuneStart(token[i]) {
			return !utf8.FullRuneInString(token[i:])
		}
	}
	return false
}

func startsWord(before, token string) bool {
	if isPunctuation(token) {
		return false
	}
	first, _ := utf8.DecodeRuneInString(token)
	last, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(before, unicode.IsPunct))
	return unicode.IsSpace(first) || isUnspaced(first) || isUnspaced(last)
}

func isPunctuation(token string) bool { return strings.TrimFunc(token, unicode.IsPunct) == "" }

func isUnspaced(r rune) bool {
	return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai)
}
