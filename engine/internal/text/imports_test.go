package text

import (
	"go/build"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The package's comment is the one list of its stages.
func TestImportsPointOneWay(t *testing.T) {
	source, err := os.ReadFile("scanner.go")
	if err != nil {
		t.Fatal(err)
	}
	var order []string
	for _, match := range regexp.MustCompile(`(?m)^//\t(\w+)  `).FindAllStringSubmatch(string(source), -1) {
		order = append(order, match[1])
	}
	entries, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() || name == "testdata" || name == "inputfile" || strings.HasSuffix(name, "train") {
			continue
		}
		stage, err := build.ImportDir(name, 0)
		place := slices.Index(order, name)
		if err != nil || place < 0 {
			t.Errorf("%s is not listed in scanner.go: %v", name, err)
			continue
		}
		for _, path := range slices.Concat(stage.Imports, stage.TestImports) {
			if _, sibling, inside := strings.Cut(path, "/internal/text"); inside && !slices.Contains(order[:place], strings.TrimPrefix(sibling, "/")) {
				t.Errorf("%s imports %s, which is not listed before it", name, path)
			}
		}
	}
}
