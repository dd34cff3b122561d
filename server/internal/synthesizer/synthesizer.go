// Package synthesizer calls the user's voice: an OpenAI-style server, a Wyoming
// server or a command.
package synthesizer

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/wyoming"
)

// maxListBytes bounds a list of voices, and any one Wyoming event.
const maxListBytes = 4 << 20

// Synthesizer is safe for concurrent use.
type Synthesizer interface {
	// Say hands on the audio of a text as it arrives. It stops when ctx ends.
	Say(ctx context.Context, text string, settings Settings, emit func(audio.Block) error) error
	// List asks what it offers.
	List(ctx context.Context) (Offer, error)
	Traits() Traits
	// Close frees idle connections.
	Close()
}

// Traits are what is known of a synthesizer without asking it.
type Traits struct {
	// Name is for messages, and holds no secret.
	Name string
	// Speed says that it takes Settings.Speed.
	Speed bool
	// Voices says that it takes Settings.Voice.
	Voices bool
	// LanguageNames says that a voice may be named by its language alone, as eSpeak's are.
	LanguageNames bool
	// OpenAINames says that it is likely to know OpenAI's voices and models.
	OpenAINames bool
}

// Settings say how to speak. A zero is the synthesizer's default.
type Settings struct {
	Voice, Model string
	// Speaker and Language are the rest of Wyoming's choice of voice.
	Speaker, Language string
	Speed             float64
	// Extra goes into the body of a request to an OpenAI-style server.
	Extra map[string]json.RawMessage
}

// Offer is what a synthesizer lists.
type Offer struct {
	Voices []wyoming.Voice
	Models []string
}

// Refusal is an answer that trying again would not change.
type Refusal struct {
	Reason string
	// ByRequest puts the fault with what the caller chose, such as the voice.
	ByRequest bool
}

func (r *Refusal) Error() string { return r.Reason }

// Open reads a synthesizer's address, and does not yet call it. Only an
// OpenAI-style server is sent the key.
func Open(address, key string) (Synthesizer, error) {
	if line, ok := strings.CutPrefix(address, "command:"); ok {
		return openCommand(line)
	}
	// No error quotes the address, which might hold a password.
	location, err := url.Parse(address)
	switch {
	case err != nil || location.Hostname() == "":
	case location.User != nil:
		return nil, errors.New("the address must hold no password: put the key in CAESURA_SYNTHESIZER_KEY")
	case location.Scheme == "http" || location.Scheme == "https":
		return openOpenAI(location, key), nil
	case (location.Scheme == "wyoming" || location.Scheme == "tcp") && location.Port() != "":
		return wyomingServer{location.Host}, nil
	}
	return nil, errors.New("the address must be http://HOST:PORT/v1, wyoming://HOST:PORT or 'command:PROGRAM ARGUMENTS'")
}

// maxFields bounds the memory of a request's fields, however short they are.
const maxFields = 100

// ReadFields reads a JSON object, for Settings.Extra.
func ReadFields(data []byte) (map[string]json.RawMessage, error) {
	if err := json.Unmarshal(data, &struct{}{}); err != nil {
		if _, otherType := errors.AsType[*json.UnmarshalTypeError](err); otherType {
			return nil, errors.New("it is another kind of value")
		}
		return nil, err
	}
	fields, decoder := map[string]json.RawMessage{}, json.NewDecoder(bytes.NewReader(data))
	for _, _ = decoder.Token(); decoder.More(); { // The JSON is known to be valid.
		token, _ := decoder.Token()
		name, _ := token.(string)
		var value json.RawMessage
		_ = decoder.Decode(&value)
		if fields[name] = value; len(fields) > maxFields {
			return nil, fmt.Errorf("it has more than %d fields", maxFields)
		}
	}
	return fields, nil
}
