package wyomingserver

import (
	"context"
	"errors"
	"io"
	"net"
	"sync"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/caesura-tts/caesura/server/internal/fault"
	"github.com/caesura-tts/caesura/server/internal/guard"
	"github.com/caesura-tts/caesura/server/internal/speaking"
	"github.com/caesura-tts/caesura/server/internal/wyoming"
)

const (
	// maxEventBytes is small, since anyone may connect.
	maxEventBytes = 256 << 10
	// idleTimeout is how long a connection may stay open between requests.
	idleTimeout = time.Minute
	// lingerTime lets a caller who is still sending read the error.
	lingerTime = time.Second
)

var errFull = status.Error(codes.ResourceExhausted, "the server has its limit of connections: try again later")

// connection answers one caller's requests in turn.
type connection struct {
	Config
	conn net.Conn
	// events closes when the caller stops sending, and readErr then says why.
	events  chan wyoming.Event
	readErr error
	writing sync.Mutex
}

func newConnection(config Config, conn net.Conn) *connection {
	return &connection{Config: config, conn: conn, events: make(chan wyoming.Event)}
}

func (c *connection) serve(ctx context.Context, hangUp func()) {
	go c.read(ctx, hangUp)
	var err error
	for err == nil {
		select {
		case event, more := <-c.events:
			if !more {
				if !errors.Is(c.readErr, io.EOF) {
					c.fail(c.readErr)
				}
				return
			}
			err = c.answer(ctx, event)
		case <-time.After(idleTimeout):
			return
		case <-c.Guards.Drain.Begun:
			return
		}
	}
	// Home Assistant ends a reply at an error or a hang-up, but takes an audio-stop
	// or a synthesize-stopped for success.
	c.fail(err)
	for linger, more := time.After(lingerTime), true; more; {
		select {
		case _, more = <-c.events:
		case <-linger:
			return
		}
	}
}

// read goes on during a turn, to see the caller leave. One who has only stopped
// sending, as netcat does, is still owed the audio: a write tells the two apart.
func (c *connection) read(ctx context.Context, hangUp func()) {
	defer close(c.events)
	for reader := wyoming.NewReader(c.conn, maxEventBytes); ; {
		event, err := reader.Next()
		if _, broken := errors.AsType[net.Error](err); broken {
			hangUp()
		}
		if errors.Is(err, io.EOF) {
			c.readErr = err
			go c.probe(ctx, hangUp)
			return
		} else if err != nil {
			c.readErr = fault.BadField("event", "%v", err)
			return
		}
		select {
		case c.events <- event:
		case <-ctx.Done():
			c.readErr = ctx.Err()
			return
		}
	}
}

// probeEvery is how soon a caller who has left stops the synthesizer.
const probeEvery = 100 * time.Millisecond

func (c *connection) probe(ctx context.Context, hangUp func()) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(probeEvery):
		}
		if c.write(wyoming.TypePing, nil, nil) != nil {
			hangUp()
		}
	}
}

func (c *connection) answer(ctx context.Context, event wyoming.Event) error {
	switch event.Type {
	case wyoming.TypeDescribe:
		return c.Guards.Tokenless(guard.WyomingService, "Describe")(ctx, c.describe)
	case wyoming.TypeSynthesize, wyoming.TypeSynthesizeStart:
		return c.Guards.Tokenless(guard.WyomingService, "Synthesize")(ctx, func(ctx context.Context) error {
			return fault.Status(c.synthesize(ctx, event))
		})
	case wyoming.TypePing:
		return c.pong(event)
	}
	return nil // The protocol has peers ignore what they do not know.
}

func (c *connection) pong(ping wyoming.Event) error {
	var data struct {
		Text *string `json:"text"`
	}
	_ = ping.Decode(&data) // The text is optional.
	return c.write(wyoming.TypePong, data, nil)
}

func (c *connection) write(eventType string, data any, payload []byte) error {
	c.writing.Lock()
	defer c.writing.Unlock()
	_ = c.conn.SetWriteDeadline(time.Now().Add(speaking.Patience))
	if err := wyoming.Write(c.conn, eventType, data, payload); err != nil {
		return status.Errorf(codes.Canceled, "the caller did not take the answer: %v", err)
	}
	return nil
}

func (c *connection) fail(err error) {
	if described := status.Convert(fault.Status(err)); described.Code() != codes.Canceled {
		_ = c.write(wyoming.TypeError, wyoming.Error{Text: described.Message(), Code: described.Code().String()}, nil)
	}
}
