package scoreinput

import (
	"encoding/json"
	"strconv"
)

var deepgram = &recognizer{
	name: "Deepgram", unit: inSeconds, read: readDeepgram,
	wrote: func(f fields) bool {
		return f.holds("channel", '{') || f.has("turn_index") || hasChannels(f["results"])
	},
	advice: "keep the whole response, or a live session's final results",
}

func hasChannels(results json.RawMessage) bool {
	var f fields
	return json.Unmarshal(results, &f) == nil && f.has("channels")
}

type deepgramChannel struct {
	Alternatives []struct{ Words []entry }
}

func (c deepgramChannel) best() []entry {
	if len(c.Alternatives) == 0 {
		return nil
	}
	return c.Alternatives[0].Words
}

// readDeepgram reads the response for a recording, or a message of a live session.
func readDeepgram(t *transcript, m message) error {
	var response struct {
		Results struct {
			Channels   []deepgramChannel
			Utterances []struct {
				Channel int
				Words   []entry
			}
		}
		IsFinal bool `json:"is_final"`
		Event   string
	}
	if err := t.decode(m, &response); err != nil {
		return err
	}
	if response.IsFinal || response.Event == "EndOfTurn" {
		return readDeepgramLive(t, m)
	}
	for _, u := range response.Results.Utterances {
		t.addSegment(strconv.Itoa(u.Channel), u.Words)
	}
	if len(response.Results.Utterances) == 0 {
		for number, channel := range response.Results.Channels {
			t.addSegment(strconv.Itoa(number), channel.best())
		}
	}
	return nil
}

// readDeepgramLive takes a final result, or the end of a turn of Flux. Other
// messages repeat their words, or have a "channel" of another type.
func readDeepgramLive(t *transcript, m message) error {
	var result struct {
		Channel      deepgramChannel
		ChannelIndex [1]int `json:"channel_index"`
		Words        []entry
	}
	if err := t.decode(m, &result); err != nil {
		return err
	}
	if words := append(result.Words, result.Channel.best()...); len(words) > 0 {
		t.addSegment(strconv.Itoa(result.ChannelIndex[0]), words)
	}
	return nil
}
