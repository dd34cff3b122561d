package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

const (
	liveStreams = 10_000
	// slowestMedian is the limit on a live stream's round trip beside a load.
	slowestMedian = 10 * time.Millisecond
	// A machine on which an idle server's mean round trip is longer than this is
	// too busy to tell a slow server from a starved one.
	quietMean = time.Millisecond
	wordPause = 5 * time.Millisecond
)

type wireStream = caesurav1.CaesuraService_PhraseStreamClient

func openStream(ctx context.Context, client caesurav1.CaesuraServiceClient, config *caesurav1.Config) (wireStream, error) {
	s, err := client.PhraseStream(ctx)
	if err != nil {
		return nil, err
	}
	_ = s.Send(&caesurav1.PhraseStreamRequest{Request: &caesurav1.PhraseStreamRequest_Config{Config: config}}) // Recv has the error.
	return s, nil
}

// liveStream is a stream on which every piece of text is acknowledged.
type liveStream struct {
	wire     wireStream
	answered int // words
	trips    []time.Duration
}

func openLive(ctx context.Context, client caesurav1.CaesuraServiceClient) (*liveStream, error) {
	wire, err := openStream(ctx, client, &caesurav1.Config{Live: &caesurav1.Live{}, AcknowledgeText: new(true)})
	return &liveStream{wire: wire}, err
}

// say sends a piece and waits for all that it is answered with.
func (s *liveStream) say(text string) error {
	began := time.Now()
	_ = s.wire.Send(&caesurav1.PhraseStreamRequest{Request: &caesurav1.PhraseStreamRequest_Text{Text: text}}) // Recv has the error.
	for {
		response, err := s.wire.Recv()
		if err != nil {
			return fmt.Errorf("a live stream: %w", err)
		}
		s.answered += len(response.GetPhrasing().GetWords())
		if response.GetReceived() != nil {
			s.trips = append(s.trips, time.Since(began))
			return nil
		}
	}
}

func (s *liveStream) percentile(percent int) time.Duration {
	slices.Sort(s.trips)
	return s.trips[len(s.trips)*percent/100].Round(10 * time.Microsecond)
}

func (s *liveStream) mean() (mean time.Duration) {
	for _, trip := range s.trips {
		mean += trip / time.Duration(len(s.trips))
	}
	return mean.Round(10 * time.Microsecond)
}

// besideLiveStream runs a load while it says a word at a time to the server under
// load and to the idle one, alternately.
func besideLiveStream(ctx context.Context, load call) (report string, err error) {
	var streams [2]*liveStream
	for i, address := range []string{*grpcAddress, *idleAddress} {
		client, err := dial(address)
		if err == nil {
			streams[i], err = openLive(ctx, client)
		}
		if err == nil {
			err = streams[i].say(prose) // loads the model
		}
		if err != nil {
			return "", err
		}
		streams[i].trips = nil
	}
	loaded, idle := streams[0], streams[1]
	finished := make(chan error, 1)
	go func() { finished <- load(ctx) }()
	// The last word comes after the load, to show that the server is still serving.
	for i, words, last := 0, strings.Fields(prose), false; !last; i++ {
		last = len(finished) > 0
		for _, s := range streams {
			time.Sleep(wordPause)
			if err := s.say(words[i%len(words)] + " "); err != nil {
				return "", err
			}
		}
	}
	report = fmt.Sprintf("live round trip %v, 99th percentile %v, of %d", loaded.percentile(50), loaded.percentile(99), len(loaded.trips))
	switch err = <-finished; {
	case loaded.percentile(50) < slowestMedian:
	case idle.mean() > quietMean:
		report += fmt.Sprintf(" (not judged: the machine is so busy that an idle server takes %v)", idle.mean())
	default:
		err = errors.Join(err, fmt.Errorf("the median round trip must be under %v", slowestMedian))
	}
	return report, err
}

// holdLiveStreams leaves every stream in mid-sentence until all are open, and then
// has each finish it.
func holdLiveStreams(ctx context.Context) (report string, err error) {
	clients := make([]caesurav1.CaesuraServiceClient, *connections)
	for i := range clients {
		if clients[i], err = dial(*grpcAddress); err != nil {
			return "", err
		}
	}
	streams := make([]*liveStream, liveStreams)
	const half = len(prose) / 2
	err = forEachStream(func(i int) (err error) {
		if streams[i], err = openLive(ctx, clients[i%len(clients)]); err != nil {
			return err
		}
		return streams[i].say(prose[:half])
	})
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%d streams on %d connections", len(streams), len(clients)), forEachStream(func(i int) error {
		if err := streams[i].say(prose[half:] + "And then we "); err != nil {
			return err
		}
		if want := len(strings.Fields(prose)); streams[i].answered < want {
			return fmt.Errorf("stream %d got %d words of %d", i, streams[i].answered, want)
		}
		return nil
	})
}

func forEachStream(do func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(callers)
	for i := range liveStreams {
		group.Go(func() error { return do(i) })
	}
	return group.Wait()
}
