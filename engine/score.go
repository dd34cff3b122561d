package engine

import (
	"context"
	"math"
	"slices"

	"github.com/caesura-tts/caesura/engine/internal/score/scoring"
)

// tieMargin absorbs the rounding of sums that are taken in different orders.
const tieMargin = 1e-9

// Score ranks the readings of an utterance by how well they explain the breaks
// that were heard. A fault in the request gives an *InputError.
func (e *Engine) Score(ctx context.Context, request ScoreRequest) (Ranking, error) {
	judge, err := e.findJudge(&request)
	if err != nil {
		return Ranking{}, err
	}
	ranking := Ranking{HasProbabilities: judge.hasProbabilities() && !request.Correlation}
	if err := request.check(ranking.HasProbabilities); err != nil {
		return Ranking{}, err
	}
	reader, err := e.newCandidateReader(ctx, &request, judge)
	if err != nil {
		return Ranking{}, err
	}
	ranking.Candidates = make([]CandidateScore, len(request.Candidates))
	for i := range request.Candidates {
		if err := ctx.Err(); err != nil {
			return Ranking{}, err
		}
		c, err := reader.read(ctx, i)
		if err != nil {
			return Ranking{}, err
		}
		score := &ranking.Candidates[i]
		if ranking.HasProbabilities {
			score.PriorLogProbability, score.HasPrior = request.Candidates[i].PriorLogProbability, request.Candidates[i].hasPrior()
			score.Junctures, score.LogProbability = itemize(c.reading, c.heard, c.scorer.(scoring.Probabilistic).LogProbabilities(c.reading, c.heard))
			score.Score = score.LogProbability / float64(len(c.heard))
		} else {
			score.Junctures, score.Score = itemize(c.reading, c.heard, scoring.Correlate(c.scorer.Predict(c.reading), c.heard))
		}
	}
	if reader.prior != nil {
		reader.prior.Each(func(i int, logPrior float64) {
			ranking.Candidates[i].PriorLogProbability, ranking.Candidates[i].HasPrior = logPrior, true
		})
	}
	ranking.decide(float64(reader.words) / float64(len(request.Candidates)))
	return ranking, nil
}

func itemize(reading scoring.Reading, heard []int, shares []float64) (junctures []JunctureScore, total float64) {
	junctures = make([]JunctureScore, len(heard))
	for i, share := range shares {
		junctures[i] = JunctureScore{Word: reading.Words[i].Core, BreakIndex: heard[i], Share: share}
		total += share
	}
	return junctures, total
}

// decide sets the winners and the posteriors. It takes every candidate at their
// mean length, since totals would favour the one with the fewest words. For
// equal lengths this is Bayes' rule.
func (r *Ranking) decide(meanWords float64) {
	merits := make([]float64, len(r.Candidates))
	topPrior := math.Inf(-1)
	for _, candidate := range r.Candidates {
		topPrior = max(topPrior, candidate.PriorLogProbability)
	}
	for i, candidate := range r.Candidates {
		merits[i] = candidate.Score*meanWords + (candidate.PriorLogProbability - topPrior)
	}
	top, total := slices.Max(merits), 0.0
	var winners []int
	for i, merit := range merits {
		if merit >= top-tieMargin {
			winners = append(winners, i)
		}
		total += math.Exp(merit - top)
	}
	r.Best = winners[0]
	if len(winners) > 1 {
		r.Tied = winners
	}
	if r.HasProbabilities {
		for i, merit := range merits {
			r.Candidates[i].Posterior = math.Exp(merit-top) / total
		}
	}
}
