package phrase_test

import (
	"testing"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/clitest"
)

func TestMain(m *testing.M) { clitest.Main(m) }
