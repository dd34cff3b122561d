// Package neuraltrain trains the default phrasing model of package neural.
package neuraltrain

import (
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neural"
)

// Trainer is a line in the table of trainers.
var Trainer = &learning.Trainer{
	Method: neural.Method,
	Train:  train,
	Adapts: true,
	Settings: []learning.Setting{
		{Name: "epochs", Default: "auto", Help: "passes over the corpora, 1 to 1000"},
		{Name: "advisers", Default: "0", Help: "networks, 0 to 16, that are trained first with the parser's help and then guide this one; English only"},
		{Name: "features", Default: "1000000", Help: "how many of the commonest words and affixes to keep, at 72 bytes each"},
		{Name: "others", Default: "0", Help: "from 0 to 100: how far to move from the first corpus's speaker toward those of the others"},
		{Name: "punctuation", Default: "0", Help: "from 0 to 3: log-odds that a pause gains at punctuation and loses elsewhere, for a language with no recordings"},
		{Name: learning.CorpusLanguage.Name, Help: learning.CorpusLanguage.Help + "; the network then reads tags, not words"},
	},
}
