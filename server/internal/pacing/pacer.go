// Package pacing decides what a voice is given, and the silence between its
// answers. It reads no clock. client/testdata/pacing states its rules.
package pacing

import (
	"math"
	"slices"

	"github.com/caesura-tts/caesura/server/internal/audio"
)

const (
	fullScale = math.MaxInt16
	frameMS   = 10
	// A frame is silent 32 dB under the level: the 90th percentile of the frames
	// that are not themselves silent beside the loudest.
	silence         = 0.025119
	levelPercentile = 0.9
	assumedLevel    = fullScale * 0.1        // -20 dB, until there is enough to measure
	faintestSound   = fullScale * 0.00031623 // -70 dB
	enoughFrames    = 80
	measuredFrames  = 1500

	// So much of a chunk's own quiet is kept and faded, as part of the pause, since
	// a soft consonant starts and ends below the threshold.
	leadMS, tailMS = 30, 40
	shortestFadeMS = 3
	// A longer quiet inside a chunk is shortened, which bounds what is held.
	longestQuietMS = 5000

	// Chunks are brought to one RMS. This ceiling, -21 dB, leaves room for peaks.
	loudestTarget = fullScale * 0.089125
	largestGain   = 4
)

// Sound is some silence, and then some samples.
type Sound struct {
	Silence int
	Samples []int16
}

// Pacer replaces the silence that a voice puts around each chunk with the pause
// that was asked for, and evens out their loudness.
//
// For each chunk, play Pause, then what Feed gives as the audio arrives, then
// what Finish gives. A pause comes before the next chunk and not after its own,
// so a turn can end with its last word.
type Pacer struct {
	rate, frame int
	level, gain float64
	target      float64 // 0 until a chunk has set it
	owed        int     // the samples of silence that the next chunk must wait
	midTurn     bool

	held     []int16
	sentRMS  []float64
	speaking bool
}

// NewPacer paces one turn of one voice.
func NewPacer(rate int) *Pacer {
	p := &Pacer{rate: rate, level: assumedLevel, gain: 1}
	p.frame = p.samples(frameMS)
	return p
}

// Owed is the silence, in samples, that has not been given out.
func (p *Pacer) Owed() int { return p.owed }

// Owe replaces that silence.
func (p *Pacer) Owe(samples int) { p.owed = samples }

// Pause gives the samples of silence to play while the next chunk is made.
func (p *Pacer) Pause() int {
	due := max(p.owed-p.samples(leadMS), 0)
	p.owed -= due
	return due
}

// Drain gives all the silence that is due, when no chunk will follow.
func (p *Pacer) Drain() (due int) {
	due, p.owed = p.owed, 0
	return due
}

// Feed takes more of a chunk, and gives all but the quiet at its edges.
func (p *Pacer) Feed(samples []int16) Sound {
	p.held = append(p.held, samples...)
	sound := p.release(false)
	if half := p.frame * longestQuietMS / frameMS / 2; len(p.held) > 2*half {
		p.held = slices.Delete(p.held, half, len(p.held)-half)
	}
	return sound
}

// Finish takes the last of a chunk, or all of it, and the pause to follow it.
func (p *Pacer) Finish(samples []int16, pauseMS int) Sound {
	p.held = append(p.held, samples...)
	sound, pause := p.release(true), p.samples(pauseMS)
	if p.speaking {
		tail := p.held[:min(p.samples(tailMS), pause, len(p.held))]
		sound.Samples = append(sound.Samples, p.amplify(tail)...)
		p.fade(sound.Samples, len(tail), true)
		pause -= len(tail)
		if p.target == 0 { // The first chunk streamed, and set the level.
			p.target = p.loudness(p.sentRMS)
		}
	}
	p.owed += pause
	p.Drop()
	return sound
}

// Drop forgets the chunk so far, so that it can be made again.
func (p *Pacer) Drop() { p.held, p.sentRMS, p.speaking = nil, nil, false }

func (p *Pacer) samples(ms int) int {
	return int(math.RoundToEven(float64(p.rate) * float64(ms) / 1000))
}

