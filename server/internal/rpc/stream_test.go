package rpc_test

import (
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestStreamTranscripts(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	for _, test := range []struct {
		name     string
		requests []string
		want     string
	}{
		{"nothing", nil, ""},
		{"a bad sentence does not end the stream", []string{
			expect.ByPunctuation, `{"sentence":{"id":"a","text":"One."}}`, `{"sentence":{"id":"b"}}`,
			`{"sentence":{"id":"c","text":"x","words":[{"text":"x"}]}}`,
			`{"sentence":{"id":"d","words":[{"text":"x"},{"text":"y","syllables":0}]}}`,
			`{"sentence":{"id":"e","words":[{"text":"x","syllables":-1}]}}`,
			`{"sentence":{"id":"f","words":[{"text":"x","constraint":256}]}}`,
			`{"sentence":{"id":"g","text":"x","parse":"(S x"}}`, `{"sentence":{"id":"h","text":"Two."}}`,
		}, "a<One.>; error b text; error c words; error d words[1].syllables; error e words[0].syllables; " +
			"error f words[0].constraint; error g parse; h<Two.>"},
		{"a sentence leaves running text alone", []string{
			expect.ByPunctuation, `{"text":"we wi"}`, `{"sentence":{"id":"a","text":"Hello."}}`, `{"text":"ll go"}`, `{"flush":{"id":"1"}}`,
		}, "a<Hello.>; <we will go>; flushed 1"},
		{"cancel drops only what is pending", []string{
			expect.ByPunctuation, `{"text":"When it rains, we will all stay in"}`, `{"cancel":{"id":"1"}}`, `{"text":"Never mind"}`,
		}, "<When it rains,>; cancelled 1; <Never mind>"},
		{"flush and cancel with no text", []string{expect.ByPunctuation, `{"flush":{"id":"1"}}`, `{"cancel":{"id":"2"}}`}, "flushed 1; cancelled 2"},
		{"closing acknowledges what is left over", []string{expect.ByPunctuation, `{"text":"Done.  "}`}, "<Done.>; flushed by itself"},
		{"whole sentences", []string{
			`{"config":{"model":"punctuation","whole_sentences":true}}`, `{"text":"When it rains, we will all stay in. So be it."}`,
		}, "<When it rains, we will all stay in.>; <So be it.>"},
		{"lines", []string{
			`{"config":{"model":"punctuation","whole_sentences":true,"lines":true}}`, `{"text":"Yes. No\nmaybe"}`,
		}, "<Yes. No>; <maybe>"},
	} {
		t.Run(test.name, func(t *testing.T) {
			responses, err := s.Converse(t, test.requests...)
			expect.NoError(t, err)
			expect.Equal(t, "transcript", expect.Transcript(responses...), test.want)
		})
	}
}

func TestNoConfigMeansTheDefaultModel(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	const sentence = `{"sentence":{"id":"a","text":"When it rains we stay in."}}`
	implied, err := s.Converse(t, sentence)
	expect.NoError(t, err)
	stated, err := s.Converse(t, `{"config":{"model":"default","language":"en-GB","rate":1}}`, sentence)
	expect.NoError(t, err)
	if len(implied) != 1 || !proto.Equal(implied[0], stated[0]) {
		t.Errorf("got %v, want %v", implied, stated)
	}
}

func TestBadConfigNamesItsField(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	for fields, field := range map[string]string{
		`"language":"fr!"`: "language", `"rate":0`: "rate", `"rate":-1`: "rate", `"rate":"NaN"`: "rate", `"rate":"Infinity"`: "rate",
		`"max_chars":0`: "max_chars", `"max_chars":-5`: "max_chars", `"n_best":0`: "n_best", `"n_best":101`: "n_best",
		`"syllable_threshold":0`: "syllable_threshold", `"span_unit":9`: "span_unit", `"format":9`: "format",
		`"live":{},"whole_sentences":true`: "live", `"live":{"lookahead_words":0}`: "live.lookahead_words",
		`"live":{"lookahead_words":33}`: "live.lookahead_words", `"live":{"min_chunk_words":-1}`: "live.min_chunk_words",
		`"live":{"first_chunk_words":65}`: "live.first_chunk_words", `"live":{"idle_flush_ms":0}`: "live.idle_flush_ms",
		`"live":{"idle_flush_ms":-1}`: "live.idle_flush_ms",
	} {
		_, err := s.Converse(t, `{"config":{"model":"punctuation",`+fields+`}}`)
		expect.Refused(t, err, codes.InvalidArgument, "config."+field+": ")
		expect.Equal(t, "details of "+fields, len(status.Convert(err).Details()), 1)
	}
	_, err := s.Converse(t, `{"config":{"model":"nobody"}}`)
	expect.Refused(t, err, codes.InvalidArgument, "config.model: ")
}

func TestMessagesOutOfPlaceEndTheCall(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	responses, err := s.Converse(t, expect.ByPunctuation, `{"sentence":{"id":"a","text":"One."}}`, expect.ByPunctuation)
	expect.Refused(t, err, codes.InvalidArgument, "config: ")
	expect.Equal(t, "answered first", expect.Transcript(responses...), "a<One.>")
	_, err = s.Converse(t, expect.ByPunctuation, `{}`)
	expect.Refused(t, err, codes.InvalidArgument, "request: ")
}

func TestNBestIsForSentencesAndNotLiveText(t *testing.T) {
	responses, err := servertest.Start(t, server.Options{}).Converse(t,
		`{"config":{"n_best":3}}`, `{"sentence":{"text":"When it rains we all stay in."}}`, `{"text":"live"}`)
	expect.Refused(t, err, codes.InvalidArgument, "config.n_best: ")
	if len(responses) != 1 || len(responses[0].GetPhrasing().GetAlternatives()) != 3 {
		t.Fatalf("want one answer with three alternatives, got %v", responses)
	}
}

func TestFaultInRunningTextComesAfterItsAnswers(t *testing.T) {
	responses, err := servertest.Start(t, server.Options{}).Converse(t, expect.ByPunctuation,
		`{"text":"When it rains, we will all stay in `+strings.Repeat("x", 1<<20)+` "}`)
	expect.Refused(t, err, codes.InvalidArgument, "text: ")
	expect.Equal(t, "answered first", expect.Transcript(responses...), "<When it rains,>")
}

func TestIdleFlush(t *testing.T) {
	stream := servertest.Start(t, server.Options{}).Open(t, `{"config":{"model":"punctuation","live":{"idle_flush_ms":10}}}`)
	for _, text := range []string{"first turn", "second turn"} {
		expect.NoError(t, stream.Send(expect.TextRequest(text)))
		expect.Equal(t, "transcript", expect.Transcript(servertest.Receive(t, stream), servertest.Receive(t, stream)), "<"+text+">; flushed by itself")
	}
	expect.NoError(t, stream.CloseSend())
	rest, err := servertest.ReceiveAll(stream)
	expect.NoError(t, err)
	expect.Equal(t, "after the last flush", expect.Transcript(rest...), "")
}

func TestTextWithNoWordsIsBounded(t *testing.T) {
	stream := servertest.Start(t, server.Options{}).Open(t, expect.ByPunctuation)
	spaces := expect.TextRequest(strings.Repeat(" ", 1<<20))
	for range 16 + 1 {
		_ = stream.Send(spaces) // Recv has the error.
	}
	_, err := stream.Recv()
	expect.Refused(t, err, codes.InvalidArgument, "flush or cancel sooner")
}
