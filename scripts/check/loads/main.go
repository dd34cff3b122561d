// Command loads puts one heavy load on a running server, and fails if the server
// drops a caller, takes too much memory or keeps a live stream waiting. Run
// scripts/check/limits.sh, which starts the servers.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"

	caesurav1 "github.com/caesura-tts/caesura/gen/go/caesura/v1"
)

const (
	callers = 64
	peakMiB = 600
	// deadline is far off, so that callers wait and are not refused.
	deadline = time.Hour
)

var (
	grpcAddress = flag.String("grpc", "", "the server's gRPC address")
	httpAddress = flag.String("http", "", "its HTTP address")
	pid         = flag.Int("pid", 0, "its process")
	token       = flag.String("token", "", "its token")
	idleAddress = flag.String("idle", "", "the gRPC address of a server with no load, which shows how busy the machine is")
	answers     = flag.Int("answers", callers, "hang up once this many slow calls have been answered")
	connections = flag.Int("connections", 100, "how many connections the live streams share")
)

func main() {
	flag.Parse()
	if err := run(flag.Arg(0)); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}

func run(name string) error {
	ctx, cancel := context.WithTimeout(context.Background(), deadline)
	defer cancel()
	ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+*token)

	var report string
	var err error
	if name == "live-streams" {
		report, err = holdLiveStreams(ctx)
	} else if l, ok := loads[name]; ok {
		report, err = besideLiveStream(ctx, l.run)
	} else {
		return fmt.Errorf("there is no load %q", name)
	}
	peak, peakErr := peakMemory()
	fmt.Printf("peak %d MiB; %s\n", peak, report)
	// Streams lie outside the budget, so they need only stay within the script's cap.
	if peak >= peakMiB && name != "live-streams" {
		peakErr = fmt.Errorf("the server must stay under %d MiB", peakMiB)
	}
	return errors.Join(err, peakErr)
}

// run has all the callers call at once, each on a connection of its own.
func (l load) run(ctx context.Context) error {
	call, wanted := l.prepare(), callers
	if l.slow {
		wanted = min(*answers, callers)
	}
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	outcomes := make(chan error, callers)
	for range callers {
		go func() { outcomes <- call(ctx) }()
	}
	for range wanted {
		if err := <-outcomes; err != nil {
			return err
		}
	}
	return nil
}

// dial's connection lasts as long as the program.
func dial(address string) (caesurav1.CaesuraServiceClient, error) {
	conn, err := grpc.NewClient("passthrough:///"+address, grpc.WithNoProxy(),
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(64<<20)))
	return caesurav1.NewCaesuraServiceClient(conn), err
}

// peakMemory is the most that the server has had resident, in MiB.
func peakMemory() (int, error) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", *pid)) // A dead server has none, or no memory in it.
	match := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0, errors.New("the server has died")
	}
	kibibytes, err := strconv.Atoi(string(match[1]))
	return kibibytes >> 10, err
}
