package synthesizer

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/wyoming"
)

const (
	maxComplaintBytes = 16 << 10
	idleConnections   = 64
)

type openAIServer struct {
	base   url.URL
	key    string
	client *http.Client
}

func openOpenAI(location *url.URL, key string) *openAIServer {
	base := *location
	base.Path = cmp.Or(strings.TrimSuffix(strings.TrimRight(base.Path, "/"), "/audio/speech"), "/v1")
	return &openAIServer{base: base, key: key, client: &http.Client{
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, MaxIdleConnsPerHost: idleConnections, IdleConnTimeout: time.Minute},
		// The text and the key go only where the operator said.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

func (o *openAIServer) Traits() Traits {
	return Traits{Name: o.base.Scheme + "://" + o.base.Host + o.base.Path, Speed: true, Voices: true, OpenAINames: true}
}

func (o *openAIServer) Close() { o.client.CloseIdleConnections() }

func (o *openAIServer) Say(ctx context.Context, text string, settings Settings, emit func(audio.Block) error) error {
	fields := map[string]any{"model": cmp.Or(settings.Model, "tts-1"), "voice": cmp.Or(settings.Voice, "alloy")}
	for name, value := range settings.Extra {
		fields[name] = value
	}
	if settings.Speed != 0 {
		fields["speed"] = settings.Speed
	}
	// Servers' "pcm" comes at rates that they do not tell.
	fields["input"], fields["response_format"] = text, "wav"
	delete(fields, "stream_format")
	body, err := json.Marshal(fields)
	if err != nil {
		return &Refusal{Reason: err.Error(), ByRequest: true}
	}
	answer, err := o.call(ctx, http.MethodPost, "audio/speech", body)
	if err != nil {
		return err
	}
	defer answer.Close()
	return audio.ReadWAV(answer, emit)
}

func (o *openAIServer) call(ctx context.Context, method, path string, body []byte) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, method, o.base.JoinPath(path).String(), bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	if o.key != "" {
		request.Header.Set("Authorization", "Bearer "+o.key)
	}
	response, err := o.client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return nil, failure.Err // The rest quotes the address, whose query may be secret.
	} else if err != nil {
		return nil, err
	}
	if response.StatusCode == http.StatusOK {
		return response.Body, nil
	}
	defer response.Body.Close()
	return nil, o.complaint(response)
}

func (o *openAIServer) complaint(response *http.Response) error {
	code := response.StatusCode
	reason := fmt.Sprintf("it answered %d %s", code, http.StatusText(code))
	if code == http.StatusUnauthorized || code == http.StatusForbidden {
		// Such an answer often quotes part of the key.
		return &Refusal{Reason: reason + ": check CAESURA_SYNTHESIZER_KEY"}
	}
	body, _ := io.ReadAll(io.LimitReader(response.Body, maxComplaintBytes)) // The status is enough.
	if said := messageIn(body); said != "" {
		if o.key != "" {
			said = strings.ReplaceAll(said, o.key, "[key]")
		}
		reason += fmt.Sprintf(": %.300s", said)
	}
	if code >= 500 || code == http.StatusRequestTimeout || code == http.StatusTooManyRequests {
		return errors.New(reason)
	}
	return &Refusal{Reason: reason, ByRequest: code == http.StatusBadRequest || code == http.StatusUnprocessableEntity}
}

// messageIn finds the message in OpenAI's errors and in FastAPI's.
func messageIn(body []byte) string {
	var value any
	for _ = json.Unmarshal(body, &value); ; {
		switch found := value.(type) {
		case string:
			return found
		case map[string]any:
			value = nil
			for _, name := range []string{"error", "detail", "message"} {
				if inner, ok := found[name]; ok {
					value = inner
				}
			}
		default:
			return strings.Join(strings.Fields(string(body)), " ")
		}
	}
}

// listed is an entry of a list, which servers give as a string or an object.
type listed struct{ ID, Name, Language string }

func (l *listed) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, &l.ID) == nil {
		return nil
	}
	type object listed
	_ = json.Unmarshal(data, (*object)(l)) // A field of another type is left empty.
	return nil
}

// List tolerates a server with no lists, since OpenAI's own has none of voices.
func (o *openAIServer) List(ctx context.Context) (offer Offer, err error) {
	voices, err := o.list(ctx, "audio/voices")
	if err != nil {
		return offer, err
	}
	for _, entry := range voices {
		voice := wyoming.Voice{Artifact: wyoming.Artifact{Name: cmp.Or(entry.ID, entry.Name), Description: entry.Name, Installed: true}}
		if entry.Language != "" {
			voice.Languages = []string{entry.Language}
		}
		offer.Voices = append(offer.Voices, voice)
	}
	models, _ := o.list(ctx, "audio/models") // The voices are worth having without them.
	if len(models) == 0 {
		models, _ = o.list(ctx, "models")
	}
	for _, entry := range models {
		offer.Models = append(offer.Models, cmp.Or(entry.ID, entry.Name))
	}
	return offer, nil
}

func (o *openAIServer) list(ctx context.Context, path string) (entries []listed, err error) {
	answer, err := o.call(ctx, http.MethodGet, path, nil)
	if _, refused := errors.AsType[*Refusal](err); refused {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer answer.Close()
	body, err := io.ReadAll(io.LimitReader(answer, maxListBytes))
	var lists struct{ Voices, Models, Data []listed }
	if json.Unmarshal(body, &lists) != nil {
		_ = json.Unmarshal(body, &lists.Data) // Anything else lists nothing.
	}
	for _, list := range [][]listed{lists.Voices, lists.Data, lists.Models} {
		for _, entry := range list {
			if entry.ID != "" || entry.Name != "" {
				entries = append(entries, entry)
			}
		}
		if len(entries) > 0 {
			break
		}
	}
	return entries, err
}
