package rpc_test

import (
	"testing"

	"google.golang.org/grpc/codes"

	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestEachTextIsAcknowledgedOnRequest(t *testing.T) {
	responses, err := servertest.Start(t, server.Options{}).Converse(t, `{"config":{"model":"punctuation","acknowledge_text":true}}`,
		`{"text":"When it rains, we "}`, `{"text":""}`, `{"text":"stay in"}`, `{"flush":{"id":"a"}}`)
	expect.NoError(t, err)
	got := ""
	for _, r := range responses {
		if r.GetReceived() != nil {
			got += " received"
		} else {
			got += " " + expect.Transcript(r)
		}
	}
	expect.Equal(t, "responses", got, " <When it rains,> received received received <we stay in> flushed a")
}

func TestAStreamResumesFromOpenTags(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	responses, err := s.Converse(t, `{"config":{"model":"punctuation","open_tags":"<speak><s>"}}`,
		`{"flush":{}}`, `{"text":"R&amp;D</s>"}`, `{"flush":{}}`, `{"cancel":{}}`, `{"flush":{}}`)
	expect.NoError(t, err)
	expect.Equal(t, "before any text", responses[0].GetFlushed().GetOpenTags(), "<speak><s>")
	expect.Equal(t, "the phrasing", expect.Transcript(responses[1]), "<R&D>")
	expect.Equal(t, "its span", responses[1].GetPhrasing().GetSpan().GetEnd(), 7)
	expect.Equal(t, "after it", responses[2].GetFlushed().GetOpenTags(), "<speak>")
	expect.Equal(t, "after a cancel", responses[4].GetFlushed().GetOpenTags(), "")
	for config, field := range map[string]string{
		`{"open_tags":"<s>"}`: "config.open_tags", `{"format":"FORMAT_SSML","ssml_vendor":"azure"}`: "config.ssml_voice",
	} {
		_, err = s.Converse(t, `{"config":`+config+`}`)
		expect.Refused(t, err, codes.InvalidArgument, field)
	}
}
