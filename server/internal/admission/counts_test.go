package admission

import (
	"encoding/json"
	"testing"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// FuzzCounts holds both counts to what the decoders build.
func FuzzCounts(f *testing.F) {
	for _, seed := range []string{
		`{"model":"candidates","word_times":[{}],"candidates":[{"parse":"\"]{\\"},{"word_times":[{},{}]}],"pauses_ms":[1,2]}`,
		`[{"candidates":[{}]}]`, `"`, "\x0a\x00\x0a\x04\x2a\x00\x2a\x00\x12\x02\x01\x01", "\x0a\xff",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		request := &caesurav1.ScoreParsesRequest{}
		written := Protobuf
		if json.Valid(body) {
			written = JSON
		}
		counted := written.count(body, request.ProtoReflect().Descriptor())
		if written.decode(body, request) != nil {
			return
		}
		messages := len(request.GetCandidates()) + len(request.GetWordTimes())
		for _, candidate := range request.GetCandidates() {
			messages += len(candidate.GetWordTimes())
		}
		if counted.messages < int64(messages) || counted.entries["candidates"] > len(request.GetCandidates()) {
			t.Errorf("counted %+v in %v", counted, request)
		}
	})
}
