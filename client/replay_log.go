package client

import (
	"errors"
	"hash/maphash"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"google.golang.org/protobuf/reflect/protoreflect"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

type (
	request  = caesurav1.PhraseStreamRequest
	response = caesurav1.PhraseStreamResponse
)

const (
	// maxKeptBytes bounds the running text that is kept for a replay.
	maxKeptBytes = 8 << 20
	// pieceOverhead is about what keeping a piece costs beyond its text.
	pieceOverhead = 32
	// unnamed stands in for an empty id, which would make a sentence's answer
	// look like one for running text.
	unnamed = "-"
)

var (
	errForgotten  = errors.New("too much text came with no flush to replay it")
	errDiverged   = errors.New("the new server phrased the replayed text differently")
	errOutOfOrder = errors.New("the server sent an answer that matches no request")
)

// replayLog knows what a stream is still owed, and so what to send a new server.
//
// A server's answers depend only on the last acknowledgement's open tags, and on
// the text since. So running text resumes by a replay from there, whose answers
// must repeat those already delivered.
type replayLog struct {
	unit caesurav1.SpanUnit
	// receipts says that the server answers each text message with `received`.
	receipts bool
	// openTags are those of the last acknowledgement.
	openTags string
	// order numbers the requests, so that the two queues can be merged.
	order   int
	awaited []awaited
	pieces  []*piece
	kept    int // the cost of pieces, in bytes

	// Offsets in all the running text, in the caller's unit.
	written, answered, acknowledged int64
	keptFrom                        int64 // where pieces start
	base                            int64 // where the present server's text starts

	// delivered has a fingerprint of each phrasing since the acknowledgement.
	// The present server has given the first `repeated` of them.
	delivered []uint64
	repeated  int
	seed      maphash.Seed

	// unreceived are the pieces that the present server has yet to answer with `received`.
	unreceived []*piece
}

// awaited is a sentence, flush or cancel, each of which gets one answer.
type awaited struct {
	order   int
	request *request
	unnamed bool
}

type piece struct {
	order int
	text  string
	end   int64
	// owed says that the caller still waits for this piece's `received`.
	owed bool
}

func newReplayLog(config *caesurav1.Config) replayLog {
	return replayLog{unit: config.GetSpanUnit(), receipts: config.GetAcknowledgeText(), openTags: config.GetOpenTags(), seed: maphash.MakeSeed()}
}

// recordText notes a text message, which may be the last of the caller's piece.
func (l *replayLog) recordText(text string, last bool) {
	l.order++
	l.written += l.length(text)
	p := &piece{l.order, text, l.written, l.receipts && last}
	if l.pieces = append(l.pieces, p); l.receipts {
		l.unreceived = append(l.unreceived, p)
	}
	for l.kept += len(text) + pieceOverhead; l.kept > maxKeptBytes; {
		l.dropPiece()
	}
}

// record notes any other request, which it may alter and keeps.
func (l *replayLog) record(r *request) {
	l.order++
	entry := awaited{order: l.order, request: r}
	if sentence := r.GetSentence(); sentence != nil && sentence.GetId() == "" {
		sentence.Id, entry.unnamed = unnamed, true
	}
	l.awaited = append(l.awaited, entry)
}

func (l *replayLog) length(text string) (units int64) {
	switch l.unit {
	case caesurav1.SpanUnit_SPAN_UNIT_UTF8_BYTES:
		return int64(len(text))
	case caesurav1.SpanUnit_SPAN_UNIT_UTF16:
		for _, r := range text {
			units += int64(utf16.RuneLen(r))
		}
		return units
	default:
		return int64(utf8.RuneCountInString(text))
	}
}

func (l *replayLog) dropPiece() {
	first := pop(&l.pieces)
	l.kept -= len(first.text) + pieceOverhead
	l.keptFrom = first.end
}

// pop takes the head of a queue and lets go of what it points to.
func pop[T any](queue *[]T) (head T) {
	head, (*queue)[0] = (*queue)[0], head
	*queue = (*queue)[1:]
	return head
}

func (l *replayLog) settled() bool {
	return len(l.awaited) == 0 && len(l.unreceived) == 0 && l.answered == l.written
}

func (l *replayLog) resumable() bool { return l.keptFrom <= l.acknowledged }

// replay starts over with a new server, and returns the requests to send it.
func (l *replayLog) replay() (requests []*request) {
	l.base, l.repeated, l.unreceived = l.acknowledged, 0, nil
	if l.receipts {
		l.unreceived = slices.Clone(l.pieces)
	}
	others := l.awaited
	for _, p := range l.pieces {
		for ; len(others) > 0 && others[0].order < p.order; others = others[1:] {
			requests = append(requests, others[0].request)
		}
		requests = append(requests, textRequest(p.text))
	}
	for _, other := range others {
		requests = append(requests, other.request)
	}
	return requests
}

func textRequest(text string) *request {
	return &request{Request: &caesurav1.PhraseStreamRequest_Text{Text: text}}
}

// settle notes a response and makes it read as if from one unbroken stream. It
// returns false for one that was delivered before.
func (l *replayLog) settle(r *response) (fresh bool, err error) {
	switch r := r.GetResponse().(type) {
	case *caesurav1.PhraseStreamResponse_Phrasing:
		if r.Phrasing.GetId() == "" {
			return l.settleText(r.Phrasing)
		}
		return true, l.settleSentence(&r.Phrasing.Id)
	case *caesurav1.PhraseStreamResponse_Error:
		return true, l.settleSentence(&r.Error.Id)
	case *caesurav1.PhraseStreamResponse_Flushed:
		return true, l.acknowledge(r.Flushed)
	case *caesurav1.PhraseStreamResponse_Cancelled:
		return true, l.acknowledge(r.Cancelled)
	case *caesurav1.PhraseStreamResponse_Received:
		return l.settleReceipt()
	}
	return true, nil // a kind from a newer server
}

func (l *replayLog) settleReceipt() (fresh bool, err error) {
	if len(l.unreceived) == 0 {
		return false, errOutOfOrder
	}
	p := pop(&l.unreceived)
	fresh, p.owed = p.owed, false
	return fresh, nil
}

func (l *replayLog) settleSentence(id *string) error {
	if len(l.awaited) == 0 || l.awaited[0].request.GetSentence() == nil || l.awaited[0].request.GetSentence().GetId() != *id {
		return errOutOfOrder
	}
	if pop(&l.awaited).unnamed {
		*id = ""
	}
	return nil
}

func (l *replayLog) settleText(phrasing *caesurav1.Phrasing) (fresh bool, err error) {
	l.shift(phrasing.ProtoReflect())
	if l.repeated < len(l.delivered) {
		if l.delivered[l.repeated] != l.fingerprint(phrasing) {
			return false, errDiverged
		}
		l.repeated++
		return false, nil
	}
	if l.resumable() {
		l.delivered = append(l.delivered, l.fingerprint(phrasing))
		l.repeated++
	}
	l.answered = phrasing.GetSpan().GetEnd()
	return true, nil
}

func (l *replayLog) acknowledge(ack *caesurav1.Acknowledgement) error {
	if l.repeated < len(l.delivered) {
		return errDiverged
	}
	if !ack.GetAutomatic() {
		if len(l.awaited) == 0 || l.awaited[0].request.GetSentence() != nil {
			return errOutOfOrder
		}
		pop(&l.awaited)
	}
	l.shift(ack.ProtoReflect())
	l.acknowledged, l.answered = ack.GetRest().GetEnd(), ack.GetRest().GetEnd()
	l.delivered, l.repeated, l.openTags = nil, 0, ack.GetOpenTags()
	// A piece that is still owed its receipt is an empty one that followed the flush.
	for len(l.pieces) > 0 && l.pieces[0].end <= l.acknowledged && !l.pieces[0].owed {
		l.dropPiece()
	}
	return nil
}

// shift makes every span in a message count from the start of the Stream.
func (l *replayLog) shift(message protoreflect.Message) {
	if l.base == 0 {
		return
	}
	if span, ok := message.Interface().(*caesurav1.Span); ok {
		span.Start += l.base
		span.End += l.base
		return
	}
	for field, value := range message.Range {
		switch {
		case field.Message() == nil || field.IsMap():
		case field.IsList():
			for i := range value.List().Len() {
				l.shift(value.List().Get(i).Message())
			}
		default:
			l.shift(value.Message())
		}
	}
}

// fingerprint leaves out probabilities, whose last bits differ between processors.
func (l *replayLog) fingerprint(phrasing *caesurav1.Phrasing) uint64 {
	var hash maphash.Hash
	hash.SetSeed(l.seed)
	hash.WriteString(phrasing.GetText())
	for _, word := range phrasing.GetWords() {
		maphash.WriteComparable(&hash, [2]int64{word.GetSpan().GetEnd(), int64(word.GetBreakAfter())})
	}
	return hash.Sum64()
}
