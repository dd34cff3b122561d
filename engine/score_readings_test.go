package engine_test

import (
	"bytes"
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/internal/syntax/penn"
)

// spokenReading is a line of testdata/readings.txt.
type spokenReading struct {
	parse   string
	indices []int
}

func readSpoken(t *testing.T, line string) spokenReading {
	t.Helper()
	tree, err := penn.Parse(line)
	if err != nil {
		t.Fatal(err)
	}
	var r spokenReading
	for _, word := range tree.Texts() {
		if index, err := strconv.Atoi(word); err == nil {
			r.indices[len(r.indices)-1] = index
			line = strings.Replace(line, " "+word+" ", " ", 1)
		} else {
			r.indices = append(r.indices, 1)
		}
	}
	r.parse, r.indices[len(r.indices)-1] = line, 6
	return r
}

// fit gives the breaks of a reading to a rival that has one word more or fewer
// at its end, as "would he" has beside "Woody".
func (r spokenReading) fit(words int) []int {
	indices := append(append([]int{}, r.indices[:len(r.indices)-1]...), 1)[:words-1]
	return append(indices, 6)
}

func asPauses(indices []int) []float64 {
	pauses := make([]float64, len(indices))
	for i, index := range indices {
		pauses[i] = []float64{0, 0, 40, 140, 320, 600, 700}[index]
	}
	return pauses
}

func TestDefaultScorerPicksTheSpokenReading(t *testing.T) {
	text, err := os.ReadFile("testdata/readings.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range strings.Split(strings.TrimSpace(string(text)), "\n\n")[1:] {
		var readings []spokenReading
		for _, line := range strings.Split(block, "\n")[1:] {
			readings = append(readings, readSpoken(t, line))
		}
		for spoken, r := range readings {
			var byIndex, byPause engine.ScoreRequest
			for _, rival := range readings {
				indices := r.fit(len(rival.indices))
				byIndex.Candidates = append(byIndex.Candidates, engine.Candidate{Parse: rival.parse, Heard: engine.Heard{BreakIndices: indices}})
				byPause.Candidates = append(byPause.Candidates, engine.Candidate{Parse: rival.parse, Heard: engine.Heard{PausesMS: asPauses(indices)}})
			}
			for _, request := range []engine.ScoreRequest{byIndex, byPause} {
				ranking := mustScore(t, request)
				if ranking.Best != spoken || ranking.Tied != nil {
					t.Errorf("%v for %s picks %s", request.Candidates[spoken].Heard, r.parse, readings[ranking.Best].parse)
				}
			}
		}
	}
}

// The pairs are model-labelled, one for each of the 1992 paper's seven kinds.
// No scorer was trained or tuned on them.
func TestAmbiguousPairs(t *testing.T) {
	lines, err := os.ReadFile("testdata/ambiguous-pairs.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	right := map[string]int{}
	for line := range bytes.Lines(lines) {
		var pair struct {
			Readings [2]struct {
				Parse   string
				Indices []int `json:"break_indices"`
			}
		}
		if err := json.Unmarshal(line, &pair); err != nil {
			t.Fatal(err)
		}
		for spoken, reading := range pair.Readings {
			for _, model := range scorerNames {
				ranking := mustScore(t, engine.ScoreRequest{
					Model: model, Heard: engine.Heard{BreakIndices: reading.Indices},
					Candidates: []engine.Candidate{{Parse: pair.Readings[0].Parse}, {Parse: pair.Readings[1].Parse}},
				})
				if ranking.Best == spoken && ranking.Tied == nil {
					right[model]++
				}
			}
		}
	}
	floors := map[string]int{"default": 13, "veilleux-ostendorf": 14, "ostendorf-veilleux": 13, "gee-grosjean": 10}
	for _, model := range scorerNames {
		if floor, ok := floors[model]; !ok || right[model] < floor {
			t.Errorf("%s picks %d of the 14 spoken readings, and its floor is %d", model, right[model], floor)
		}
	}
}
