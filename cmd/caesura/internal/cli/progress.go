package cli

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
)

// Progress shows how far a long job has come: on one line that it rewrites on
// a terminal, and otherwise on a line for each quarter of a stage.
type Progress struct {
	mu       sync.Mutex
	w        io.Writer
	terminal bool
	stage    string
	step     int
}

// NewProgress writes to w.
func NewProgress(w io.Writer) *Progress {
	return &Progress{w: w, terminal: IsTerminal(w)}
}

// IsTerminal says that a person is watching the stream.
func IsTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&fs.ModeCharDevice != 0
}

// Report may be called from any goroutine.
func (p *Progress) Report(stage string, done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	percent := 100 * done / max(total, 1)
	step, format := percent/25, "%s: %d%%\n"
	if p.terminal {
		step, format = percent, "\r\x1b[K%s: %d%%"
	}
	if stage != p.stage || step != p.step {
		p.stage, p.step = stage, step
		fmt.Fprintf(p.w, format, stage, percent)
	}
}

// Finish clears the terminal's line for whatever is printed next.
func (p *Progress) Finish() {
	if p.terminal && p.stage != "" {
		fmt.Fprint(p.w, "\r\x1b[K")
	}
}
