// Package rpc turns requests into engine calls and answers, a step at a time.
// It knows nothing of how they travel.
package rpc

import (
	"context"
	"sync/atomic"

	"google.golang.org/protobuf/proto"

	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/wire"
	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/guard"
)

// Service is the RPCs. It expects its caller to have passed the guards.
type Service struct {
	caesurav1.UnimplementedCaesuraServiceServer
	engine           atomic.Pointer[engine.Engine]
	maxResponseBytes int
	drain            guard.Drain
}

// New returns a service that ends its streams as the drain says.
func New(e *engine.Engine, maxResponseBytes int, drain guard.Drain) *Service {
	s := &Service{maxResponseBytes: maxResponseBytes, drain: drain}
	s.engine.Store(e)
	return s
}

// SetEngine changes the engine for new calls.
func (s *Service) SetEngine(e *engine.Engine) { s.engine.Store(e) }

// ScoreParses is one step.
func (s *Service) ScoreParses(ctx context.Context, request *caesurav1.ScoreParsesRequest) (*caesurav1.ScoreParsesResponse, error) {
	if err := admission.AccountOf(ctx).Work(ctx, admission.ScoringCost(request), false); err != nil {
		return nil, err
	}
	ranking, err := s.engine.Load().Score(ctx, wire.ScoreRequest(request))
	if err != nil {
		return nil, fault.Status(err)
	}
	response := wire.RankingMessage(ranking)
	if proto.Size(response) > s.maxResponseBytes {
		return nil, fault.ResponseTooLarge(s.maxResponseBytes, "send fewer candidates")
	}
	return response, nil
}

// ListModels describes the engine's models.
func (s *Service) ListModels(context.Context, *caesurav1.ListModelsRequest) (*caesurav1.ListModelsResponse, error) {
	response := &caesurav1.ListModelsResponse{}
	for _, m := range s.engine.Load().Models() {
		response.Models = append(response.Models, wire.ModelInfoMessage(m))
	}
	return response, nil
}
