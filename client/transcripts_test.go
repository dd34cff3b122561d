package client

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"slices"
	"sync/atomic"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// transcript is described in testdata/README.md.
type transcript struct {
	Name    string
	Config  fixture[*caesurav1.Config]
	Sends   []fixture[*request]
	Servers []struct {
		OpenTags string
		Gets     []fixture[*request]
		Answers  []fixture[*response]
		Ends     codes.Code
	}
	Reads []fixture[*response]
	Error struct {
		Code     codes.Code
		Answered *int64
	}
}

type fixture[M proto.Message] struct{ message M }

func (f *fixture[M]) UnmarshalJSON(data []byte) error {
	f.message = f.message.ProtoReflect().Type().New().Interface().(M)
	return protojson.Unmarshal(data, f.message)
}

func sameMessages[M proto.Message](got []M, want []fixture[M]) bool {
	return slices.EqualFunc(got, want, func(m M, f fixture[M]) bool { return proto.Equal(m, f.message) })
}

// scriptedServer plays a transcript's servers, one for each call.
type scriptedServer struct {
	caesurav1.UnimplementedCaesuraServiceServer
	t *testing.T
	transcript
	calls atomic.Int32
}

func (s *scriptedServer) PhraseStream(call caesurav1.CaesuraService_PhraseStreamServer) error {
	n := int(s.calls.Add(1)) - 1
	if n >= len(s.Servers) {
		return status.Error(codes.FailedPrecondition, "one call too many")
	}
	script := s.Servers[n]
	var got []*request
	for r, err := call.Recv(); !errors.Is(err, io.EOF); r, err = call.Recv() {
		if err != nil {
			return err
		}
		got = append(got, r)
	}
	config := proto.CloneOf(s.Config.message)
	config.OpenTags = &script.OpenTags
	if !proto.Equal(got[0].GetConfig(), config) || !sameMessages(got[1:], script.Gets) {
		s.t.Errorf("server %d got %v", n, got)
	}
	if len(metadata.ValueFromIncomingContext(call.Context(), "caesura-resumes")) == 0 {
		s.t.Errorf("server %d was not told that the client resumes", n)
	}
	for _, answer := range script.Answers {
		if err := call.Send(answer.message); err != nil {
			return err
		}
	}
	return status.Error(script.Ends, "as scripted")
}

func sendRequest(s *Stream, r *request) error {
	switch {
	case r.GetSentence() != nil:
		return s.Send(r.GetSentence())
	case r.GetFlush().GetIdle():
		return s.FlushIdle(r.GetFlush().GetId())
	case r.GetFlush() != nil:
		return s.Flush(r.GetFlush().GetId())
	case r.GetCancel() != nil:
		return s.Cancel(r.GetCancel().GetId())
	}
	return s.SendText(r.GetText())
}

func TestResumeTranscripts(t *testing.T) {
	data, err := os.ReadFile("testdata/resume.json")
	check(t, err)
	var transcripts []transcript
	check(t, json.Unmarshal(data, &transcripts))
	for _, want := range transcripts {
		t.Run(want.Name, func(t *testing.T) {
			script, s, listener := &scriptedServer{t: t, transcript: want}, grpc.NewServer(), listen(t)
			caesurav1.RegisterCaesuraServiceServer(s, script)
			go func() { _ = s.Serve(listener) }()
			t.Cleanup(s.Stop)

			stream, err := newClient(t, listener.Addr().String(), WithRetry(usualRetry)).Stream(t.Context(), want.Config.message)
			check(t, err)
			for _, r := range want.Sends {
				check(t, sendRequest(stream, r.message))
			}
			check(t, stream.CloseSend())
			got, err := readAll(stream)
			if calls := int(script.calls.Load()); !sameMessages(got, want.Reads) || calls != len(want.Servers) {
				t.Errorf("read %v in %d calls", got, calls)
			}
			interrupted, ok := errors.AsType[*InterruptedError](err)
			if status.Code(err) != want.Error.Code || ok != (want.Error.Answered != nil) || ok && interrupted.Answered != *want.Error.Answered {
				t.Errorf("ended with %v", err)
			}
		})
	}
}
