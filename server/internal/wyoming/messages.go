package wyoming

// The types of event that speech uses.
const (
	TypeDescribe          = "describe"
	TypeInfo              = "info"
	TypePing              = "ping"
	TypePong              = "pong"
	TypeError             = "error"
	TypeSynthesize        = "synthesize"
	TypeSynthesizeStart   = "synthesize-start"
	TypeSynthesizeChunk   = "synthesize-chunk"
	TypeSynthesizeStop    = "synthesize-stop"
	TypeSynthesizeStopped = "synthesize-stopped"
	TypeAudioStart        = "audio-start"
	TypeAudioChunk        = "audio-chunk"
	TypeAudioStop         = "audio-stop"
)

// Synthesize is the data of synthesize, synthesize-start and synthesize-chunk.
type Synthesize struct {
	Text  string      `json:"text"`
	Voice VoiceChoice `json:"voice,omitzero"`
}

// VoiceChoice picks a voice by its name or its language.
type VoiceChoice struct {
	Name     string `json:"name,omitempty"`
	Language string `json:"language,omitempty"`
	Speaker  string `json:"speaker,omitempty"`
}

// AudioFormat is the data of audio-start and audio-chunk.
type AudioFormat struct {
	Rate     int `json:"rate"`
	Width    int `json:"width"`
	Channels int `json:"channels"`
}

// Error is the data of error.
type Error struct {
	Text string `json:"text"`
	Code string `json:"code,omitempty"`
}

// Info is the data of info.
type Info struct {
	TTS []Program `json:"tts"`
}

// Artifact is what programs and voices both have.
type Artifact struct {
	Name        string      `json:"name"`
	Description string      `json:"description,omitempty"`
	Attribution Attribution `json:"attribution"`
	Installed   bool        `json:"installed"`
}

// Attribution says who made an artifact.
type Attribution struct {
	Name string `json:"name"`
	URL  string `json:"url"`
}

// Program is a service that speaks.
type Program struct {
	Artifact
	Voices    []Voice `json:"voices"`
	Streaming bool    `json:"supports_synthesize_streaming"`
}

// Voice is one of a program's voices.
type Voice struct {
	Artifact
	Languages []string  `json:"languages"`
	Speakers  []Speaker `json:"speakers,omitempty"`
}

// Speaker is one of the people in a voice that has several.
type Speaker struct {
	Name string `json:"name"`
}