// release gives the held audio up to its last sound, and holds the quiet after.
func (p *Pacer) release(whole bool) (sound Sound) {
	rms := p.frameRMS(whole)
	measured := p.measureLevel(rms, whole)
	first := slices.IndexFunc(rms, p.sounds)
	if first < 0 {
		return sound
	}
	last := len(rms) - 1
	for !p.sounds(rms[last]) {
		last--
	}
	end := min((last+1)*p.frame, len(p.held))
	speech := p.held[:end]
	p.held = slices.Clone(p.held[end:])
	p.sentRMS = append(p.sentRMS, rms[:last+1]...)
	p.sentRMS = p.sentRMS[max(len(p.sentRMS)-measuredFrames, 0):]
	if p.speaking {
		return Sound{Samples: p.amplify(speech)}
	}
	if p.speaking = true; measured {
		p.chooseGain(p.loudness(rms), speech)
	}
	return p.afterPause(p.amplify(speech), first*p.frame)
}

func (p *Pacer) sounds(rms float64) bool { return rms > max(p.level*silence, faintestSound) }

func (p *Pacer) frameRMS(whole bool) (rms []float64) {
	for frame := range slices.Chunk(p.held, p.frame) {
		if len(frame) < p.frame && !whole {
			break
		}
		var energy int64
		for _, sample := range frame {
			energy += int64(sample) * int64(sample)
		}
		rms = append(rms, math.Sqrt(float64(energy)/float64(p.frame)))
	}
	return rms
}

// measureLevel takes the level from this chunk, if enough of it has come.
func (p *Pacer) measureLevel(heldRMS []float64, whole bool) bool {
	rms := slices.Concat(p.sentRMS, heldRMS)
	if len(rms) == 0 {
		return false
	}
	floor := max(slices.Max(rms)*silence, faintestSound)
	rms = slices.DeleteFunc(rms, func(value float64) bool { return value <= floor })
	if len(rms) == 0 || !whole && len(rms) < enoughFrames {
		return false
	}
	slices.Sort(rms)
	below, share := math.Modf(levelPercentile * float64(len(rms)-1))
	p.level = (1-share)*rms[int(below)] + share*rms[min(int(below)+1, len(rms)-1)]
	return true
}

// loudness is the RMS of the frames that sound, or 0 if none does.
func (p *Pacer) loudness(rms []float64) float64 {
	var energy, frames float64
	for _, value := range rms {
		if p.sounds(value) {
			energy, frames = energy+value*value, frames+1
		}
	}
	return math.Sqrt(energy / max(frames, 1))
}

// chooseGain is min(target / RMS, full scale / peak), once for the whole chunk.
func (p *Pacer) chooseGain(loudness float64, speech []int16) {
	if p.target == 0 {
		p.target = min(loudness, loudestTarget)
	}
	peak := max(float64(slices.Max(speech)), -float64(slices.Min(speech)))
	p.gain = min(p.target/loudness, fullScale/peak, largestGain)
}

func (p *Pacer) amplify(samples []int16) []int16 {
	for i, sample := range samples {
		samples[i] = audio.Clip(float32(sample) * float32(p.gain))
	}
	return samples
}

// afterPause puts exactly the silence that is owed before the onset.
func (p *Pacer) afterPause(speech []int16, onset int) Sound {
	lead := min(onset, p.samples(leadMS))
	if p.midTurn {
		lead = min(lead, p.owed)
	}
	p.midTurn, speech = true, speech[onset-lead:]
	p.fade(speech, lead, false)
	return Sound{max(p.Drain()-lead, 0), speech}
}

// fade softens the start or the end, since a cut in a waveform clicks.
func (p *Pacer) fade(samples []int16, length int, end bool) {
	length = min(max(length, p.samples(shortestFadeMS)), len(samples))
	for step := range length {
		at := step
		if end {
			at = len(samples) - 1 - step
		}
		samples[at] = audio.Clip(float32(samples[at]) * float32(step) / float32(max(length-1, 1)))
	}
}
