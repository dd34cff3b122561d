package wire

import (
	"github.com/caesura-tts/caesura/engine"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// observation is a message that says what was heard: a request or a candidate.
type observation interface {
	GetBreakIndices() []int32
	GetTobiIndices() []int32
	GetPausesMs() []float64
	GetWordTimes() []*caesurav1.WordTime
}

// ScoreRequest takes a request as it stands, and does not check it.
func ScoreRequest(m *caesurav1.ScoreParsesRequest) engine.ScoreRequest {
	request := engine.ScoreRequest{
		Language: m.GetLanguage(), Model: m.GetModel(), Correlation: m.GetCorrelation(), NoCommaPrior: m.GetNoCommaPrior(),
		Heard: heard(m), Candidates: make([]engine.Candidate, len(m.GetCandidates())),
	}
	for i, candidate := range m.GetCandidates() {
		request.Candidates[i] = engine.Candidate{
			Parse: candidate.GetParse(), CoNLLU: candidate.GetConllu(), Text: candidate.GetText(),
			Heard: heard(candidate), PriorLogProbability: candidate.GetPriorLogProbability(),
			HasPrior: candidate != nil && candidate.PriorLogProbability != nil,
		}
	}
	return request
}

func heard(m observation) engine.Heard {
	h := engine.Heard{
		BreakIndices: converted[int](m.GetBreakIndices()),
		ToBIIndices:  converted[int](m.GetTobiIndices()),
		PausesMS:     m.GetPausesMs(),
	}
	for _, time := range m.GetWordTimes() {
		h.WordTimes = append(h.WordTimes, engine.WordTime{StartMS: time.GetStartMs(), EndMS: time.GetEndMs(), Text: time.GetText()})
	}
	return h
}

func converted[To, From int | int32](from []From) []To {
	if len(from) == 0 {
		return nil
	}
	to := make([]To, len(from))
	for i, value := range from {
		to[i] = To(value)
	}
	return to
}

// RankingMessage returns a message that points into the ranking.
func RankingMessage(ranking engine.Ranking) *caesurav1.ScoreParsesResponse {
	response := &caesurav1.ScoreParsesResponse{
		Best: new(int32(ranking.Best)), Tied: converted[int32](ranking.Tied),
		Candidates: block[caesurav1.CandidateScore](len(ranking.Candidates)),
	}
	for i, m := range response.Candidates {
		candidate := &ranking.Candidates[i]
		m.Score, m.Junctures = &candidate.Score, junctureMessages(candidate.Junctures)
		if ranking.HasProbabilities {
			m.LogProbability, m.Posterior = &candidate.LogProbability, &candidate.Posterior
		}
		if candidate.HasPrior {
			m.PriorLogProbability = &candidate.PriorLogProbability
		}
	}
	return response
}

func junctureMessages(junctures []engine.JunctureScore) []*caesurav1.JunctureScore {
	m, indices := block[caesurav1.JunctureScore](len(junctures)), make([]int32, len(junctures))
	for i, juncture := range junctures {
		indices[i] = int32(juncture.BreakIndex)
		m[i].Word, m[i].BreakIndex, m[i].Share = juncture.Word, &indices[i], juncture.Share
	}
	return m
}
