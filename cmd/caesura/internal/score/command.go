// Package score is the command caesura score.
package score

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/backend"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/cli"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/configflags"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/scoreinput"
	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

type scoreFlags struct {
	backends                  backend.Flags
	language, model           string
	correlation, noCommaPrior bool
	times, utterance          string
	texts, parses, conllus    []string
}

// Command returns the command, with its flags.
func Command() *cobra.Command {
	var f scoreFlags
	cmd := &cobra.Command{
		Use:   "score [FILE]...",
		Short: "Rank the readings of a sentence by the breaks that were heard",
		Long: `Rank the readings of a sentence by the breaks that were heard.

Reads one ScoreParsesRequest a line and writes one ScoreParsesResponse a line, in
protobuf JSON. A bad line gets {"error":...} and the rest are answered.

With --text, --parse or --conllu those are the candidates, and each FILE holds a
recognizer's word times, as --times does.`,
		Example: `  echo '{"pauses_ms":[0,300,0],"candidates":[{"text":"Stop, Anna, now"},{"text":"Stop Anna, now"}]}' | caesura score
  caesura score --times whisper.json --text "Let's eat, Grandma." --text "Let's eat Grandma."
  caesura score --times words.ctm requests.jsonl`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.language, "lang", "", "the language `CODE`, for requests that give none (default: that of the model's file, or en)")
	flags.StringVar(&f.model, "model", "", "the `NAME` or file of a scoring model or, for text, a phrasing one, for requests that give none")
	flags.BoolVar(&f.correlation, "correlation", false, "score by the correlation of predicted and heard breaks")
	flags.BoolVar(&f.noCommaPrior, "no-comma-prior", false, "rank text by the breaks alone, and not by where commas usually go")
	flags.StringVar(&f.times, "times", "",
		"take word times from a `FILE` of CTM, or the JSON of Whisper, whisper.cpp, Vosk, Deepgram or AssemblyAI; several utterances go with the requests in order")
	flags.StringVar(&f.utterance, "utterance", "", "use only the CTM recording `ID`, the JSON segment with that number from 0, or \"channel N\"")
	flags.StringArrayVar(&f.texts, "text", nil, "a candidate as punctuated `TEXT` (repeatable)")
	flags.StringArrayVar(&f.parses, "parse", nil, "a candidate as a `TREE` in Penn brackets (repeatable)")
	flags.StringArrayVar(&f.conllus, "conllu", nil, "a CoNLL-U `FILE` whose sentences are candidates (repeatable)")
	cmd.MarkFlagsMutuallyExclusive("text", "parse", "conllu")
	f.backends.Register(flags)
	return cmd
}

func (f *scoreFlags) run(cmd *cobra.Command, files []string) error {
	b, name, err := f.backends.Open(f.model)
	if err != nil {
		return err
	}
	defer b.Close()
	job := scoreJob{
		backend: b, model: name, language: cmp.Or(f.language, f.backends.FileLanguage),
		correlation: f.correlation, noCommaPrior: f.noCommaPrior,
		out: cmd.OutOrStdout(), diagnostics: cmd.ErrOrStderr(),
	}
	if len(f.texts)+len(f.parses)+len(f.conllus) > 0 {
		err = f.scoreUtterances(cmd, &job, files)
	} else {
		err = f.scoreLines(cmd, &job, files)
	}
	if err == nil && job.refused > 0 {
		err = fmt.Errorf("%d of %d requests were refused", job.refused, job.requests)
	}
	return err
}

func (f *scoreFlags) scoreUtterances(cmd *cobra.Command, job *scoreJob, files []string) error {
	candidates, err := f.candidates(cmd)
	if err != nil {
		return err
	}
	if f.times != "" {
		files = append([]string{f.times}, files...)
	}
	return cli.EachRawInput(cmd, files, func(name string, text io.Reader) error {
		utterances, err := scoreinput.ReadTimes(name, text, f.utterance)
		for i := 0; i < len(utterances) && err == nil; i++ {
			err = job.answer(cmd.Context(), utterances[i].Place, &caesurav1.ScoreParsesRequest{Candidates: candidates, WordTimes: utterances[i].Words})
		}
		return err
	})
}

