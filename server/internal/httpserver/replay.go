package httpserver

import (
	"context"
	"io"
	"regexp"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

// A browser cannot open a gRPC stream, so the playground's live view posts a
// whole text and plays back what a stream answered to it, word by word. The
// route belongs to the page and is no part of the API.
const (
	replayRoute    = "/v1/playground/replay"
	maxReplayBytes = 32 << 10
)

// A piece is a word and its space or, in a script that has no spaces, a
// character and its marks.
const unspaced = `\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}`

var replayPiece = regexp.MustCompile(`[` + unspaced + `][\p{M}\p{P}]*\s*|[^\s` + unspaced + `]+\s*|\s+`)

// bytesPerReplayedByte is for the messages and JSON of a text's pieces and answers.
const bytesPerReplayedByte = 1 << 10

// answerReplay counts as one Phrase call, and is one step of it.
func (c Config) answerReplay(ctx context.Context, x *exchange) error {
	request := &caesurav1.PhraseRequest{}
	if err := x.receive(ctx, request); err != nil {
		return err
	}
	size := min(len(request.GetText()), maxReplayBytes)
	nBest := min(max(int(request.GetConfig().GetNBest()), 0), admission.MaxNBest)
	if err := x.account.Work(ctx, admission.Backlog{}.PhrasingCost(size, nBest)+bytesPerReplayedByte*int64(size), x.account.Arriving()); err != nil {
		return err
	}
	stream, err := c.replay(admission.WithoutAccount(ctx), request)
	if err != nil {
		return err
	}
	codec := runtime.JSONPb{MarshalOptions: jsonAnswers}
	text, err := codec.Marshal(map[string]any{"pieces": stream.pieces, "responses": stream.responses})
	if err != nil {
		return err
	}
	return x.write(text)
}

// replay sends the text down a stream a word at a time. Each piece's answers
// end in `received`, and those after the last come from closing the stream.
func (c Config) replay(ctx context.Context, request *caesurav1.PhraseRequest) (*recordedStream, error) {
	if size := len(request.GetText()); size == 0 || size > maxReplayBytes {
		return nil, fault.Status(fault.BadField("text", "%d bytes: the live view takes from 1 to %d", size, maxReplayBytes))
	}
	config := &caesurav1.Config{}
	proto.Merge(config, request.GetConfig())
	config.AcknowledgeText = new(true)
	stream := &recordedStream{
		ctx:      ctx,
		pieces:   replayPiece.FindAllString(request.GetText(), -1),
		requests: []*caesurav1.PhraseStreamRequest{{Request: &caesurav1.PhraseStreamRequest_Config{Config: config}}},
		maxBytes: min(c.MaxResponseBytes, admission.SmallAnswerBytes+admission.AnswerBytesPerByte*len(request.GetText())),
	}
	for _, piece := range stream.pieces {
		stream.requests = append(stream.requests, &caesurav1.PhraseStreamRequest{Request: &caesurav1.PhraseStreamRequest_Text{Text: piece}})
	}
	return stream, c.Service.PhraseStream(stream)
}

// recordedStream is a stream whose requests are known in advance.
type recordedStream struct {
	grpc.ServerStream
	ctx             context.Context
	pieces          []string
	requests        []*caesurav1.PhraseStreamRequest
	responses       []*caesurav1.PhraseStreamResponse
	bytes, maxBytes int
}

func (r *recordedStream) Context() context.Context     { return r.ctx }
func (r *recordedStream) SendHeader(metadata.MD) error { return nil }

func (r *recordedStream) Recv() (*caesurav1.PhraseStreamRequest, error) {
	if len(r.requests) == 0 {
		return nil, io.EOF
	}
	next := r.requests[0]
	r.requests = r.requests[1:]
	return next, nil
}

func (r *recordedStream) Send(response *caesurav1.PhraseStreamResponse) error {
	if r.bytes += proto.Size(response); r.bytes > r.maxBytes {
		return fault.ResponseTooLarge(r.maxBytes, "send a shorter text")
	}
	r.responses = append(r.responses, response)
	return nil
}
