package synthesizer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/caesura-tts/caesura/server/internal/audio"
	"github.com/caesura-tts/caesura/server/internal/child"
)

// plainName cannot be taken for an option, a path or a piece of script.
var plainName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_+-]{0,99}$`)

// command is run once for each text, which it reads on standard input.
type command struct {
	program   string
	arguments []string
}

func openCommand(line string) (Synthesizer, error) {
	words, err := splitWords(line)
	if err != nil {
		return nil, err
	}
	if len(words) == 0 {
		return nil, errors.New("the command is empty: give one such as 'command:espeak-ng --stdout'")
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return nil, err
	}
	return command{words[0], words[1:]}, nil
}

// splitWords cuts at spaces outside quotes. Nothing else is special.
func splitWords(line string) (words []string, err error) {
	var quote rune
	inWord := false
	for _, r := range line {
		if quote == 0 && unicode.IsSpace(r) {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 && r == quote:
			quote = 0
		default:
			words[len(words)-1] += string(r)
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("the command has a %c that is not closed", quote)
	}
	return words, nil
}

func (c command) Traits() Traits {
	return Traits{Name: "command:" + filepath.Base(c.program), Speed: c.takes("{speed}"), Voices: c.takes("{voice}"), LanguageNames: true}
}

func (c command) takes(placeholder string) bool {
	return slices.ContainsFunc(c.arguments, func(argument string) bool { return strings.Contains(argument, placeholder) })
}

func (command) List(context.Context) (Offer, error) { return Offer{}, nil }

func (command) Close() {}

func (c command) Say(ctx context.Context, text string, settings Settings, emit func(audio.Block) error) error {
	if c.takes("{voice}") && !plainName.MatchString(settings.Voice) {
		return &Refusal{Reason: "it needs a voice, named with letters, digits, _, + and -", ByRequest: true}
	}
	fill := strings.NewReplacer("{voice}", settings.Voice, "{speed}", strconv.FormatFloat(cmp.Or(settings.Speed, 1), 'f', -1, 64))
	arguments := make([]string, len(c.arguments))
	for i, argument := range c.arguments {
		arguments[i] = fill.Replace(argument)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	process := child.New(ctx, c.program, arguments...)
	process.Stdin = strings.NewReader(text + "\n")
	output, err := process.StdoutPipe()
	if err == nil {
		err = process.Start()
	}
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, func() { _ = output.Close() })() // Another process may hold the pipe open.
	if err = audio.ReadWAV(output, emit); err != nil && !errors.Is(err, audio.ErrBrokeOff) {
		stop()
		_ = process.Wait() // It was killed for err.
		return err
	}
	return cmp.Or(process.Wait(), err)
}
