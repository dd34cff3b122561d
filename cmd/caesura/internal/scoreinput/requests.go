// Package scoreinput reads the files of caesura score: requests in JSON lines,
// candidates in CoNLL-U, and word times in a recognizer's JSON or CTM.
package scoreinput

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// MaxBytes is the longest line of requests.
const MaxBytes = 16 << 20

// EachRequest calls use with the request on each line that is not blank, or with
// the reason why the line holds none. It stops at an error from use or from text.
func EachRequest(name string, text io.Reader, use func(place string, request *caesurav1.ScoreParsesRequest, fault error) error) error {
	lines := lineReader{Reader: bufio.NewReader(text)}
	for number := 1; ; number++ {
		place := fmt.Sprintf("%s:%d", name, number)
		line, readErr := lines.next()
		if readErr != nil && !errors.Is(readErr, io.EOF) {
			return fmt.Errorf("%s: %w", place, readErr)
		}
		if len(line) > MaxBytes || len(bytes.TrimSpace(line)) > 0 {
			request, fault := parseRequest(line)
			if err := use(place, request, fault); err != nil {
				return err
			}
		}
		if readErr != nil {
			return nil
		}
	}
}

// lineReader ends a line at LF, CR LF or CR, and never waits to see what follows a CR.
type lineReader struct {
	*bufio.Reader
	afterCR bool
}

// next reads a whole line, but keeps only one byte of it past MaxBytes.
func (r *lineReader) next() (line []byte, err error) {
	for {
		c, err := r.ReadByte()
		endsCRLF := r.afterCR && c == '\n'
		r.afterCR = c == '\r'
		switch {
		case endsCRLF:
		case err != nil || c == '\r' || c == '\n':
			return line, err
		case len(line) <= MaxBytes:
			line = append(line, c)
		}
	}
}

var unknownField = regexp.MustCompile(`unknown field "(.{0,80}?)"`)

func parseRequest(line []byte) (*caesurav1.ScoreParsesRequest, error) {
	if len(line) > MaxBytes {
		return nil, fmt.Errorf("the line is longer than the limit of %d MiB", MaxBytes>>20)
	}
	request := &caesurav1.ScoreParsesRequest{}
	err := protojson.Unmarshal(line, request)
	if err == nil {
		return request, nil
	}
	unknown := unknownField.FindString(err.Error())
	if unknown == "" {
		return nil, fmt.Errorf("not a request in JSON, whole on one line: %w", err)
	}
	if _, err := parseJSON(string(line)); err == nil {
		return nil, fmt.Errorf("%s: this is a recognizer's transcript, not a request: give it to --times", unknown)
	}
	return nil, fmt.Errorf("%s: a request has %s; a candidate has %s; a word time has %s",
		unknown, fieldsOf(request), fieldsOf(&caesurav1.Candidate{}), fieldsOf(&caesurav1.WordTime{}))
}

func fieldsOf(message proto.Message) string {
	fields := message.ProtoReflect().Descriptor().Fields()
	names := make([]string, fields.Len())
	for i := range names {
		names[i] = string(fields.Get(i).Name())
	}
	return strings.Join(names, ", ")
}
