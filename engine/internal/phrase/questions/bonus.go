package questions

import (
	"fmt"
	"math"
)

// A bonus is what a break earns when a model decides, in nats. It is the
// logarithm of the cost of a missed break over that of a false one.
const (
	MaxBonus  = 8
	BonusStep = 1.0 / 16
	// rateElasticity is the bonus for speaking e times slower.
	rateElasticity = 2
	// CalibrationWords is about how much of the training text Calibrate phrases.
	CalibrationWords = 30000
)

// RateBonus is the bonus for a speaking rate, where 1 is normal.
func RateBonus(rate float64) float64 { return -rateElasticity * math.Log(rate) }

// CheckBonus refuses a bonus that Calibrate cannot have given.
func CheckBonus(bonus float64) error {
	if !(math.Abs(bonus) <= MaxBonus) {
		return fmt.Errorf("the bonus for a break, %v, is not between %d and %d", bonus, -MaxBonus, MaxBonus)
	}
	return nil
}
