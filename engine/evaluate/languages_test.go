package evaluate_test

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/internal/lang/languages"
	"github.com/caesura-tts/caesura/engine/internal/prosody"
)

// plainText reads some of a language's text in the data folder.
func plainText(code string) (string, error) {
	const enough = 200_000
	name := filepath.Join("languages", "text", code+".txt.gz")
	if code == "en" {
		name = filepath.Join("text", "en-news.txt")
	}
	file, err := os.Open(filepath.Join(*dataFolder, name))
	if err != nil {
		return "", err
	}
	defer file.Close()
	var reader io.Reader = file
	if code != "en" {
		if reader, err = gzip.NewReader(file); err != nil {
			return "", err
		}
	}
	data, err := io.ReadAll(io.LimitReader(reader, enough))
	return string(data[:strings.LastIndexByte(string(data), '\n')+1]), err
}

// BenchmarkLanguages compares speeds by spoken length, since words differ in it.
func BenchmarkLanguages(b *testing.B) {
	if *dataFolder == "" {
		b.Skip("no data folder: give -data")
	}
	e, err := engine.New()
	if err != nil {
		b.Fatal(err)
	}
	for _, language := range languages.All {
		b.Run(language.Code, func(b *testing.B) {
			text, err := plainText(language.Code)
			if err != nil {
				b.Fatal(err)
			}
			phraser, err := e.Phraser(engine.Config{Language: language.Code})
			if err != nil {
				b.Fatal(err)
			}
			var phrasings []engine.Phrasing
			for b.Loop() {
				if phrasings, err = phraser.Text(b.Context(), text); err != nil {
					b.Fatal(err)
				}
			}
			syllables, words := 0, 0
			for _, p := range phrasings {
				for _, word := range p.Words {
					syllables, words = syllables+language.Syllables(prosody.NewWord(language, word.Text).Lower), words+1
				}
			}
			b.ReportMetric(float64(syllables*b.N)/b.Elapsed().Seconds(), "syllables/s")
			b.ReportMetric(float64(syllables)/float64(words), "syllables/word")
		})
	}
}
