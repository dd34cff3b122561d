package reading

// MaxWordBytes is the length of the longest word.
const MaxWordBytes = 8192

// MaxPauseMS is the length of the longest pause that a text may ask for.
const MaxPauseMS = 60_000

// Boundary is the least break that a text demands at some place.
type Boundary uint8

// The boundaries, weakest first.
const (
	NoBoundary Boundary = iota
	Minor
	Major
	Sentence
	Paragraph
)

// Request is what the <break> tags at some place ask for.
type Request struct {
	Made, Timed bool
	PauseMS     int
}

// And is two requests in a row.
func (r Request) And(next Request) Request {
	return Request{r.Made || next.Made, r.Timed || next.Timed, min(r.PauseMS+next.PauseMS, MaxPauseMS)}
}
