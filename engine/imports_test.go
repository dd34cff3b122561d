package engine_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func goList(t *testing.T, arguments ...string) []string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", append([]string{"list", "-deps"}, arguments...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Fields(string(out))
}

func TestEngineImportsNoTrainer(t *testing.T) {
	forTraining := regexp.MustCompile(`caesura/engine/.*(train|trainingdata|learning|corpus|evaluate|labels/.*)$`)
	if trainers := goList(t, "./train"); !forTraining.MatchString(trainers[len(trainers)-1]) {
		t.Fatal("the pattern misses package train itself")
	}
	for _, imported := range goList(t, ".", "./render") {
		if forTraining.MatchString(imported) {
			t.Errorf("engine or render imports %s", imported)
		}
	}
}

func TestTheBuildTagLeavesOutEveryModel(t *testing.T) {
	models := func(tags string) int {
		return strings.Count(strings.Join(goList(t, "-tags", tags, "-f", "{{.EmbedFiles}}", "."), " "), ".model")
	}
	if usual, tagged := models(""), models("caesura_nomodels"); usual == 0 || tagged > 0 {
		t.Errorf("%d models are embedded as usual, and %d with the tag", usual, tagged)
	}
}
