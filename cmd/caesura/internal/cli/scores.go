package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// ListScores writes a model's scores, a line each.
func ListScores(scores map[string]float64) string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(scores)) {
		fmt.Fprintf(&text, "  %s: %.4g\n", name, scores[name])
	}
	return text.String()
}
