package scoreinput

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

var assemblyAI = &recognizer{
	name: "AssemblyAI", unit: inMilliseconds, read: readAssemblyAI,
	wrote: func(f fields) bool {
		return f.has("audio_url", "acoustic_model", "audio_duration_ms", "turn_order") ||
			f.has("audio_duration") && f.has("sentences", "paragraphs") || isAssemblyWord(f) || isAssemblyWord(firstWord(f))
	},
	advice: "keep a completed transcript's words, or a live session's ended turns",
}

// isAssemblyWord knows a word that was saved without its transcript. Some kinds of
// Whisper write the same fields, but no word of theirs lasts so many whole seconds.
func isAssemblyWord(f fields) bool {
	var start, end int64
	return f.has("text") && f.has("confidence") &&
		json.Unmarshal(f["start"], &start) == nil && json.Unmarshal(f["end"], &end) == nil && end-start > mostUsualSeconds
}

func firstWord(f fields) fields {
	var words [1]fields
	if json.Unmarshal(f["words"], &words) != nil {
		return nil
	}
	return words[0]
}

// assemblyEntry is a word, or an utterance, sentence or paragraph of words.
type assemblyEntry struct {
	entry
	// Channel is a string by the API's reference, and a number is taken too.
	Channel json.RawMessage
	Words   []assemblyEntry
}

// readAssemblyAI reads a transcript, its sentences or paragraphs, or a message of a
// live session.
func readAssemblyAI(t *transcript, m message) error {
	var file struct {
		assemblyEntry
		Status, Error                     string
		Utterances, Sentences, Paragraphs []assemblyEntry
		TurnOrder                         *int `json:"turn_order"`
		EndOfTurn                         bool `json:"end_of_turn"`
	}
	if err := t.decode(m, &file); err != nil {
		return err
	}
	if file.Status != "" && file.Status != "completed" {
		return fmt.Errorf("AssemblyAI's transcript has the status %.200q, not \"completed\"", strings.TrimSuffix(file.Status+": "+file.Error, ": "))
	}
	if file.TurnOrder != nil {
		if !file.EndOfTurn || len(file.Words) == 0 {
			return nil
		}
		t.startTurn(*file.TurnOrder)
	}
	segments := slices.Concat(file.Utterances, file.Sentences, file.Paragraphs)
	switch {
	case len(segments) > 0 && len(segments[0].Words) > 0:
	case len(file.Words) > 0:
		segments = []assemblyEntry{file.assemblyEntry}
	default:
		if file.Start != nil {
			t.add(file.channel(), file.entry)
		}
		return nil
	}
	for _, segment := range segments {
		for _, w := range segment.Words {
			t.add(w.channel(), w.entry)
		}
		t.segments++
	}
	return nil
}

func (e *assemblyEntry) channel() string {
	return strings.TrimPrefix(strings.Trim(string(e.Channel), `"`), "null")
}

// startTurn takes back the last segment if its turn comes again, as one does once
// it is punctuated.
func (t *transcript) startTurn(order int) {
	if t.lastTurn != nil && *t.lastTurn == order {
		t.segments--
		for len(t.words) > 0 && t.words[len(t.words)-1].segment == t.segments {
			t.words = t.words[:len(t.words)-1]
		}
	}
	t.lastTurn = &order
}
