package train

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/decode"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/text/inputfile"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// readSources fills the training, and lists in the model what it learns from.
func (p *plan) readSources(job Job) error {
	learned := slices.Concat(job.Corpora, job.Treebanks, job.Lexicons)
	if len(learned) == 0 {
		return errors.New("nothing to learn from: name a corpus, a treebank or a lexicon")
	}
	if err := checkCredits(job.Credits, learned); err != nil {
		return err
	}
	record := func(path string, sum []byte) error {
		name := filepath.Base(path)
		credit := cmp.Or(job.Credits[path], job.Credits[name])
		p.model.Sources = append(p.model.Sources, &modelv1.Source{Name: name, Credit: credit, Sha256: sum})
		return nil
	}
	var err error
	if p.training.Corpora, err = p.readCorpora(job.Corpora, record); err != nil {
		return err
	}
	if p.training.Treebanks, err = readFiles(job.Treebanks, record); err != nil {
		return err
	}
	if p.training.Lexicon, err = readFiles(job.Lexicons, record); err != nil {
		return err
	}
	if p.heldOut, err = p.readCorpora(job.HeldOut, p.checkUnseen); err != nil {
		return err
	}
	p.training.HeldOutTreebanks, err = readFiles(job.HeldOutTreebanks, p.checkUnseen)
	return err
}

func checkCredits(credits map[string]string, paths []string) error {
	for _, key := range slices.Sorted(maps.Keys(credits)) {
		if !slices.ContainsFunc(paths, func(path string) bool { return key == path || key == filepath.Base(path) }) {
			return fmt.Errorf("there is a credit for %q, which is not among the files to learn from", key)
		}
	}
	return nil
}

func (p *plan) checkUnseen(path string, sum []byte) error {
	for _, source := range p.model.GetSources() {
		if bytes.Equal(source.GetSha256(), sum) {
			return fmt.Errorf("%s is not held out: the model learns from the same data, as %s", path, source.GetName())
		}
	}
	return nil
}

// visitor is told the checksum of each file that is read.
type visitor func(path string, sum []byte) error

func (p *plan) readCorpora(paths []string, visit visitor) ([]*corpus.Corpus, error) {
	var corpora []*corpus.Corpus
	for _, path := range paths {
		c, err := corpus.OpenIn(p.training.Language.Code, path)
		if err != nil {
			return nil, err
		}
		if !hasLabels(c) {
			return nil, fmt.Errorf("%s: no break is labelled inside any sentence: "+
				"mark breaks with | and ||, or label them minor, major or pause", path)
		}
		if err := visit(path, c.SHA256); err != nil {
			return nil, err
		}
		corpora = append(corpora, c)
	}
	return corpora, nil
}

// hasLabels also counts accents and a teacher's probabilities.
func hasLabels(c *corpus.Corpus) bool {
	for _, s := range c.Sentences {
		if s.Annotations != nil {
			return true
		}
		for _, w := range s.Words[:len(s.Words)-1] {
			if w.Break != corpus.Unknown && w.Break != corpus.None || w.SevenLevelIndex > 1 {
				return true
			}
		}
	}
	return false
}

func readFiles(paths []string, visit visitor) ([]learning.File, error) {
	var files []learning.File
	for _, path := range paths {
		data, err := inputfile.Read(path, inputfile.MaxTextBytes)
		if err != nil {
			return nil, err
		}
		if len(bytes.TrimSpace(data)) == 0 {
			return nil, fmt.Errorf("%s: the file is empty", path)
		}
		text, err := decode.Bytes(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		sum := sha256.Sum256(data)
		if err := visit(path, sum[:]); err != nil {
			return nil, err
		}
		files = append(files, learning.File{Name: filepath.Base(path), Text: text})
	}
	return files, nil
}
