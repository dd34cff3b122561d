package httpserver

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"

	"google.golang.org/protobuf/encoding/protojson"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/internal/speech"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
)

// maxSpeechBodyBytes leaves room for JSON's escapes.
const maxSpeechBodyBytes = 3 * speaking.MaxTextBytes

// speechRequest is the body of POST /v1/audio/speech.
type speechRequest struct {
	speaking.Ask
	input  string
	format audio.Format
	events bool
}

// fields are those of a JSON object that are still to be read.
type fields map[string]json.RawMessage

// take reads a field, if it is there, and leaves the rest for the synthesizer.
func (f fields) take(name string, value any, want string) error {
	data, given := f[name]
	if delete(f, name); given && json.Unmarshal(data, value) != nil {
		return fault.BadField(name, "it must be %s", want)
	}
	return nil
}

func readSpeechRequest(body []byte) (r speechRequest, err error) {
	var rest fields
	if rest, err = synthesizer.ReadFields(body); err != nil {
		return r, fault.NotJSON(err)
	}
	var input *string
	var speed *float64
	var voice voiceName
	var format, streamFormat string
	var ours json.RawMessage
	err = cmp.Or(
		rest.take("input", &input, "a string"),
		rest.take("model", &r.Voice.Model, "a string"),
		rest.take("voice", &voice, `a string or {"id": "..."}`),
		rest.take("speed", &speed, "a number"),
		rest.take("response_format", &format, "a string"),
		rest.take("stream_format", &streamFormat, "a string"),
		rest.take("caesura", &ours, "an object"),
	)
	switch {
	case err != nil:
		return r, err
	case input == nil || *input == "":
		return r, fault.BadField("input", "give the text to speak")
	case speed != nil && *speed == 0:
		return r, fault.BadField("speed", "0 is not a speed: 1 is normal")
	case streamFormat != "" && streamFormat != "audio" && streamFormat != "sse":
		return r, fault.BadField("stream_format", "%.40q is not known: use audio or sse", streamFormat)
	}
	if r.format, err = audio.StreamFormat(format); err != nil {
		return r, fault.BadField("response_format", "%v", err)
	}
	r.input, r.events = *input, streamFormat == "sse"
	r.Voice.Voice, r.Voice.Extra, r.Voice.Speed = string(voice), rest, *cmp.Or(speed, new(0.0))
	return r, cmp.Or(speaking.CheckText("input", r.input), r.readOurs(ours))
}

// readOurs reads the field "caesura", in which a name that is not known is a slip.
func (r *speechRequest) readOurs(data []byte) error {
	var ours struct {
		Config   *json.RawMessage
		Schedule speech.Schedule
		Bypass   bool
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&ours); err != nil && !errors.Is(err, io.EOF) {
		return fault.BadField("caesura", "it must be an object with any of config, schedule and bypass")
	}
	if r.Schedule, r.Bypass = ours.Schedule, ours.Bypass; ours.Config != nil {
		r.Config = &caesurav1.Config{}
		if err := protojson.Unmarshal(*ours.Config, r.Config); err != nil {
			return fault.BadField("caesura.config", "%v", err)
		}
	}
	return nil
}

// voiceName is a string, or an object with an id.
type voiceName string

func (v *voiceName) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*string)(v)) == nil {
		return nil
	}
	return json.Unmarshal(data, &struct{ ID *string }{(*string)(v)})
}
