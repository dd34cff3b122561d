package server_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"
	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

// A liveCaller plays one of many streams, all open before any goes on.
type liveCaller struct {
	stream caesurav1.CaesuraService_PhraseStreamClient
	hangUp context.CancelFunc
	text   string
	want   []string
	random *rand.Rand
}

func TestAThousandLiveStreamsWithFaults(t *testing.T) {
	const streams, connections = 1000, 10
	s := servertest.Start(t, server.Options{})
	var clients []caesurav1.CaesuraServiceClient
	for range connections {
		clients = append(clients, caesurav1.NewCaesuraServiceClient(servertest.Dial(t, s.Addr().String())))
		_, err := clients[len(clients)-1].ListModels(t.Context(), &caesurav1.ListModelsRequest{})
		expect.NoError(t, err)
	}
	before := goleak.IgnoreCurrent()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()

	callers := make([]*liveCaller, streams)
	for i := range callers {
		callers[i] = newLiveCaller(ctx, t, clients[i%connections], i)
	}
	s.AwaitMetric(t, fmt.Sprint("caesura_open_calls ", streams))
	var sound errgroup.Group
	var stalled sync.WaitGroup
	for i, c := range callers {
		switch {
		case i%101 == 0:
			stalled.Go(c.stall)
		case i%11 == 0:
			sound.Go(c.leaveEarly)
		case i%13 == 0:
			sound.Go(c.misbehave)
		default:
			sound.Go(c.talk)
		}
	}
	expect.NoError(t, sound.Wait())
	cancel()
	stalled.Wait()
	s.AwaitMetric(t, "caesura_open_calls 0")
	goleak.VerifyNone(t, before)
}

func newLiveCaller(ctx context.Context, t *testing.T, client caesurav1.CaesuraServiceClient, n int) *liveCaller {
	t.Helper()
	c := &liveCaller{
		text:   fmt.Sprintf("When ferry %d is late we take the train, and if that fails too we walk. Caller %d has been told so", n, n),
		random: rand.New(rand.NewPCG(uint64(n), 0)),
	}
	phraser, err := expect.Engine(t).Phraser(engine.Config{Model: "ostendorf-veilleux", Live: &engine.Live{}})
	expect.NoError(t, err)
	phrasings, err := phraser.Text(ctx, c.text)
	expect.NoError(t, err)
	for _, phrasing := range phrasings {
		c.want = append(c.want, phrasing.Text())
	}
	ctx, c.hangUp = context.WithCancel(ctx)
	c.stream, err = client.PhraseStream(ctx)
	expect.NoError(t, err)
	servertest.Send(t, c.stream, `{"config":{"model":"ostendorf-veilleux"}}`)
	return c
}

func (c *liveCaller) say(text string) {
	for text != "" {
		n := 1 + c.random.IntN(min(len(text), 12))
		_ = c.stream.Send(expect.TextRequest(text[:n])) // Recv has the error.
		text = text[n:]
	}
}

// talk also cancels a false start and sends a bad sentence, which must change nothing.
func (c *liveCaller) talk() error {
	c.say("Well I")
	_ = c.stream.Send(&caesurav1.PhraseStreamRequest{Request: &caesurav1.PhraseStreamRequest_Cancel{Cancel: &caesurav1.Cancel{Id: "1"}}})
	_ = c.stream.Send(&caesurav1.PhraseStreamRequest{Request: &caesurav1.PhraseStreamRequest_Sentence{Sentence: &caesurav1.Sentence{Id: "2"}}})
	c.say(c.text)
	_ = c.stream.CloseSend()
	responses, err := servertest.ReceiveAll(c.stream)
	if want := "cancelled 1; error 2 text; <" + strings.Join(c.want, ">; <") + ">"; err != nil || expect.Transcript(responses...) != want {
		return errors.Join(fmt.Errorf("got %s, want %s", expect.Transcript(responses...), want), err)
	}
	return nil
}

func (c *liveCaller) leaveEarly() error {
	c.say(c.text[:c.random.IntN(len(c.text))])
	c.hangUp()
	return c.endsWith(codes.Canceled)
}

func (c *liveCaller) misbehave() error {
	c.say(c.text[:c.random.IntN(len(c.text))])
	_ = c.stream.Send([]*caesurav1.PhraseStreamRequest{{}, {Request: &caesurav1.PhraseStreamRequest_Config{}}}[c.random.IntN(2)])
	return c.endsWith(codes.InvalidArgument)
}

func (c *liveCaller) endsWith(code codes.Code) error {
	responses, err := servertest.ReceiveAll(c.stream)
	var got []string
	for _, r := range responses {
		got = append(got, r.GetPhrasing().GetText())
	}
	if status.Code(err) != code || !slices.Equal(got, c.want[:len(got)]) {
		return errors.Join(fmt.Errorf("got %q, want the start of %q and then %v", got, c.want, code), err)
	}
	return nil
}

// stall sends without reading until it is hung up.
func (c *liveCaller) stall() {
	for flood := expect.TextRequest(strings.Repeat(c.text+". ", 20)); c.stream.Send(flood) == nil; {
	}
}

func TestACallerThatStopsReadingCostsBoundedMemory(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	stream := s.Open(t, expect.ByPunctuation)
	piece := expect.TextRequest(strings.Repeat("We stay in. ", 100))
	var taken atomic.Int64
	stopped := make(chan error, 1)
	go func() {
		for range 10_000 {
			if err := stream.Send(piece); err != nil {
				stopped <- err
				return
			}
			taken.Add(int64(len(piece.GetText())))
		}
		stopped <- nil
	}()
	for last := int64(-1); last != taken.Load(); time.Sleep(100 * time.Millisecond) {
		last = taken.Load()
	}
	if taken.Load() > 2*admission.WindowBytes {
		t.Errorf("the server took %d bytes from a caller that reads nothing", taken.Load())
	}
	_, err := s.Phrase(t, expect.ShortText) // on the same connection
	expect.NoError(t, err)
	expect.NoError(t, s.Conn.Close())
	if err := <-stopped; !errors.Is(err, io.EOF) && status.Code(err) != codes.Canceled {
		t.Errorf("the sender ended with %v", err)
	}
}
