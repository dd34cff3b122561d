package speak

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/cli"
)

const (
	barWidth    = 30
	redrawEvery = 200 * time.Millisecond
)

// bar shows how far the speech has come. Off a terminal it writes a line for each
// quarter.
type bar struct {
	w        io.Writer
	terminal bool
	lines    *cli.Progress

	began, drawn   time.Time
	reached, total int // bytes of the text
	audio          time.Duration
}

func newBar(w io.Writer, total int) *bar {
	return &bar{w: w, terminal: cli.IsTerminal(w), lines: cli.NewProgress(w), began: time.Now(), total: total}
}

func (b *bar) report(reached int, audio time.Duration) {
	b.reached, b.audio = reached, audio
	if !b.terminal {
		b.lines.Report("speaking", reached, b.total)
	} else if time.Since(b.drawn) >= redrawEvery {
		b.drawn = time.Now()
		fmt.Fprint(b.w, "\r\x1b[K", b.line(time.Since(b.began)))
	}
}

func (b *bar) line(taken time.Duration) string {
	share := float64(b.reached) / float64(b.total)
	filled := int(share * barWidth)
	line := fmt.Sprintf("[%s%s] %2.0f%%, %v of speech",
		strings.Repeat("#", filled), strings.Repeat("-", barWidth-filled), 100*share, b.audio.Round(time.Second))
	if share > 0 {
		line += fmt.Sprintf(", %v to go", time.Duration(float64(taken)*(1-share)/share).Round(time.Second))
	}
	return line
}

func (b *bar) finish() {
	if !b.drawn.IsZero() {
		fmt.Fprint(b.w, "\r\x1b[K")
	}
}