func (f *scoreFlags) candidates(cmd *cobra.Command) (candidates []*caesurav1.Candidate, err error) {
	for _, text := range f.texts {
		candidates = append(candidates, &caesurav1.Candidate{Text: new(text)})
	}
	for _, parse := range f.parses {
		candidates = append(candidates, &caesurav1.Candidate{Parse: parse})
	}
	if len(f.conllus) > 0 {
		err = cli.EachInput(cmd, f.conllus, func(name string, text io.Reader) error {
			trees, err := scoreinput.ReadCoNLLU(name, text)
			candidates = append(candidates, trees...)
			return err
		})
	}
	return candidates, err
}

func (f *scoreFlags) scoreLines(cmd *cobra.Command, job *scoreJob, files []string) error {
	var utterances scoreinput.Utterances
	if f.times != "" {
		if err := cli.EachRawInput(cmd, []string{f.times}, func(name string, text io.Reader) (err error) {
			utterances, err = scoreinput.ReadTimes(name, text, f.utterance)
			return err
		}); err != nil {
			return err
		}
	} else if f.utterance != "" {
		return errors.New("--utterance needs --times")
	}
	err := cli.EachInput(cmd, files, func(name string, text io.Reader) error {
		return scoreinput.EachRequest(name, text, func(place string, request *caesurav1.ScoreParsesRequest, fault error) error {
			if fault == nil {
				fault = utterances.Supply(request, job.requests)
			}
			if fault != nil {
				job.requests++
				return job.refuse(place, fault)
			}
			return job.answer(cmd.Context(), place, request)
		})
	})
	if err == nil && len(utterances) > max(job.requests, 1) {
		err = fmt.Errorf("%s has %d utterances for %d requests: send a request for each, or pick one with --utterance",
			f.times, len(utterances), job.requests)
	}
	return err
}

// scoreJob writes a line of JSON for each request.
type scoreJob struct {
	backend                   backend.Backend
	language, model           string
	correlation, noCommaPrior bool
	out, diagnostics          io.Writer
	requests, refused         int
}

// answer returns only an error that the requests after this one would meet too.
func (j *scoreJob) answer(ctx context.Context, place string, request *caesurav1.ScoreParsesRequest) error {
	j.requests++
	onlyFlags := request.GetModel() == "" && request.GetLanguage() == ""
	request.Model, request.Language = cmp.Or(request.GetModel(), j.model), cmp.Or(request.GetLanguage(), j.language)
	request.Correlation = request.GetCorrelation() || j.correlation
	if j.noCommaPrior {
		request.NoCommaPrior = new(true)
	}
	response, err := j.backend.Score(ctx, request)
	_, invalid := errors.AsType[*engine.InputError](err)
	_, tooLarge := errors.AsType[backend.TooLargeError](err)
	switch {
	case err == nil:
		return j.write(protojson.MarshalOptions{UseProtoNames: true}.Marshal(response))
	case onlyFlags && configflags.BlameFlag(err) != nil:
		return configflags.BlameFlag(err)
	case invalid || tooLarge:
		return j.refuse(place, err)
	}
	return fmt.Errorf("%s: %w", place, err)
}

// refuse writes a line in place of the response, so that output lines still pair with input lines.
func (j *scoreJob) refuse(place string, fault error) error {
	j.refused++
	fmt.Fprintf(j.diagnostics, "caesura: %s: %v\n", place, fault)
	return j.write(json.Marshal(map[string]string{"error": fault.Error()}))
}

func (j *scoreJob) write(encoded []byte, err error) error {
	if err != nil {
		return err
	}
	// protojson varies its spacing from build to build, on purpose.
	var line bytes.Buffer
	if err := json.Compact(&line, encoded); err != nil {
		return err
	}
	line.WriteByte('\n')
	_, err = line.WriteTo(j.out)
	return err
}
