package httpserver

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/internal/speech"
	"github.com/caesura-tts/caesura/server/internal/synthesizer"
)

type listedVoice struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Language string `json:"language,omitempty"`
}

type listedModel struct {
	ID      string `json:"id"`
	Object  string `json:"object"`
	Created int    `json:"created"`
	OwnedBy string `json:"owned_by"`
}

// serveList needs no token, since Open WebUI sends none for its lists.
func (c Config) serveList(method string, list func(context.Context) any) http.Handler {
	intercepted := c.Guards.Tokenless(guard.SpeechService, method)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		err := intercepted(peer.NewContext(r.Context(), peerOf(r)), func(ctx context.Context) error {
			writeJSON(w, http.StatusOK, list(ctx))
			return nil
		})
		if err != nil {
			writeError(w, r, err)
		}
	})
}

// offer is empty while the synthesizer is down. Speaking says why.
func (c Config) offer(ctx context.Context) (offer synthesizer.Offer) {
	if c.Speech != nil {
		offer, _ = c.Speech.Offer(ctx)
	}
	return offer
}

func (c Config) voices(ctx context.Context) any {
	voices := []listedVoice{}
	for _, voice := range c.offer(ctx).Voices {
		listed := listedVoice{ID: voice.Name, Name: voice.Name}
		if len(voice.Languages) == 1 {
			listed.Language = speech.Tag(voice.Languages[0])
		}
		if voice.Installed {
			voices = append(voices, listed)
		}
	}
	return map[string]any{"synthesizer": c.Speech != nil, "voices": voices}
}

func (c Config) speechModels(ctx context.Context) []listedModel {
	names, models := c.offer(ctx).Models, []listedModel{}
	if len(names) == 0 && c.Speech != nil {
		names = []string{"tts-1"}
	}
	for _, name := range names {
		models = append(models, listedModel{ID: name, Object: "model", OwnedBy: "synthesizer"})
	}
	return models
}

// models has Open WebUI's name for the list, and OpenAI's.
func (c Config) models(ctx context.Context) any {
	models := c.speechModels(ctx)
	return map[string]any{"models": models, "object": "list", "data": models}
}

// answerModels adds OpenAI's list to our own, which has the same route.
func (c Config) answerModels(ctx context.Context, x *exchange) error {
	if c.Speech == nil {
		return c.answerJSON("ListModels")(ctx, x)
	}
	ours, err := c.Service.ListModels(ctx, &caesurav1.ListModelsRequest{})
	if err != nil {
		return err
	}
	text, err := jsonAnswers.Marshal(ours)
	if err != nil {
		return err
	}
	theirs, _ := json.Marshal(c.speechModels(ctx)) // It holds only strings and numbers.
	return x.write(fmt.Appendf(text[:bytes.LastIndexByte(text, '}')], `,"object":"list","data":%s}`, theirs))
}

// openAIFault is OpenAI's form of error.
type openAIFault struct {
	Message string  `json:"message"`
	Type    string  `json:"type"`
	Param   *string `json:"param"`
	Code    *string `json:"code"`
}

var openAICodes = map[int]*string{
	http.StatusUnauthorized:          new("invalid_api_key"),
	http.StatusNotFound:              new("no_synthesizer"),
	http.StatusRequestEntityTooLarge: new("request_too_large"),
	http.StatusTooManyRequests:       new("rate_limit_exceeded"),
	http.StatusBadGateway:            new("synthesizer_failed"),
	http.StatusGatewayTimeout:        new("synthesizer_timeout"),
}

func openAIError(err error) (code int, fault openAIFault) {
	described := status.Convert(err)
	code, fault = httpStatus(err), openAIFault{Message: described.Message(), Type: "invalid_request_error"}
	if _, upstream := errors.AsType[*speaking.SynthesizerError](err); upstream && described.Code() == codes.Unavailable {
		code = http.StatusBadGateway
	} else if errors.Is(err, speaking.ErrNoSynthesizer) {
		code = http.StatusNotFound
	}
	if fault.Code = openAICodes[code]; code >= http.StatusInternalServerError {
		fault.Type = "server_error"
	}
	for _, detail := range described.Details() {
		if bad, ok := detail.(*errdetails.BadRequest); ok && len(bad.GetFieldViolations()) > 0 {
			field := bad.GetFieldViolations()[0].GetField()
			fault.Param = new(cmp.Or(map[string]string{"text": "input"}[field], field))
		}
	}
	return code, fault
}
