package admission

import (
	"google.golang.org/protobuf/proto"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

// The estimates in this file are upper bounds on live memory, in bytes. The tests
// named TestCostOf, here and in rpc and httpserver, hold them to what is measured.

// The engine's limits.
const (
	MaxSentenceWords  = 100_000
	MaxNBest          = 100
	MaxCandidates     = 10_000
	MaxCandidateWords = 5_000
	maxScoredWords    = 250_000
	// maxLiveWords is more than a live stream ever holds back.
	maxLiveWords = 256
)

const (
	// Decoding, for each message and each number in a list.
	bytesPerMessage, bytesPerNumber = 160, 20
	// Phrasing a sentence and encoding its answer.
	bytesPerWord, bytesPerTextByte, bytesPerWordOfAlternative = 1600, 24, 24
	bytesPerGivenWord, bytesPerParseByte                      = 64, 200
	// Holding text whose sentence has not ended.
	bytesPerPendingWord, bytesPerPendingByte = 320, 8
	// Keeping one candidate's scores, and encoding them.
	bytesPerScoredWord, bytesPerCandidate = 400, 1000
	// Turning a byte of protobuf into messages and then JSON.
	bytesPerConvertedByte = 48
	// answerBytesPerByte is reached by one-letter sentences, in SSML. Only tags
	// that stay open around them, which each answer repeats, can pass it.
	AnswerBytesPerByte = 128
)

// mostWords counts a letter and a space for each.
func mostWords(textBytes, limit int) int64 { return int64(min(textBytes/2+1, limit)) }

// decodingCost has room for a JSON string with escapes, which is copied as it grows.
func decodingCost(bodyBytes int, c counts) int64 {
	return 3*int64(bodyBytes) + bytesPerMessage*c.messages + bytesPerNumber*c.numbers
}

// AnswerCost is that of holding the answer to a request.
func AnswerCost(requestBytes, maxResponseBytes int) int64 {
	return min(AnswerBytesPerByte*SpooledCost(requestBytes), SpooledCost(maxResponseBytes))
}

// SpooledCost counts an answer twice, since `rendered` gathers its text again.
func SpooledCost(answerBytes int) int64 { return 2 * int64(answerBytes) }

func wordsCost(words int64, textBytes, nBest int) int64 {
	return words*(bytesPerWord+bytesPerWordOfAlternative*int64(nBest)) + bytesPerTextByte*int64(textBytes)
}

// SentenceCost is that of phrasing a sentence and encoding its answer.
func SentenceCost(s *caesurav1.Sentence, nBest int) int64 {
	given, textBytes := len(s.GetWords()), len(s.GetText())
	words := mostWords(textBytes, MaxSentenceWords) + int64(min(given, MaxSentenceWords))
	for _, word := range s.GetWords() {
		textBytes += len(word.GetText()) + len(word.GetPunctuation())
	}
	return wordsCost(words, textBytes, nBest) + bytesPerGivenWord*int64(given) + bytesPerParseByte*int64(len(s.GetParse()))
}

// Backlog is the running text that is in no answer yet.
type Backlog struct {
	Bytes int
	Live  bool
}

func (b Backlog) words() int64 {
	if b.Live {
		return mostWords(b.Bytes, maxLiveWords)
	}
	return mostWords(b.Bytes, MaxSentenceWords)
}

// KeepingCost is that of holding the backlog between steps.
func (b Backlog) KeepingCost() int64 {
	return bytesPerPendingWord*b.words() + bytesPerPendingByte*int64(b.Bytes)
}

// PhrasingCost is that of answering the backlog and some more text.
func (b Backlog) PhrasingCost(moreBytes, nBest int) int64 {
	return wordsCost(b.words()+mostWords(moreBytes, MaxSentenceWords), b.Bytes+moreBytes, nBest)
}

// ScoringCost has the engine read one candidate at a time.
func ScoringCost(request *caesurav1.ScoreParsesRequest) int64 {
	candidates, size, reading := request.GetCandidates(), proto.Size(request), int64(0)
	for _, candidate := range candidates {
		tree, text := len(candidate.GetParse())+len(candidate.GetConllu()), len(candidate.GetText())
		// A text is phrased whole before its words are counted.
		words := mostWords(tree+text, MaxCandidateWords) + mostWords(text, MaxSentenceWords)
		reading = max(reading, bytesPerParseByte*int64(tree)+wordsCost(words, text, 0))
	}
	scores := bytesPerCandidate*int64(len(candidates)) + bytesPerScoredWord*mostWords(size, maxScoredWords)
	return reading + scores + 2*bytesPerTextByte*int64(size)
}

// ConversionCost is that of turning an encoded answer into JSON.
func ConversionCost(protobufBytes int) int64 { return bytesPerConvertedByte * int64(protobufBytes) }
