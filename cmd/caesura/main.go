// Command caesura decides where speech should break, and which parse a speaker meant.
package main

import "github.com/caesura-tts/caesura/cmd/caesura/internal/root"

func main() { root.Main() }
