package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/caesura-tts/caesura/engine"
)

// LanguageNotes tells a person what became of the language, each thing once.
type LanguageNotes struct {
	io.Writer
	// Asked is the language that the flags gave.
	Asked string

	said map[string]bool
}

// Of writes what a phrasing shows.
func (n *LanguageNotes) Of(p engine.Phrasing) {
	switch {
	case p.Fallback:
		n.say("no model for language %q: breaking at punctuation by Unicode's rules", cmp.Or(p.Language, n.Asked, "und"))
	case p.Language != "":
		n.say("the text is in language %q", p.Language)
	case p.LikelyLanguage != "":
		n.say("the text looks like language %[1]q, but is read as English: give --lang %[1]s or --lang auto", p.LikelyLanguage)
	}
}

func (n *LanguageNotes) say(format, code string) {
	note := fmt.Sprintf(format, code)
	if n.said == nil {
		n.said = map[string]bool{}
	}
	if !n.said[note] {
		n.said[note] = true
		fmt.Fprintln(n, "caesura:", note)
	}
}
