package client

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
)

func TestToken(t *testing.T) {
	address, _ := startServer(t, server.Options{Tokens: []string{"alpha"}})
	if _, err := newClient(t, address).ListModels(t.Context()); status.Code(err) != codes.Unauthenticated {
		t.Errorf("with no token: %v", err)
	}
	models, err := newClient(t, address, WithToken("alpha")).ListModels(t.Context())
	if err != nil || len(models) == 0 {
		t.Errorf("with the token: %v, %v", models, err)
	}
}

func TestStreamsRotateOverReplicas(t *testing.T) {
	var served [2]atomic.Int32
	var addresses []string
	for i := range served {
		addresses = append(addresses, startFaulty(t, func(int, any) error { served[i].Add(1); return nil }))
	}
	c := newClient(t, strings.Join(addresses, ","))
	for streams := 0; served[0].Load() == 0 || served[1].Load() == 0; streams++ {
		if streams == 5000 {
			t.Fatal("one replica got no stream")
		}
		for _, err := range c.Sentences(t.Context(), byPunctuation(), numbered(1)) {
			check(t, err)
		}
	}
}

func TestCallsWaitForAServerUntilTheirLimit(t *testing.T) {
	proxy, _ := startCuttingProxy(t, listen(t).Addr().String(), 0)
	if _, err := newClient(t, proxy, WithRetry(0)).ListModels(t.Context()); status.Code(err) != codes.Unavailable {
		t.Errorf("with no retries: %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	_, err := newClient(t, proxy, WithRetry(time.Hour)).Stream(ctx, nil)
	if !errors.Is(err, context.DeadlineExceeded) || status.Code(err) != codes.DeadlineExceeded {
		t.Errorf("with a deadline: %v", err)
	}
}

func TestAnEmptyAddressIsRefused(t *testing.T) {
	for _, target := range []string{"", "127.0.0.1:1,"} {
		if _, err := New(target); err == nil {
			t.Errorf("%q was accepted", target)
		}
	}
}

func TestBadInputIsRefusedAndTheStreamGoesOn(t *testing.T) {
	address, _ := startServer(t, server.Options{})
	stream, err := newClient(t, address).Stream(t.Context(), byPunctuation())
	check(t, err)
	check(t, stream.SendText("caf\xc3"))
	for name, err := range map[string]error{
		"sentence": stream.Send(&caesurav1.Sentence{Text: "\xff"}), "text": stream.SendText("\xff"), "flush": stream.Flush(""),
	} {
		if err == nil || !strings.Contains(err.Error(), "UTF-8") {
			t.Errorf("%s: %v", name, err)
		}
	}
	check(t, errors.Join(stream.SendText("\xa9"), stream.Send(nil), stream.CloseSend()))
	if err := stream.SendText("late"); !errors.Is(err, ErrClosed) {
		t.Errorf("after CloseSend: %v", err)
	}
	responses, err := readAll(stream)
	check(t, err)
	if len(responses) != 2 || responses[0].GetError() == nil || responses[1].GetPhrasing().GetText() != "café" {
		t.Errorf("got %v", responses)
	}
}

func TestIteratorsReportErrorsLast(t *testing.T) {
	address, _ := startServer(t, server.Options{})
	c := newClient(t, address)
	for mention, config := range map[string]*caesurav1.Config{"UTF-8": byPunctuation(), "config.model": {Model: "nobody"}} {
		var last error
		for _, err := range c.Text(t.Context(), config, slices.Values([]string{"Fine. ", "\xff"})) {
			check(t, last)
			last = err
		}
		if last == nil || !strings.Contains(last.Error(), mention) {
			t.Errorf("got %v, want a mention of %s", last, mention)
		}
	}
}

func TestLeavingALoopStopsItsInput(t *testing.T) {
	address, _ := startServer(t, server.Options{})
	stopped := make(chan struct{})
	endless := func(yield func(string) bool) {
		defer close(stopped)
		for yield("On and on. ") {
		}
	}
	for _, err := range newClient(t, address).Text(t.Context(), byPunctuation(), endless) {
		check(t, err)
		break
	}
	<-stopped
}

func TestAPieceMayExceedTheServersMessageLimit(t *testing.T) {
	address, _ := startServer(t, server.Options{MaxMessageBytes: 2 * maxPieceBytes})
	const sentences = 5000
	phrasings := 0
	for _, err := range newClient(t, address).Text(t.Context(), byPunctuation(), slices.Values([]string{strings.Repeat("Süß ist es. ", sentences)})) {
		check(t, err)
		phrasings++
	}
	if phrasings != sentences {
		t.Errorf("got %d phrasings", phrasings)
	}
}

func TestAResponseMayExceedFourMebibytes(t *testing.T) {
	address, _ := startServer(t, server.Options{})
	text := strings.Repeat(strings.Repeat("a", 5000)+" ", 400)
	got, err := newClient(t, address).Phrase(t.Context(), &caesurav1.PhraseRequest{Config: byPunctuation(), Text: text})
	if err != nil || proto.Size(got) <= 4<<20 {
		t.Errorf("got %d bytes, %v", proto.Size(got), err)
	}
}
