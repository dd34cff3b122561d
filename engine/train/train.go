// Package train makes model files from corpora, treebanks and lexicons.
package train

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/caesura-tts/caesura/engine/corpus"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// Job says what to train, from which files, and where to put it. The same job
// on the same files gives the same bytes.
type Job struct {
	// Method is an ID from Methods. It defaults to that of From, or "default".
	Method string
	// Language defaults to that of From, or "en".
	Language string
	// Out is the model file to write.
	Out string
	// Name is what requests call the model. It defaults to the name of Out
	// without its extension.
	Name string
	// From is a model to adapt: the name of a shipped one, or a file.
	From string

	// Corpora are in any format that package corpus reads.
	Corpora []string
	// Treebanks are .conllu, .mrg or .iob2 files.
	Treebanks []string
	// Lexicons are in CMUdict's format.
	Lexicons []string
	// HeldOut and HeldOutTreebanks are only measured on. The scores go into
	// the model file.
	HeldOut, HeldOutTreebanks []string

	// Credits gives the licence and credit of sources, by path or file name.
	Credits map[string]string
	// Settings override the method's defaults.
	Settings map[string]string
	// Progress may be nil.
	Progress func(stage string, done, total int)
}

// Result describes the model that was written.
type Result struct {
	Name  string
	Bytes int
	// Scores were measured on data that the model did not learn from.
	Scores map[string]float64
}

// Run trains a model and writes its file. It checks all that it can before
// training starts. Whatever happens, Out holds its old contents or the whole model.
func Run(ctx context.Context, job Job) (Result, error) {
	if job.Out == "" {
		return Result{}, errors.New("no output file is named")
	}
	p, err := newPlan(job)
	if err != nil {
		return Result{}, err
	}
	inputs := slices.Concat(job.Corpora, job.Treebanks, job.Lexicons, job.HeldOut, job.HeldOutTreebanks)
	out, err := checkOutput(job.Out, inputs)
	if err != nil {
		return Result{}, err
	}
	if err := p.readSources(job); err != nil {
		return Result{}, err
	}
	if err := p.learn(ctx); err != nil {
		return Result{}, err
	}
	data, err := modelfile.Encode(p.model)
	if err != nil {
		return Result{}, err
	}
	if err := writeAtomically(out, data); err != nil {
		return Result{}, err
	}
	return Result{Name: p.model.GetName(), Bytes: len(data), Scores: p.model.GetScores()}, nil
}

func (p *plan) learn(ctx context.Context) error {
	trained, err := p.method.Train(ctx, &p.training)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return fmt.Errorf("training %s: %w", p.method.ID, err)
	}
	maps.Copy(p.model.Scores, trained.Scores)
	if p.model.Parameters, err = modelfile.Marshal(trained.Parameters); err != nil {
		return err
	}
	if p.method.LoadPhraser != nil || p.method.LoadScorer != nil {
		sum := sha256.Sum256(p.model.GetParameters())
		p.model.ParametersSha256 = sum[:]
	}
	return p.measure(ctx)
}

// plan is a job whose names have been looked up.
type plan struct {
	method   *learning.Trainer
	training learning.Training
	heldOut  []*corpus.Corpus
	model    *modelv1.Model
}

func newPlan(job Job) (*plan, error) {
	base, err := findBase(job)
	if err != nil {
		return nil, err
	}
	m, language, err := findMethod(
		cmp.Or(job.Method, base.GetMethod(), defaultMethod), cmp.Or(job.Language, base.GetLanguage()))
	if err != nil {
		return nil, err
	}
	if err := checkBase(job.From, base, m, language.Code); err != nil {
		return nil, err
	}
	if len(job.HeldOut) > 0 && m.LoadPhraser == nil {
		return nil, fmt.Errorf("held-out corpora measure phrasing, which %s does not do", m.ID)
	}
	settings, err := resolveSettings(m, job.Settings)
	if err != nil {
		return nil, err
	}
	progress := job.Progress
	if progress == nil {
		progress = func(string, int, int) {}
	}
	file := filepath.Base(job.Out)
	return &plan{
		method:   m,
		training: learning.Training{Language: language, Base: base.GetParameters(), Settings: settings, Progress: progress},
		model: &modelv1.Model{
			Name:     cmp.Or(job.Name, strings.TrimSuffix(file, filepath.Ext(file)), file),
			Method:   m.ID,
			Language: language.Code,
			Settings: settings,
			Sources:  base.GetSources(),
			Scores:   map[string]float64{},
		},
	}, nil
}
