package neuraltrain

import (
	"strings"

	"github.com/caesura-tts/caesura/engine/internal/learn/nn"
	"github.com/caesura-tts/caesura/engine/internal/syntax/treebank"
)

// The network also learns each word's treebank.Roles, so that it needs no tagger
// or parser when it runs. roleClasses is the room for each among the outputs
// after the first lane.
var roleClasses = [treebank.NumRoles]int{32, 48, 48, 48, 8, 8}

const allOutputs = 4 * nn.Lane

type syntaxClasses [treebank.NumRoles]uint8

// classNumbers numbers the names of each role's classes as they are met.
type classNumbers [treebank.NumRoles]map[string]uint8

// unknownClass stands for an empty name.
const unknownClass = 255

func (c *classNumbers) of(roles treebank.Roles) (classes syntaxClasses) {
	for role, name := range roles {
		if c[role] == nil {
			c[role] = map[string]uint8{"": unknownClass}
		}
		number, met := c[role][name]
		if !met {
			number = uint8(min(len(c[role]), roleClasses[role]) - 1)
			c[role][strings.Clone(name)] = number
		}
		classes[role] = number
	}
	return classes
}
