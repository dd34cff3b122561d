package httpserver

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"slices"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/guard"
)

// exchange is one JSON request and its answer.
type exchange struct {
	w       http.ResponseWriter
	control *http.ResponseController
	request *http.Request
	body    io.Reader
	limit   int
	account *admission.Account
	guards  *guard.Guards

	reading, answering bool
	// writeTime is how much longer the caller may keep the answer waiting.
	writeTime time.Duration
}

func (c Config) newExchange(w http.ResponseWriter, r *http.Request, body io.Reader) *exchange {
	return &exchange{
		w: w, control: http.NewResponseController(w), request: r, body: body,
		limit: c.MaxMessageBytes, guards: c.Guards, writeTime: 2 * httpTimeout,
	}
}

func (x *exchange) receive(ctx context.Context, request proto.Message) error {
	if x.request.Method == http.MethodGet {
		return nil
	}
	body, err := x.readBody(ctx)
	if err != nil {
		return err
	}
	if err = x.account.Intake.Decode(ctx, bytes.TrimPrefix(body, []byte("\uFEFF")), admission.JSON, request); err == nil {
		x.guards.LogRequest(ctx, request)
	}
	return err
}

func (x *exchange) readBody(ctx context.Context) (body []byte, err error) {
	size := x.request.ContentLength
	if size > int64(x.limit) {
		return nil, fault.RequestTooLarge(x.limit)
	}
	if size <= admission.SmallRequestBytes { // or unknown
		if body, err = x.readUpTo(nil, min(admission.SmallRequestBytes, x.limit)); err != nil || len(body) <= admission.SmallRequestBytes {
			return body, err
		}
		size = int64(x.limit)
	}
	if err := x.account.Intake.Admit(ctx, size); err != nil {
		return nil, err
	}
	return x.readUpTo(append(make([]byte, 0, size+bytes.MinRead+1), body...), x.limit)
}

// readUpTo reads on until the body ends or is one byte longer than size.
func (x *exchange) readUpTo(start []byte, size int) ([]byte, error) {
	x.allowReading()
	body := bytes.NewBuffer(start)
	watch := x.account.Intake.WatchBody(func() { _ = x.control.SetReadDeadline(time.Now()) })
	var err error
	for err == nil && body.Len() <= size {
		_, err = io.CopyN(body, x.body, int64(min(admission.PieceBytes, size+1-body.Len())))
		watch.Moved()
	}
	if err := watch.End(nil); err != nil {
		return nil, err
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, fault.NotJSON(err)
	}
	if body.Len() > x.limit {
		return nil, fault.RequestTooLarge(x.limit)
	}
	return body.Bytes(), nil
}

// allowReading starts the caller's time anew, since it may have waited for memory.
func (x *exchange) allowReading() {
	x.reading = true
	if x.request.ContentLength != 0 { // With no body, the server is already watching for a hang-up.
		// A connection that takes no deadline fails the read too.
		_ = x.control.SetReadDeadline(time.Now().Add(httpTimeout))
		_ = x.control.SetWriteDeadline(time.Now().Add(httpTimeout)) // for "100 Continue"
	}
}

// answer turns spooled results into JSON a chunk at a time, so that the whole,
// some five times their size, is never in memory.
func (x *exchange) answer(ctx context.Context, response proto.Message) error {
	chunks := x.account.Results.Chunks
	x.account.DropPending()
	// The claim was for the largest answer that the request could have had.
	unsent := admission.SpooledCost(proto.Size(response))
	for _, chunk := range chunks {
		unsent += int64(cap(chunk))
	}
	for i, chunk := range chunks {
		x.account.ShrinkRequest(unsent)
		chunks[i], unsent = nil, unsent-int64(cap(chunk))
		if err := x.account.Work(ctx, admission.ConversionCost(len(chunk)), true); err != nil {
			return err
		}
		results, err := resultsAsJSON(chunk, i == 0)
		if err != nil {
			return err
		}
		if err := x.write(results); err != nil {
			return err
		}
	}
	if len(chunks) > 0 {
		if err := x.account.Work(ctx, admission.ConversionCost(proto.Size(response)), true); err != nil {
			return err
		}
	}
	text, err := jsonAnswers.Marshal(response)
	if err != nil {
		return err
	}
	if len(chunks) > 0 {
		text = text[bytes.IndexByte(text, ']'):] // The response's own list is empty.
	}
	return x.writeLast(text)
}

// resultsAsJSON leaves the list open, for the next chunk to go on with.
func resultsAsJSON(chunk []byte, first bool) ([]byte, error) {
	response := &caesurav1.PhraseResponse{}
	if err := proto.Unmarshal(chunk, response); err != nil {
		return nil, err
	}
	text, err := jsonAnswers.Marshal(response)
	if err != nil {
		return nil, err
	}
	if !first {
		text = text[bytes.IndexByte(text, '['):]
		text[0] = ','
	}
	return text[:bytes.LastIndexByte(text, ']')], nil
}

// writeLast is write for the text that is all there is left to hold.
func (x *exchange) writeLast(text []byte) error {
	x.account.ShrinkRequest(int64(cap(text)))
	return x.write(text)
}

// write ends the step that made the text.
func (x *exchange) write(text []byte) error {
	x.account.Pause(int64(cap(text)))
	if !x.answering {
		x.answering = true
		x.w.Header().Set("Content-Type", "application/json")
	}
	began := time.Now()
	_ = x.control.SetWriteDeadline(began.Add(x.writeTime))
	defer func() { x.writeTime -= time.Since(began) }()
	watch := x.account.WatchAnswer(func() { _ = x.control.SetWriteDeadline(time.Now()) })
	for piece := range slices.Chunk(text, admission.PieceBytes) {
		if _, err := x.w.Write(piece); err != nil {
			return watch.End(status.Errorf(codes.Canceled, "the caller did not take the answer: %v", err))
		}
		watch.Moved()
	}
	return watch.End(nil)
}

func (x *exchange) fail(err error) {
	if x.answering {
		panic(http.ErrAbortHandler) // Cutting the connection is the only way left to say so.
	}
	// Many clients read nothing until they have sent all, and would miss the error.
	if !x.reading && x.request.Header.Get("Expect") == "" {
		x.allowReading()
		_, _ = io.CopyN(io.Discard, x.body, int64(x.limit)+1)
	}
	_ = x.control.SetWriteDeadline(time.Now().Add(httpTimeout))
	writeError(x.w, x.request, err)
}
