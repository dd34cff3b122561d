package admission

import (
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// SpoolChunkBytes is the usual size of a chunk.
const SpoolChunkBytes = 32 << 10

var resultsField = new(caesurav1.PhraseResponse).ProtoReflect().Descriptor().Fields().ByName("results").Number()

// Spool keeps a batch's results encoded, in a tenth of the memory of messages.
// Each chunk is a PhraseResponse, and so are all of them joined.
type Spool struct {
	Chunks [][]byte
	last   int // where the last result starts in the last chunk
}

// Add needs the size that the result last gave.
func (s *Spool) Add(result *caesurav1.SentenceResult, size int) (err error) {
	need := protowire.SizeTag(resultsField) + protowire.SizeBytes(size)
	if n := len(s.Chunks); n == 0 || len(s.Chunks[n-1])+need > cap(s.Chunks[n-1]) {
		s.Chunks = append(s.Chunks, make([]byte, 0, roomFor(need)))
	}
	chunk := &s.Chunks[len(s.Chunks)-1]
	s.last = len(*chunk)
	*chunk = protowire.AppendVarint(protowire.AppendTag(*chunk, resultsField, protowire.BytesType), uint64(size))
	*chunk, err = proto.MarshalOptions{UseCachedSize: true}.MarshalAppend(*chunk, result)
	return err
}

// roomFor gives a long result a chunk of its own, so that little room is wasted.
func roomFor(need int) int {
	if need > SpoolChunkBytes/8 {
		return need
	}
	return SpoolChunkBytes
}

// LastSize is the size of the last result.
func (s *Spool) LastSize() int { return len(s.Chunks[len(s.Chunks)-1]) - s.last }

// Pop takes back the last result.
func (s *Spool) Pop() (*caesurav1.SentenceResult, error) {
	chunk, response := &s.Chunks[len(s.Chunks)-1], &caesurav1.PhraseResponse{}
	if err := proto.Unmarshal((*chunk)[s.last:], response); err != nil {
		return nil, err
	}
	if *chunk = (*chunk)[:s.last]; s.last == 0 {
		s.Chunks = s.Chunks[:len(s.Chunks)-1]
	}
	return response.GetResults()[0], nil
}
