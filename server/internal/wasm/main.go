//go:build js

// Command wasm is the engine for JavaScript. It answers encoded messages as the
// server does, and asks its host for each model file when that is first needed.
// client/typescript/build compiles it, and src/local/engine.ts is its other half.
package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"syscall/js"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/session"
)

func main() {
	host := js.Global().Get("host")
	engine.SupplyModels(hostFiles{host})
	p := &program{streams: map[int]*stream{}}
	var err error
	if p.engine, err = engine.New(); err != nil {
		panic(err)
	}
	host.Set("call", js.FuncOf(func(_ js.Value, args []js.Value) any {
		// Only a goroutine of its own may wait for a model.
		go p.call(args[0].String(), args[1].Int(), fromJS(args[2]), args[3])
		return nil
	}))
	select {}
}

// program runs on one thread, and no call waits while it changes a field.
type program struct {
	engine  *engine.Engine
	models  []*engine.Model
	streams map[int]*stream
}

type stream struct {
	*session.Stream
	// reply is that of the call in progress. The host makes one at a time.
	reply *reply
}

type reply struct {
	messages    []any
	idleFlushMS int64
}

func (r *reply) add(message proto.Message) error {
	data, err := proto.Marshal(message)
	r.messages = append(r.messages, toJS(data))
	return err
}

// call gives done the answers, and then the status that a server would have sent.
func (p *program) call(action string, streamID int, input []byte, done js.Value) {
	var r reply
	err := p.do(context.Background(), action, streamID, input, &r)
	code, details := outcome(err)
	done.Invoke(r.messages, r.idleFlushMS, code, details)
}

// gRPC's numbers for them.
const (
	codeOK              = 0
	codeInvalidArgument = 3
	codeInternal        = 13
	codeUnavailable     = 14
)

func outcome(err error) (code int, details string) {
	if err == nil {
		return codeOK, ""
	}
	if bad, ok := errors.AsType[*engine.InputError](err); ok {
		return codeInvalidArgument, fault.Sendable(bad.Error())
	}
	if _, unread := errors.AsType[*fs.PathError](err); unread {
		return codeUnavailable, err.Error()
	}
	return codeInternal, err.Error()
}

func (p *program) do(ctx context.Context, action string, streamID int, input []byte, r *reply) error {
	switch action {
	case "addModel":
		return p.addModel(input)
	case "phrase":
		return p.phrase(ctx, input, r)
	case "close":
		delete(p.streams, streamID)
		return nil
	}
	s := p.stream(streamID)
	s.reply = r
	defer func() { s.reply, r.idleFlushMS = nil, s.IdleFlush().Milliseconds() }()
	switch action {
	case "request":
		request := &caesurav1.PhraseStreamRequest{}
		if err := proto.Unmarshal(input, request); err != nil {
			return err
		}
		return s.Handle(ctx, request)
	case "write":
		return s.Write(ctx, string(input))
	case "idle":
		return s.FlushUnasked(ctx)
	case "finish":
		return s.Finish(ctx)
	}
	return fmt.Errorf("there is no action %q", action)
}

func (p *program) stream(id int) *stream {
	s := p.streams[id]
	if s == nil {
		s = &stream{}
		s.Stream = session.NewStream(p.engine, math.MaxInt32, func(r *caesurav1.PhraseStreamResponse) error { return s.reply.add(r) })
		p.streams[id] = s
	}
	return s
}

func (p *program) phrase(ctx context.Context, input []byte, r *reply) error {
	request := &caesurav1.PhraseRequest{}
	if err := proto.Unmarshal(input, request); err != nil {
		return err
	}
	response, err := session.Phrase(ctx, p.engine, request, &session.InMemory{})
	if err != nil {
		return err
	}
	return r.add(response)
}

func (p *program) addModel(file []byte) error {
	model, err := engine.ReadModel(fmt.Sprint(len(p.models)), file)
	if err == nil {
		p.models = append(p.models, model)
		p.engine, err = engine.New(p.models...)
	}
	if _, unread := errors.AsType[*fs.PathError](err); err != nil && !unread {
		return fault.BadField("models", "%v", err)
	}
	return err
}
