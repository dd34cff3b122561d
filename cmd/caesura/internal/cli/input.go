// Package cli is what the commands share of input and output.
package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/caesura-tts/caesura/engine/decode"
)

const standardInput = "standard input"

// EachInput hands over each file as UTF-8. No file, or "-", is standard input.
func EachInput(cmd *cobra.Command, files []string, use func(name string, text io.Reader) error) error {
	return EachRawInput(cmd, files, func(name string, file io.Reader) error { return use(name, decode.NewReader(file)) })
}

// EachRawInput is EachInput with the bytes as they are.
func EachRawInput(cmd *cobra.Command, files []string, use func(name string, file io.Reader) error) error {
	if len(files) == 0 {
		files = []string{"-"}
	}
	for _, name := range files {
		if err := withRawInput(cmd, name, use); err != nil {
			return err
		}
	}
	return nil
}

func withRawInput(cmd *cobra.Command, name string, use func(name string, file io.Reader) error) error {
	if name == "-" {
		return use(standardInput, cmd.InOrStdin())
	}
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder: name the files in it", name)
	}
	return use(name, file)
}
