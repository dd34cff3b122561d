package live

import (
	"context"

	"github.com/caesura-tts/caesura/engine/internal/prosody"
	"github.com/caesura-tts/caesura/engine/internal/text"
)

// numberReach is the most words that a number or a range looks back over.
const numberReach = 8

// numberBinder keeps breaks out of numbers, which a Predictor does for itself.
type numberBinder struct{ prosody.Follower }

func (b numberBinder) PredictPending(ctx context.Context, pending *prosody.Sentence, decided int) (prosody.Prediction, error) {
	text.BindNumbers(&prosody.Sentence{Language: pending.Language, Words: pending.Words[max(decided-numberReach, 0):], Open: pending.Open})
	return b.Follower.PredictPending(ctx, pending, decided)
}
