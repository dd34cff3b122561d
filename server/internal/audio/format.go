package audio

import (
	"fmt"
	"os/exec"
	"strings"
)

// FixedRate is the rate of OpenAI's "pcm", which has no header to say another.
const FixedRate = 24000

// Format is a way to store audio.
type Format struct {
	Name, MediaType string
	// codec has ffmpeg's arguments, for a format that needs it.
	codec string
	// streaming has those that keep a stream prompt, and fit to join to another.
	streaming string
	fileOnly  bool
}

// The formats that need no other program.
var (
	WAV = Format{Name: "wav", MediaType: "audio/wav"}
	PCM = Format{Name: "pcm", MediaType: "audio/pcm"}
)

var formats = []Format{
	WAV,
	PCM,
	{Name: "mp3", MediaType: "audio/mpeg", codec: "-c:a libmp3lame -b:a 64k -f mp3", streaming: "-id3v2_version 0 -write_xing 0"},
	{Name: "opus", MediaType: "audio/ogg", codec: "-c:a libopus -b:a 32k -f ogg", streaming: "-page_duration 60000"},
	{Name: "aac", MediaType: "audio/aac", codec: "-c:a aac -b:a 64k -f adts"},
	{Name: "flac", MediaType: "audio/flac", codec: "-c:a flac -f flac"},
	{Name: "m4a", codec: "-c:a aac -b:a 64k -f ipod", fileOnly: true},
	{Name: "m4b", codec: "-c:a aac -b:a 64k -f ipod", fileOnly: true},
}

// StreamFormat finds a format that can be streamed. With no name it is MP3, as
// OpenAI's clients assume, or WAV where that cannot be made.
func StreamFormat(name string) (Format, error) {
	if name != "" {
		return findFormat(name, false)
	}
	if mp3, err := findFormat("mp3", false); err == nil {
		return mp3, nil
	}
	return WAV, nil
}

func findFormat(name string, file bool) (Format, error) {
	var names []string
	for _, format := range formats {
		if format.fileOnly && !file {
			continue
		}
		if names = append(names, format.Name); format.Name != name {
			continue
		}
		if format.codec != "" {
			if _, err := exec.LookPath("ffmpeg"); err != nil {
				return Format{}, fmt.Errorf("%s needs ffmpeg, which is not installed where Caesura runs: install it, or use wav or pcm", name)
			}
		}
		return format, nil
	}
	return Format{}, fmt.Errorf("%.40q is not an audio format: use one of %s", name, strings.Join(names, ", "))
}

// StreamRate is the rate that a stream's blocks must have, or 0 for any. With a
// fixed rate, ffmpeg can start while the first words are being made.
func (f Format) StreamRate() int {
	if f == WAV {
		return 0
	}
	return FixedRate
}
