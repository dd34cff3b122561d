package admission_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestSmallRequestsNeverQueueBehindLargeOnes(t *testing.T) {
	s := serve(t, server.DefaultMemoryBudget)
	release := s.budget.Fill(t, "bodies", "messages", "steps", "pending")
	var large errgroup.Group
	large.Go(func() error {
		_, err := s.RPC.Phrase(t.Context(), expect.ProseRequest(1000))
		return err
	})
	s.awaitWaiting(t, 1)

	responses, err := s.Converse(t, expect.ByPunctuation, `{"text":"If so, we go"}`, `{"sentence":{"id":"a","text":"Go."}}`)
	expect.NoError(t, err)
	expect.Equal(t, "transcript", expect.Transcript(responses...), "<If so,>; a<Go.>; <we go>")
	status, _ := s.Fetch(t, "POST /v1/phrase", expect.ShortText)
	expect.Equal(t, "small JSON", status, 200)
	padded := expect.ShortText + strings.Repeat(" ", admission.SmallRequestBytes)
	status, _ = s.Fetch(t, "POST /v1/phrase", padded, "Grpc-Timeout", "20m")
	expect.Equal(t, "large JSON with a deadline", status, 504)

	release()
	expect.NoError(t, large.Wait())
	s.awaitNoClaims(t)

	defer s.budget.Fill(t, "bodies", "spare")()
	status, reply := s.Fetch(t, "POST /v1/phrase", padded)
	expect.Equal(t, "large JSON with the queue full", status, 429)
	expect.Contains(t, reply, "memory budget")
}

func TestTheSmallestBudgetStillAnswersEveryone(t *testing.T) {
	s := serve(t, 1)
	request := expect.ProseRequest(1000)
	want, err := server.NewService(expect.Engine(t)).Phrase(t.Context(), request)
	expect.NoError(t, err)
	runOn := strings.Repeat("and so on ", 3000) + "forth"
	for range 2 {
		got, err := s.RPC.Phrase(t.Context(), request)
		expect.NoError(t, err)
		expect.Equal(t, "the answer is that with no budget", proto.Equal(got, want), true)
		responses, err := s.Converse(t, `{"config":{"model":"punctuation","whole_sentences":true}}`, `{"text":"`+runOn+`"}`)
		expect.NoError(t, err)
		expect.Equal(t, "the run-on comes back whole", expect.Transcript(responses...) == "<"+runOn+">", true)
	}
	s.awaitNoClaims(t)
}

func TestGrowingSentencesDoNotWaitForEachOther(t *testing.T) {
	s := serve(t, 48<<20)
	var streams errgroup.Group
	for range 6 {
		stream := s.Open(t, `{"config":{"model":"punctuation","whole_sentences":true}}`)
		streams.Go(func() error {
			for range 10 {
				_ = stream.Send(expect.TextRequest(strings.Repeat("and so ", 1000))) // Recv has the error.
			}
			_ = stream.CloseSend()
			answer, err := stream.Recv()
			expect.Equal(t, "words", len(answer.GetPhrasing().GetWords()), 20_000)
			return err
		})
	}
	expect.NoError(t, streams.Wait())
	s.awaitNoClaims(t)
}

func TestAnUnreadAnswerKeepsItsClaimButNotItsThread(t *testing.T) {
	s := serve(t, server.DefaultMemoryBudget)
	ctx, hangUp := context.WithCancel(t.Context())
	defer hangUp()
	stream, err := s.RPC.PhraseStream(ctx)
	expect.NoError(t, err)
	servertest.Send(t, stream, expect.ByPunctuation, `{"sentence":{"text":"`+strings.Repeat("and so ", 10_000)+`"}}`)
	expect.Eventually(t, "the request is claimed", func() bool { return s.budget.Claimed() > 0 })
	_, err = s.RPC.Phrase(t.Context(), expect.ProseRequest(1000))
	expect.NoError(t, err)
	if s.budget.Claimed() == 0 {
		t.Error("the unread answer is not counted")
	}
	hangUp()
	s.awaitNoClaims(t)
}

func TestAMessageThatWaitsForMemoryDoesNotSeemIdle(t *testing.T) {
	s := serve(t, server.DefaultMemoryBudget)
	release := s.budget.Fill(t, "bodies")
	stream := s.Open(t, `{"config":{"model":"punctuation","live":{"idle_flush_ms":500}}}`,
		`{"text":"we wi"}`, `{"text":"ll go`+strings.Repeat(" ", admission.SmallRequestBytes)+`"}`)
	s.awaitWaiting(t, 1)
	time.Sleep(600 * time.Millisecond)
	release()
	expect.Equal(t, "transcript", expect.Transcript(servertest.Receive(t, stream)), "<we will go>")
}

func TestAnAnswerPastItsEstimateIsClaimedOrRefused(t *testing.T) {
	s := serve(t, server.DefaultMemoryBudget)
	phrase := func(text string) error {
		_, err := s.RPC.Phrase(t.Context(), &caesurav1.PhraseRequest{Config: expect.ProseRequest(0).GetConfig(), Text: text})
		return err
	}
	small, large := expect.RepeatedTags, expect.RepeatedTags+strings.Repeat("<s>a</s>", 200)
	release := s.budget.Fill(t, "spare")
	for _, text := range []string{small, large} {
		expect.Refused(t, phrase(text), codes.ResourceExhausted, "memory budget")
	}
	expect.NoError(t, phrase(expect.ProseRequest(100).GetText()))
	release()
	expect.NoError(t, phrase(small))
	expect.NoError(t, phrase(large))
	s.awaitNoClaims(t)
}

func TestLongListsAreRefusedBeforeTheyAreBuilt(t *testing.T) {
	s := serve(t, server.DefaultMemoryBudget)
	defer s.budget.Fill(t, "messages")() // Building would wait for ever.
	request := &caesurav1.ScoreParsesRequest{Candidates: slices.Repeat([]*caesurav1.Candidate{{}}, admission.MaxCandidates+1)}
	_, want := server.NewService(expect.Engine(t)).ScoreParses(t.Context(), request)
	_, err := s.RPC.ScoreParses(t.Context(), request)
	expect.Refused(t, err, codes.InvalidArgument, status.Convert(want).Message())
	_, reply := s.Fetch(t, "POST /v1/score", protojson.Format(request))
	expect.Contains(t, reply, status.Convert(want).Message())
	_, reply = s.Fetch(t, "POST /v1/phrase", `{"sentences":`+expect.ListOf(admission.MaxBatchSentences+1, "{}")+`}`)
	expect.Contains(t, reply, "sentences: there are 100001")
}
