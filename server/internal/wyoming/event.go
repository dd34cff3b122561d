// Package wyoming reads and writes the events of the Wyoming protocol.
package wyoming

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// version is that of the Python library whose events these are.
const version = "1.11.0"

// header is an event's first line. Its data follows it, and then its payload.
type header struct {
	Type          string          `json:"type"`
	Version       string          `json:"version,omitempty"`
	Data          json.RawMessage `json:"data,omitempty"`
	DataLength    int64           `json:"data_length,omitempty"`
	PayloadLength int64           `json:"payload_length,omitempty"`
}

// Event is one message.
type Event struct {
	Type string
	// Payload can be read until the next event is.
	Payload *io.LimitedReader
	// data is what the header held, and then what followed it, which overrides it.
	data [2][]byte
}

// Decode fills a struct from the event's data.
func (e Event) Decode(value any) error {
	for _, data := range e.data {
		if len(data) == 0 {
			continue
		}
		if err := json.Unmarshal(data, value); err != nil {
			return fmt.Errorf("the data of %.40q is not valid: %w", e.Type, err)
		}
	}
	return nil
}

// Reader reads events. It holds no payload, and no more data than has arrived.
type Reader struct {
	input   *bufio.Reader
	limit   int
	payload io.LimitedReader
}

// NewReader refuses a header, or data, of more than limit bytes.
func NewReader(input io.Reader, limit int) *Reader {
	r := &Reader{input: bufio.NewReader(input), limit: limit}
	r.payload.R = r.input
	return r
}

// Next gives io.EOF only if the input ends between events.
func (r *Reader) Next() (Event, error) {
	if _, err := io.Copy(io.Discard, &r.payload); err != nil {
		return Event{}, err
	}
	if r.payload.N > 0 {
		return Event{}, io.ErrUnexpectedEOF
	}
	line, err := r.line()
	if err != nil {
		return Event{}, err
	}
	var h header
	switch err := json.Unmarshal(line, &h); {
	case err != nil || h.Type == "" || h.DataLength < 0 || h.PayloadLength < 0:
		return Event{}, fmt.Errorf("%.24q is not a Wyoming event", line)
	case h.DataLength > int64(r.limit):
		return Event{}, r.tooLarge()
	}
	data, err := io.ReadAll(io.LimitReader(r.input, h.DataLength))
	if err == nil && int64(len(data)) < h.DataLength {
		err = io.ErrUnexpectedEOF
	}
	r.payload.N = h.PayloadLength
	return Event{h.Type, &r.payload, [2][]byte{h.Data, data}}, err
}

func (r *Reader) line() (line []byte, err error) {
	for {
		part, err := r.input.ReadSlice('\n')
		switch line = append(line, part...); {
		case len(line) > r.limit:
			return nil, r.tooLarge()
		case errors.Is(err, io.EOF) && len(line) > 0:
			return nil, io.ErrUnexpectedEOF
		case !errors.Is(err, bufio.ErrBufferFull):
			return line, err
		}
	}
}

func (r *Reader) tooLarge() error {
	return fmt.Errorf("an event is larger than the limit of %d bytes", r.limit)
}

// Write sends an event in one write. Its data and payload may be nil.
func Write(w io.Writer, eventType string, data any, payload []byte) error {
	var encoded []byte
	if data != nil {
		var err error
		if encoded, err = json.Marshal(data); err != nil {
			return err
		}
	}
	line, err := json.Marshal(header{Type: eventType, Version: version, DataLength: int64(len(encoded)), PayloadLength: int64(len(payload))})
	if err == nil {
		_, err = w.Write(append(append(append(line, '\n'), encoded...), payload...))
	}
	return err
}
