package rpc_test

import (
	"strings"
	"testing"

	"google.golang.org/grpc/codes"

	"github.com/caesura-tts/caesura/server"
	"github.com/caesura-tts/caesura/server/internal/expect"
	"github.com/caesura-tts/caesura/server/internal/servertest"
)

func TestVendorsOptionsReachTheRenderer(t *testing.T) {
	s := servertest.Start(t, server.Options{})
	phrase := func(options, text string) (string, error) {
		response, err := s.Phrase(t, `{"config":{"model":"punctuation","format":"FORMAT_SSML",`+options+`},"text":"`+text+`"}`)
		return response.GetRendered(), err
	}
	rendered, err := phrase(`"ssml_vendor":"polly","ssml_fit":true`, strings.Repeat("When it rains, we stay in. ", 200))
	expect.NoError(t, err)
	expect.Equal(t, "documents after the first", strings.Count(rendered, "</speak>\n<speak>"), 1)
	rendered, err = phrase(`"ssml_vendor":"elevenlabs","ssml_vendor_model":"eleven_flash_v2_5"`, "Go [now](/nˈaʊ/).")
	expect.NoError(t, err)
	expect.Equal(t, "without phonemes", rendered, "Go now.")
	for option, field := range map[string]string{`"ssml_fit":true`: "config.ssml_fit", `"ssml_vendor_model":"m"`: "config.ssml_vendor_model"} {
		_, err = phrase(option, "Go.")
		expect.Refused(t, err, codes.InvalidArgument, field)
	}
}
