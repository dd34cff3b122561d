package wyoming

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

const (
	limit = 200
	// events has data in the header, data that overrides it, and a payload.
	events = `{"type":"synthesize","data":{"text":"old","voice":{"name":"john"}},"data_length":14}` + "\n" + `{"text":"new"}` +
		`{"type":"audio-chunk","data_length":null,"payload_length":3}` + "\na\nb" + `{"type":"audio-stop"}` + "\n"
)

func transcript(input io.Reader) (lines string, err error) {
	for reader := NewReader(input, limit); ; {
		event, err := reader.Next()
		if err != nil {
			return lines, err
		}
		var data Synthesize
		first, _ := io.ReadAll(io.LimitReader(event.Payload, 1)) // The rest is to be skipped.
		valid := event.Decode(&data) == nil
		lines += fmt.Sprintf("%s %v %v %q; ", event.Type, valid, data, first)
	}
}

func TestRead(t *testing.T) {
	var written bytes.Buffer
	if err := Write(&written, TypeSynthesize, Synthesize{Text: "a\nb"}, []byte("xy")); err != nil {
		t.Fatal(err)
	}
	got, err := transcript(strings.NewReader(events + written.String()))
	want := `synthesize true {new {john  }} ""; audio-chunk true { {  }} "a"; audio-stop true { {  }} ""; ` + "synthesize true {a\nb {  }} \"x\"; "
	if got != want || !errors.Is(err, io.EOF) {
		t.Errorf("got %s and %v", got, err)
	}
}

func TestReadRefuses(t *testing.T) {
	for input, want := range map[string]string{
		"GET / HTTP/1.1\r\n":                       "not a Wyoming event",
		`{"type":"x","payload_length":-1}` + "\n":  "not a Wyoming event",
		`{"type":"x","data_length":201}` + "\n":    "larger than the limit",
		strings.Repeat(" ", 5000):                  "larger than the limit",
		`{"type":"x"`:                              "unexpected EOF",
		`{"type":"x","data_length":9}` + "\n{}":    "unexpected EOF",
		`{"type":"x","payload_length":9}` + "\nab": "unexpected EOF",
	} {
		if _, err := transcript(strings.NewReader(input)); !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", input, err, want)
		}
	}
}

func FuzzReadEvents(f *testing.F) {
	f.Add([]byte(events))
	f.Fuzz(func(t *testing.T, data []byte) {
		whole, err := transcript(bytes.NewReader(data))
		pieces, piecesErr := transcript(iotest.OneByteReader(bytes.NewReader(data)))
		if whole != pieces || err.Error() != piecesErr.Error() {
			t.Errorf("whole it gives %s and %v, and in pieces %s and %v", whole, err, pieces, piecesErr)
		}
	})
}
