package pacing

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/caesura-tts/caesura/engine"
)

func fixtures[Case any](t *testing.T, name string) (cases []Case) {
	t.Helper()
	data, err := os.ReadFile("../../../client/testdata/pacing/" + name)
	if err == nil {
		err = json.Unmarshal(data, &cases)
	}
	if err != nil || len(cases) == 0 {
		t.Fatalf("%s has %d cases: %v", name, len(cases), err)
	}
	return cases
}

func TestPrompts(t *testing.T) {
	for _, c := range fixtures[struct {
		Name, Prompt string
		Phrases      []struct {
			Text, Break string
			LastWord    string `json:"last_word"`
			Glued       bool
		}
	}](t, "prompts.json") {
		var phrasing engine.Phrasing
		for _, phrase := range c.Phrases {
			word := engine.Word{Text: phrase.LastWord, TaggedText: phrase.Text, Glued: phrase.Glued, Break: engine.MajorBreak}
			if phrase.Break == "sentence" {
				word.Break = engine.SentenceBreak
			}
			phrasing.Words = append(phrasing.Words, word)
		}
		if chunks := Chunks(phrasing, false); len(chunks) != 1 || chunks[0].Prompt() != c.Prompt {
			t.Errorf("%s: got %+v, want %q", c.Name, chunks, c.Prompt)
		}
	}
}

func TestJoinedChunksKeepOnlyTheLastComma(t *testing.T) {
	chunks := Chunks(engine.Phrasing{Span: engine.Span{End: 20}, Words: []engine.Word{
		{Text: "We", Span: engine.Span{End: 2}, Break: engine.MajorBreak},
		{Text: "sail—", Span: engine.Span{End: 10}, Break: engine.MajorBreak, Glued: true},
		{Text: "soon", Span: engine.Span{End: 14}, Break: engine.MajorBreak, PauseMS: 90},
		{Text: "now.", Span: engine.Span{End: 19}, Break: engine.SentenceBreak},
	}}, true)
	joined := Join(chunks[:3])
	if joined.Prompt() != "We sail—soon," || joined.Last.PauseMS != 90 || joined.Span.End != 14 || chunks[3].Span != (engine.Span{Start: 14, End: 20}) {
		t.Errorf("got %+v, then %+v", joined, chunks[3])
	}
}

func TestAsNeeded(t *testing.T) {
	ms := func(n int) time.Duration { return time.Duration(n) * time.Millisecond }
	for _, c := range fixtures[struct {
		Name    string
		Pending []struct {
			Chars  int
			Closes bool
		}
		AheadMS   int  `json:"ahead_ms"`
		MSPerChar *int `json:"ms_per_char"`
		Take      int
		WaitMS    int `json:"wait_ms"`
	}](t, "schedule.json") {
		var pending []Chunk
		for _, chunk := range c.Pending {
			pending = append(pending, Chunk{Text: strings.Repeat("é", chunk.Chars), Last: engine.Word{PauseRequested: chunk.Closes}})
		}
		var cost Cost
		if c.MSPerChar != nil {
			cost.Add(Chunk{Text: "é"}, ms(*c.MSPerChar))
		}
		if take, wait := AsNeeded(pending, ms(c.AheadMS), cost); take != c.Take || wait != ms(c.WaitMS) {
			t.Errorf("%s: take %d and wait %v, want %d and %d ms", c.Name, take, wait, c.Take, c.WaitMS)
		}
	}
}

type audioCase struct {
	Name           string
	Rate, Channels int
	StepBytes      int `json:"step_bytes"`
	Drain          bool
	Chunks         []struct {
		Audio   [][2]int
		PauseMS int `json:"pause_ms"`
	}
	TotalMS float64 `json:"total_ms"`
	Sounds  [][3]float64
}

// pace works in mono, to which the readers of audio mix every voice.
func (c audioCase) pace() (paced []int16) {
	pacer := NewPacer(c.Rate)
	play := func(sound Sound) { paced = slices.Concat(paced, make([]int16, sound.Silence), sound.Samples) }
	for _, chunk := range c.Chunks {
		var samples []int16
		for _, part := range chunk.Audio {
			for i := range c.Rate * part[0] / 1000 {
				samples = append(samples, int16(part[1]*(1-i/20%2*2)))
			}
		}
		play(Sound{Silence: pacer.Pause()})
		if c.StepBytes > 0 {
			for step := range slices.Chunk(samples, c.StepBytes/2/c.Channels) {
				play(pacer.Feed(step))
			}
			samples = nil
		}
		play(pacer.Finish(samples, chunk.PauseMS))
	}
	if c.Drain {
		play(Sound{Silence: pacer.Drain()})
	}
	return paced
}

func TestAudio(t *testing.T) {
	for _, c := range fixtures[audioCase](t, "audio.json") {
		paced, sounding := c.pace(), false
		ms := func(samples int) float64 { return float64(samples) * 1000 / float64(c.Rate) }
		var sounds [][3]float64
		for i, sample := range paced {
			size := math.Abs(float64(sample))
			if size >= 300 && !sounding {
				sounds = append(sounds, [3]float64{ms(i)})
			}
			if sounding = size >= 300; sounding {
				last := &sounds[len(sounds)-1]
				last[1], last[2] = ms(i+1), max(last[2], size)
			}
		}
		near := func(a, b [3]float64) bool {
			return math.Abs(a[0]-b[0]) <= 2 && math.Abs(a[1]-b[1]) <= 2 && math.Abs(a[2]/b[2]-1) <= 0.01
		}
		if math.Abs(ms(len(paced))-c.TotalMS) > 2 || !slices.EqualFunc(sounds, c.Sounds, near) {
			t.Errorf("%s: %v ms with %v, want %v ms with %v", c.Name, ms(len(paced)), sounds, c.TotalMS, c.Sounds)
		}
	}
}

func TestEndlessSilenceIsNotKept(t *testing.T) {
	pacer := NewPacer(8000)
	for range 100 {
		pacer.Feed(make([]int16, 8001))
	}
	if len(pacer.held) > 8000*longestQuietMS/1000 {
		t.Errorf("it holds %d samples", len(pacer.held))
	}
}
