package scoreinput

import (
	"cmp"
	"slices"
)

var whisper = &recognizer{
	name: "Whisper", unit: inSeconds, read: readWhisper,
	wrote: func(f fields) bool {
		return f.has("segments", "words", "chunks", "word") || f.has("text") && f.has("start", "timestamp")
	},
	advice: `ask for word timestamps (--word_timestamps True, or return_timestamps="word")`,
}

// whisperEntry is a file, a segment or a word, since a bare list may hold any of them.
type whisperEntry struct {
	entry
	Timestamp [2]*float64
	Segments  []whisperEntry // openai-whisper, faster-whisper, WhisperX
	Words     []whisperEntry // their segments, and OpenAI's API
	Chunks    []whisperEntry // Hugging Face's pipeline
	// DTW marks the "words" of whisper.cpp's server, which are tokens.
	DTW *float64 `json:"t_dtw"`
}

func readWhisper(t *transcript, m message) error {
	var file whisperEntry
	if err := t.decode(m, &file); err != nil {
		return err
	}
	switch {
	case slices.ContainsFunc(file.Segments, func(segment whisperEntry) bool { return len(segment.Words) > 0 }):
		for _, segment := range file.Segments {
			t.addWhisperSegment(segment.Start, segment.Words)
		}
	case len(file.Words) > 0:
		t.addWhisperSegment(file.Start, file.Words)
	case len(file.Chunks) > 0:
		t.addWhisperSegment(nil, file.Chunks)
	case file.Segments == nil && file.Words == nil && file.Chunks == nil:
		t.add("", file.timed())
	default:
		t.segments++
	}
	return nil
}

func (e *whisperEntry) timed() entry {
	return entry{Text: cmp.Or(e.Word, e.Text), Start: cmp.Or(e.Start, e.Timestamp[0]), End: cmp.Or(e.End, e.Timestamp[1])}
}

func (t *transcript) addWhisperSegment(start *float64, words []whisperEntry) {
	for _, w := range words {
		e := w.timed()
		if e.Start == nil && start != nil && *start > t.clock() {
			e.Start = start
		}
		if w.DTW != nil {
			t.addToken(e)
		} else {
			t.add("", e)
		}
	}
	t.segments++
}
