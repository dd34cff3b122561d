package train

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/types/known/wrapperspb"

	"github.com/caesura-tts/caesura/engine/internal/lang/en"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/model/modelfile"
	"github.com/caesura-tts/caesura/engine/internal/model/registry"
	"github.com/caesura-tts/caesura/engine/internal/phrase/punctuation"
	modelv1 "github.com/caesura-tts/caesura/gen/go/caesura/model/v1"
)

// stub is a method that remembers its training and phrases at punctuation.
type stub struct {
	trainings []*learning.Training
	during    func() error
}

var files = map[string]string{
	"a.txt":       "When it left, || we slept.\n",
	"b.txt":       "Yes, || we did | in the end.\n",
	"c.txt":       "Well, sir, || no.\n",
	"flat.tsv":    "word\tbreak\nno\tnone\nbreaks\tsentence\n",
	"trees.mrg":   "(S (NP we) (VP slept))\n",
	"empty.mrg":   "\n",
	"broken.file": "caesura",
}

// register adds a stub to the table of methods, and moves to a folder of files.
func register(t *testing.T) *stub {
	p := &stub{during: func() error { return nil }}
	all, learners, offered := registry.All, trainers, en.Language.Methods
	t.Cleanup(func() { registry.All, trainers, en.Language.Methods = all, learners, offered })
	en.Language.Methods = append(slices.Clone(offered), "stub")
	how := &method.Method{ID: "stub", Learned: true, LoadPhraser: punctuation.Method.LoadPhraser}
	registry.All = append(slices.Clone(all), how)
	trainers = append(slices.Clone(learners), &learning.Trainer{
		Method: how, Adapts: true,
		Settings: []learning.Setting{{Name: "depth", Default: "3"}, {Name: "width", Default: "8"}},
		Train: func(_ context.Context, training *learning.Training) (learning.Trained, error) {
			p.trainings = append(p.trainings, training)
			training.Progress("learning", 1, 1)
			return learning.Trained{Parameters: wrapperspb.String("learned"), Scores: map[string]float64{"own": 1}}, p.during()
		},
	})
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return p
}

func run(t *testing.T, job Job) (*modelv1.Model, []byte) {
	t.Helper()
	if _, err := Run(t.Context(), job); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(job.Out)
	if err != nil {
		t.Fatal(err)
	}
	model, err := modelfile.Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return model, data
}

func TestModelFileRecordsHowItWasMade(t *testing.T) {
	p := register(t)
	job := Job{
		Method: "stub", Out: "anna.model", Corpora: []string{"a.txt"}, Treebanks: []string{"./trees.mrg"}, HeldOut: []string{"b.txt"},
		Credits: map[string]string{"a.txt": "CC0", "trees.mrg": "MIT"}, Settings: map[string]string{"depth": "5"},
	}
	model, data := run(t, job)
	if model.GetName() != "anna" || model.GetMethod() != "stub" || model.GetLanguage() != "en" {
		t.Errorf("got %v", model)
	}
	if want := map[string]string{"depth": "5", "width": "8"}; !maps.Equal(model.GetSettings(), want) || !maps.Equal(p.trainings[0].Settings, want) {
		t.Errorf("settings are %v", model.GetSettings())
	}
	if want := map[string]float64{"own": 1, "b.txt: major F1": 1, "b.txt: any-break F1": 2.0 / 3}; !maps.Equal(model.GetScores(), want) {
		t.Errorf("scores are %v", model.GetScores())
	}
	if len(model.GetSources()) != 2 || len(p.trainings[0].Corpora) != 1 {
		t.Fatalf("sources are %v", model.GetSources())
	}
	for _, source := range model.GetSources() {
		sum := sha256.Sum256([]byte(files[source.GetName()]))
		if !bytes.Equal(source.GetSha256(), sum[:]) || source.GetCredit() != job.Credits[source.GetName()] {
			t.Errorf("got %v", source)
		}
	}
	if _, again := run(t, job); !bytes.Equal(again, data) {
		t.Error("a second run gives other bytes")
	}
}

