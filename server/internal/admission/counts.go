package admission

import (
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/caesura-tts/caesura/server/internal/fault"
)

// counts are what decoding a request would build, found without building it.
// Two bytes on the wire can become a message of two hundred.
type counts struct {
	messages, numbers int64
	// entries counts the request's own lists of messages, by field.
	entries map[protoreflect.Name]int
}

// checkLists refuses a list that the call would refuse once it was built.
func (c counts) checkLists() error {
	if n := c.entries["candidates"]; n > MaxCandidates {
		return fault.BadField("candidates", "there are %d and the limit is %d", n, MaxCandidates)
	}
	return CheckBatch(c.entries["sentences"])
}

func countProtobuf(data []byte, request protoreflect.MessageDescriptor) counts {
	c := counts{entries: map[protoreflect.Name]int{}}
	c.addFields(data, request.Fields(), c.entries)
	return c
}

// addFields stops where the data is malformed, as the decoder will.
func (c *counts) addFields(data []byte, fields protoreflect.FieldDescriptors, entries map[protoreflect.Name]int) {
	for len(data) > 0 {
		number, wireType, size := protowire.ConsumeField(data)
		if size < 0 {
			return
		}
		var content []byte
		if wireType == protowire.BytesType {
			_, _, tagSize := protowire.ConsumeTag(data)
			content, _ = protowire.ConsumeBytes(data[tagSize:])
		}
		data = data[size:]
		switch field := fields.ByNumber(number); {
		case field == nil:
		case field.Message() != nil && wireType == protowire.BytesType:
			c.messages++
			c.addFields(content, field.Message().Fields(), nil)
			if entries != nil && field.IsList() {
				entries[field.Name()]++
			}
		case field.IsList():
			c.numbers += int64(max(len(content), 1)) // A packed number takes a byte at least.
		}
	}
}

// countJSON needs valid JSON. It takes every object for a message, and every
// comma for a number.
func countJSON(data []byte, request protoreflect.MessageDescriptor) counts {
	c := counts{entries: map[protoreflect.Name]int{}}
	var key []byte             // the last string at the top level
	var list protoreflect.Name // the request's list that is open, if any
	for i, depth := 0, 0; i < len(data); i++ {
		switch data[i] {
		case '"':
			end := closingQuote(data, i)
			if depth == 1 {
				key = data[i+1 : end]
			}
			i = end
		case '[':
			if depth++; depth == 2 && request.Fields().ByName(protoreflect.Name(key)) != nil {
				list = protoreflect.Name(key)
			}
		case '{':
			c.messages++
			if depth++; depth == 3 && list != "" {
				c.entries[list]++
			}
		case ']', '}':
			if depth--; depth == 1 {
				list = ""
			}
		case ',':
			c.numbers++
		}
	}
	return c
}

func closingQuote(data []byte, opening int) int {
	i := opening + 1
	for ; data[i] != '"'; i++ {
		if data[i] == '\\' {
			i++
		}
	}
	return i
}

// MaxBatchSentences limits one call of Phrase.
const MaxBatchSentences = 100_000

// CheckBatch refuses more sentences than that.
func CheckBatch(sentences int) error {
	if sentences > MaxBatchSentences {
		return fault.BadField("sentences", "there are %d and the limit is %d: use PhraseStream", sentences, MaxBatchSentences)
	}
	return nil
}
