package scoreinput

import (
	"fmt"
	"io"
	"strings"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

const maxFileBytes = 256 << 20

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func readAll(name string, text io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(text, maxFileBytes+1))
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	if len(data) > maxFileBytes {
		return "", fmt.Errorf("%s is larger than the limit of %d MiB", name, maxFileBytes>>20)
	}
	return string(data), nil
}

// ReadCoNLLU makes a candidate of each sentence of a file.
func ReadCoNLLU(name string, text io.Reader) ([]*caesurav1.Candidate, error) {
	all, err := readAll(name, text)
	if err != nil {
		return nil, err
	}
	var candidates []*caesurav1.Candidate
	var sentence strings.Builder
	for line := range strings.Lines(lineEnds.Replace(all) + "\n\n") {
		switch {
		case strings.HasPrefix(line, "#"):
		case strings.TrimSpace(line) != "":
			sentence.WriteString(line)
		case sentence.Len() > 0:
			candidates = append(candidates, &caesurav1.Candidate{Conllu: new(sentence.String())})
			sentence.Reset()
		}
	}
	if len(candidates) == 0 {
		return nil, fmt.Errorf("%s has no sentence", name)
	}
	return candidates, nil
}
