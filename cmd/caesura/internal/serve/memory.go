package serve

import (
	"errors"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/caesura-tts/caesura/server"
)

const (
	// baseMemory is for the embedded models and the default number of streams.
	baseMemory = 128 << 20
	// streamMemory is for each stream beyond those, with a connection of its own.
	streamMemory = 64 << 10
	// modelGrowth is how much larger a model is in memory than in its file.
	modelGrowth = 4
)

// tuneRuntime sets what the environment has not, and returns what undoes it.
func tuneRuntime(flags *serveFlags) (undo func()) {
	limit := debug.SetMemoryLimit(-1)
	if os.Getenv("GOMEMLIMIT") == "" {
		// Left alone, the collector lets garbage double what the budget allows.
		debug.SetMemoryLimit(memoryLimit(flags))
	}
	if os.Getenv("GOMAXPROCS") == "" && runtime.GOMAXPROCS(0) == 1 {
		// On one core, a second thread lets the system put small messages first.
		runtime.GOMAXPROCS(2)
	}
	return func() { debug.SetMemoryLimit(limit) }
}

func memoryLimit(flags *serveFlags) int64 {
	limit := flags.options.MemoryBudget + baseMemory + streamMemory*int64(max(flags.options.MaxStreams-server.DefaultMaxStreams, 0))
	for _, path := range flags.models {
		if file, err := os.Stat(path); err == nil {
			limit += modelGrowth * file.Size()
		}
	}
	return limit
}

// byteSize is a flag that is written as GOMEMLIMIT is.
type byteSize int64

var sizeUnits = []struct {
	suffix string
	bytes  int64
}{{"GiB", 1 << 30}, {"MiB", 1 << 20}, {"KiB", 1 << 10}, {"B", 1}, {"", 1}}

func (b *byteSize) Set(written string) error {
	for _, unit := range sizeUnits {
		digits, found := strings.CutSuffix(written, unit.suffix)
		if n, err := strconv.ParseInt(digits, 10, 64); found && err == nil && n > 0 && n < math.MaxInt64/2/unit.bytes {
			*b = byteSize(n * unit.bytes)
			return nil
		}
	}
	return errors.New("give a whole number above zero, in bytes, KiB, MiB or GiB, as in 512MiB")
}

func (b *byteSize) String() (written string) {
	for _, unit := range sizeUnits {
		if n := int64(*b); written == "" && n%unit.bytes == 0 {
			written = strconv.FormatInt(n/unit.bytes, 10) + unit.suffix
		}
	}
	return written
}

func (*byteSize) Type() string { return "size" }
