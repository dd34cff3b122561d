package grpcserver

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding"
	_ "google.golang.org/grpc/encoding/gzip" // Callers may compress their requests.
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/emptypb"

	"github.com/caesura-tts/caesura/server/internal/admission"
	"github.com/caesura-tts/caesura/server/internal/background"
	"github.com/caesura-tts/caesura/server/internal/fault"
)

// slowUpload is how long a large message may take to arrive while others wait.
const slowUpload = 20 * time.Second

var (
	errSlowUpload = status.Error(codes.ResourceExhausted, "the request is arriving too slowly while others wait for its memory")
	errNotOne     = status.Error(codes.Internal, "cardinality violation: this method takes exactly one request")
)

// frames is how gRPC's own RecvMsg reads a stream. RecvMsg takes in and inflates
// a whole message before anyone can object. With these, the message's length
// comes first, and flow control holds the rest back until there is room for it.
// gRPC does not promise them: see TestGRPCStillGivesItsFrames.
type frames interface {
	ReadMessageHeader(header []byte) error
	Read(n int) (mem.BufferSlice, error)
	RecvCompress() string
}

// receiver reads the messages of one gRPC call.
type receiver struct {
	stream grpc.ServerStream
	frames frames // nil under a gRPC that has changed them
	intake *admission.Intake
	config Config
	limit  int
	single bool    // The method takes one request.
	header [5]byte // 1 if compressed, then the length
}

func (r registrar) newReceiver(stream grpc.ServerStream, a *admission.Account, service string, single bool) *receiver {
	f, _ := grpc.ServerTransportStreamFromContext(stream.Context()).(frames)
	return &receiver{stream: stream, frames: f, intake: &a.Intake, config: r.config, limit: r.requestLimit(service), single: single}
}

func (r *receiver) receive(ctx context.Context, request proto.Message) error {
	r.intake.Release()
	read := r.readFrames
	if r.frames == nil {
		read = r.readWhole
	}
	body, err := read(ctx)
	if err == nil {
		if err = r.intake.Decode(ctx, body, admission.Protobuf, request); err == nil {
			r.config.Guards.LogRequest(ctx, request)
		}
		return err
	}
	switch _, isStatus := status.FromError(err); {
	case errors.Is(err, io.EOF) && r.single:
		return errNotOne
	case isStatus || errors.Is(err, io.EOF):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return status.Error(codes.Internal, err.Error())
	}
	return status.Error(codes.Unavailable, err.Error())
}

// readWhole claims a body only once it has arrived, but still before decoding.
func (r *receiver) readWhole(ctx context.Context) ([]byte, error) {
	undecoded := &emptypb.Empty{}
	if err := r.stream.RecvMsg(undecoded); err != nil {
		return nil, err
	}
	body := undecoded.ProtoReflect().GetUnknown()
	if len(body) <= admission.SmallRequestBytes {
		return body, nil
	}
	return body, r.intake.Admit(ctx, int64(len(body)))
}

func (r *receiver) readFrames(ctx context.Context) (body []byte, err error) {
	if err := r.frames.ReadMessageHeader(r.header[:]); err != nil {
		return nil, err
	}
	compressed, size := r.header[0] != 0, int64(binary.BigEndian.Uint32(r.header[1:]))
	switch {
	case size > int64(r.limit):
		return nil, fault.RequestTooLarge(r.limit)
	case size <= admission.SmallRequestBytes:
		body, err = r.readBody(int(size))
	default:
		cost := 2 * size // the frames and their copy
		if compressed {
			cost = size + int64(r.limit)
		}
		if err = r.intake.Admit(ctx, cost); err == nil {
			body, err = r.readLargeBody(int(size))
		}
	}
	if err != nil || !compressed {
		return body, err
	}
	return r.inflate(ctx, body)
}

func (r *receiver) readBody(size int) ([]byte, error) {
	data, err := r.frames.Read(size)
	if errors.Is(err, io.EOF) {
		return nil, io.ErrUnexpectedEOF
	}
	if err != nil {
		return nil, err
	}
	defer data.Free()
	if r.single {
		if err := r.frames.ReadMessageHeader(r.header[:]); err == nil {
			return nil, errNotOne
		} else if !errors.Is(err, io.EOF) {
			return nil, err
		}
	}
	return data.Materialize(), nil
}

// readLargeBody reads in the background, since only the call's end interrupts a read.
func (r *receiver) readLargeBody(size int) ([]byte, error) {
	var body []byte
	finished := background.Run(func() (err error) {
		body, err = r.readBody(size)
		return err
	})
	for check := time.Tick(slowUpload); ; {
		select {
		case outcome := <-finished:
			return body, outcome()
		case <-check:
			if r.config.Budget.Waiting() > 0 {
				return nil, errSlowUpload
			}
		}
	}
}

// inflate leaves a body that proves large compressed until it is admitted.
func (r *receiver) inflate(ctx context.Context, body []byte) ([]byte, error) {
	if !r.intake.Admitted() {
		small := min(admission.SmallRequestBytes, r.limit)
		if plain, err := r.inflateUpTo(body, small+1); err != nil || len(plain) <= small {
			return plain, err
		}
		if small == r.limit {
			return nil, fault.RequestTooLarge(r.limit)
		}
		if err := r.intake.Admit(ctx, int64(r.limit)); err != nil {
			return nil, err
		}
	}
	if err := r.intake.Work(ctx, 2*int64(r.limit)); err != nil {
		return nil, err
	}
	plain, err := r.inflateUpTo(body, r.limit+1)
	if len(plain) > r.limit {
		return nil, fault.RequestTooLarge(r.limit)
	}
	return plain, err
}

func (r *receiver) inflateUpTo(body []byte, limit int) (plain []byte, err error) {
	compressor := encoding.GetCompressor(r.frames.RecvCompress())
	if compressor == nil {
		return nil, status.Error(codes.Internal, "the message is marked as compressed, but grpc-encoding does not say how")
	}
	reader, err := compressor.Decompress(bytes.NewReader(body))
	if err == nil {
		if closer, ok := reader.(io.Closer); ok {
			defer closer.Close()
		}
		plain, err = io.ReadAll(io.LimitReader(reader, int64(limit)))
	}
	if err != nil {
		return nil, status.Errorf(codes.Internal, "failed to decompress the message: %v", err)
	}
	return plain, nil
}
