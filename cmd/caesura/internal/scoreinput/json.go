package scoreinput

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// recognizer is one family of JSON files.
type recognizer struct {
	name string
	unit unit
	// wrote knows one of the recognizer's messages by its fields.
	wrote func(fields) bool
	// read adds a message's words. It passes over a message that has none.
	read func(*transcript, message) error
	// advice says how to get times for single words.
	advice string
}

// recognizers are tried in order. Whisper's fields are the least distinctive.
var recognizers = []*recognizer{whisperCpp, deepgram, assemblyAI, vosk, whisper}

// unread names other recognizers, by a field that only their files have.
var unread = [][2]string{{"jobName", "Amazon Transcribe"}, {"recognizedPhrases", "Azure Speech"}}

// message is one JSON value of a file, or one element of a list at its top.
type message struct {
	text string
	line int
}

// fields are those at the top of a message.
type fields map[string]json.RawMessage

func (f fields) has(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return f[name] != nil })
}

// holds says whether a field is an object, '{', or a list, '['.
func (f fields) holds(name string, opening byte) bool {
	return len(f[name]) > 0 && f[name][0] == opening
}

// parseJSON reads one value, a list, or the values of a live session one after
// another. It gives at least one word.
func parseJSON(text string) ([]word, error) {
	messages, err := splitMessages(text)
	if err != nil {
		return nil, err
	}
	r, err := identify(messages)
	if err != nil {
		return nil, err
	}
	t := transcript{recognizer: r}
	for _, m := range messages {
		if err := r.read(&t, m); err != nil {
			return nil, err
		}
	}
	return t.finish()
}

func splitMessages(text string) ([]message, error) {
	var messages []message
	decoder := json.NewDecoder(strings.NewReader(text))
	isList := strings.HasPrefix(strings.TrimSpace(text), "[")
	var err error
	if isList {
		_, err = decoder.Token()
	}
	for line, counted := 1, 0; err == nil && (!isList || decoder.More()); {
		var value json.RawMessage
		if err = decoder.Decode(&value); err == nil {
			start := int(decoder.InputOffset()) - len(value)
			line, counted = line+strings.Count(text[counted:start], "\n"), start
			messages = append(messages, message{string(value), line})
		}
	}
	if isList && json.Valid([]byte(text)) || !isList && errors.Is(err, io.EOF) {
		return messages, nil
	}
	// A decoder's offsets leave out what lies between values, so the rest is read again.
	rest := 0
	if !isList {
		rest = int(decoder.InputOffset())
	}
	err = json.Unmarshal([]byte(text[rest:]), new(json.RawMessage))
	if fault, ok := errors.AsType[*json.SyntaxError](err); ok {
		rest += int(fault.Offset)
	}
	return nil, fmt.Errorf("line %d: not JSON: %w", message{text, 1}.lineAt(rest), err)
}

func (m message) lineAt(offset int) int {
	return m.line + strings.Count(m.text[:min(offset, len(m.text))], "\n")
}

// identify goes by the first message that any recognizer knows, since a live
// session may open with greetings.
func identify(messages []message) (*recognizer, error) {
	var first fields
	for _, m := range messages {
		var f fields
		if json.Unmarshal([]byte(m.text), &f) != nil {
			return nil, fmt.Errorf("line %d: a recognizer writes objects, but here is %.40q", m.line, m.text)
		}
		for _, other := range unread {
			if f.has(other[0]) {
				return nil, errUnread("it looks like the JSON of " + other[1] + ", which is not read")
			}
		}
		if i := slices.IndexFunc(recognizers, func(r *recognizer) bool { return r.wrote(f) }); i >= 0 {
			return recognizers[i], nil
		}
		if len(first) == 0 {
			first = f
		}
	}
	switch {
	case len(first) == 0:
		return nil, errors.New("it has no words")
	case first.has("text"):
		return nil, fmt.Errorf("it has text but no times: for Vosk, %s; for Whisper, %s", vosk.advice, whisper.advice)
	}
	return nil, errUnread(fmt.Sprintf("JSON with the fields %.160q is of no known shape", strings.Join(slices.Sorted(maps.Keys(first)), ", ")))
}

func errUnread(what string) error {
	return errors.New(what + ": give the JSON of Whisper, whisper.cpp, Vosk, Deepgram or AssemblyAI, or convert it to CTM")
}

// transcript gathers the words of a file.
type transcript struct {
	*recognizer
	words    []word
	segments int
	// lastTurn is the turn of a live session that gave the last segment.
	lastTurn *int
	// partial is a token that ends inside a character, which the next will go on with.
	partial *entry
}

// embeddedNames takes the names of embedded structs out of a field's path.
var embeddedNames = strings.NewReplacer("assemblyentry.", "", "entry.", "")

func (t *transcript) decode(m message, into any) error {
	err := json.Unmarshal([]byte(m.text), into)
	if fault, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := embeddedNames.Replace(strings.ToLower(fault.Field))
		return fmt.Errorf("line %d: not %s's JSON: %q holds a JSON %s", m.lineAt(int(fault.Offset)), t.name, field, fault.Value)
	}
	return err
}

// entry is a word as most recognizers write one.
type entry struct {
	Word, Text     string
	PunctuatedWord string `json:"punctuated_word"`
	Start, End     *float64
}

// addSegment adds the words of one stretch of speech.
func (t *transcript) addSegment(channel string, entries []entry) {
	for _, e := range entries {
		t.add(channel, e)
	}
	t.segments++
}

// add gives no length to a word that lacks a time, as WhisperX's numbers do.
func (t *transcript) add(channel string, e entry) {
	w := word{text: cmp.Or(e.PunctuatedWord, e.Word, e.Text), start: t.clock(), segment: t.segments, channel: channel}
	if e.Start != nil {
		w.start = *e.Start / t.unit.perSecond
	}
	if w.end = w.start; e.End != nil {
		w.end = *e.End / t.unit.perSecond
	}
	t.words = append(t.words, w)
}

// clock is the end of the last word, in seconds.
func (t *transcript) clock() float64 {
	if len(t.words) == 0 {
		return 0
	}
	last := &t.words[len(t.words)-1]
	return max(last.start, last.end)
}

// finish leaves out what was not spoken, and checks the times.
func (t *transcript) finish() ([]word, error) {
	var words []word
	phrases, timed := 0, false
	for _, w := range t.words {
		w.text = strings.ToValidUTF8(strings.TrimSpace(w.text), "\uFFFD")
		if !isTime(w.start) || !isTime(w.end) {
			return nil, fmt.Errorf("word %d, %.40q, runs from %v to %v, which are not times in %s",
				len(words)+1, w.text, w.start*t.unit.perSecond, w.end*t.unit.perSecond, t.unit.name)
		}
		if w.text == "" || isNonSpeech(w.text) {
			continue
		}
		if strings.Contains(w.text, " ") {
			phrases++
		}
		w.end = max(w.start, w.end)
		words, timed = append(words, w), timed || w.end > 0
	}
	if len(words) > 0 && !timed && t.recognizer == whisper {
		return nil, errUnread(`its words have no "start" and "end"`)
	}
	if 2*phrases >= len(words) || !timed {
		return nil, fmt.Errorf("it has no times for single words: for %s, %s", t.name, t.advice)
	}
	return words, t.unit.check(t.name+"'s JSON", words)
}