func TestAdaptingKeepsTheBasesMethodAndSources(t *testing.T) {
	p := register(t)
	base, _ := run(t, Job{Method: "stub", Out: "base.model", Corpora: []string{"a.txt"}})
	adapted, _ := run(t, Job{From: "base.model", Out: "new.model", Name: "anna", Corpora: []string{"b.txt"}})
	if !bytes.Equal(p.trainings[1].Base, base.GetParameters()) || len(adapted.GetSources()) != 2 || adapted.GetName() != "anna" {
		t.Errorf("got %v", adapted)
	}
	_, err := Run(t.Context(), Job{From: "base.model", Out: "new.model", Corpora: []string{"c.txt"}, HeldOut: []string{"a.txt"}})
	if err == nil || !strings.Contains(err.Error(), "a.txt is not held out") {
		t.Errorf("measuring on the base's data: %v", err)
	}
}

func TestFaultsAreFoundBeforeTraining(t *testing.T) {
	p := register(t)
	for want, change := range map[string]func(*Job){
		"no output file":                         func(j *Job) { j.Out = "" },
		"cannot write nowhere/m.model":           func(j *Job) { j.Out = "nowhere/m.model" },
		"cannot write .: it is not a regular":    func(j *Job) { j.Out = "." },
		"it is one of the inputs":                func(j *Job) { j.Out = "./a.txt" },
		`method "magic" is unknown`:              func(j *Job) { j.Method = "magic" },
		"is a set of rules":                      func(j *Job) { j.Method = "punctuation" },
		`does not know language fr`:              func(j *Job) { j.Language = "fr" },
		"does not know language de":              func(j *Job) { j.Language = "de" },
		`no setting "deep": it has depth, width`: func(j *Job) { j.Settings = map[string]string{"deep": "1"} },
		"nothing to learn from":                  func(j *Job) { j.Corpora = nil },
		"missing.tsv":                            func(j *Job) { j.HeldOut = []string{"missing.tsv"} },
		"flat.tsv: no break is labelled":         func(j *Job) { j.Corpora = []string{"flat.tsv"} },
		"empty.mrg: the file is empty":           func(j *Job) { j.Treebanks = []string{"empty.mrg"} },
		`a credit for "z.txt"`:                   func(j *Job) { j.Credits = map[string]string{"z.txt": "CC0"} },
		"a.txt is not held out":                  func(j *Job) { j.HeldOut = j.Corpora },
		"neither a shipped model nor a file":     func(j *Job) { j.From = "nobody" },
		"broken.file: not a Caesura model":       func(j *Job) { j.From = "broken.file" },
	} {
		job := Job{Method: "stub", Out: "m.model", Corpora: []string{"a.txt"}}
		change(&job)
		if _, err := Run(t.Context(), job); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if entries, _ := os.ReadDir("."); len(p.trainings) > 0 || len(entries) != len(files) {
		t.Errorf("%d trainingdata began, and the folder holds %v", len(p.trainings), entries)
	}
}

func TestInterruptedTrainingLeavesTheOldModelAndNothingElse(t *testing.T) {
	p := register(t)
	job := Job{Method: "stub", Out: "m.model", Corpora: []string{"a.txt"}}
	_, old := run(t, job)
	checkUntouched := func() {
		now, _ := os.ReadFile(job.Out)
		if entries, _ := os.ReadDir("."); !bytes.Equal(now, old) || len(entries) != len(files)+1 {
			t.Errorf("the model changed, or the folder holds %v", entries)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	p.during = func() error {
		checkUntouched() // what a kill would leave
		cancel()
		return nil
	}
	job.Corpora = []string{"b.txt"}
	if _, err := Run(ctx, job); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	checkUntouched()
}

func TestOutputIsReplacedWholeThroughALink(t *testing.T) {
	register(t)
	if err := os.Symlink("broken.file", "current.model"); err != nil {
		t.Skip(err)
	}
	reader, err := os.Open("broken.file")
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	run(t, Job{Method: "stub", Out: "current.model", Corpora: []string{"a.txt"}})
	if old, _ := reader.Stat(); old.Size() != int64(len(files["broken.file"])) {
		t.Error("the file was rewritten in place, under its reader")
	}
	target, _ := filepath.EvalSymlinks("current.model")
	if info, _ := os.Stat(target); target != "broken.file" || info.Mode().Perm() != 0o600 {
		t.Errorf("the link leads to %s, with mode %v", target, info.Mode())
	}
}
