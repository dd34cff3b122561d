// Package serve is the command caesura serve.
package serve

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/speechflags"
	"github.com/caesura-tts/caesura/server"
)

// Command returns the command, with its flags.
func Command() *cobra.Command {
	var flags serveFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve phrasing and scoring over gRPC and HTTP",
		Long: `Serve phrasing and scoring over gRPC and HTTP, and speech with --synthesizer.

Each flag has an equivalent in the environment: --max-streams is CAESURA_MAX_STREAMS.
Tokens may also be listed, with commas, in ` + tokensVariable + `.
A synthesizer's key is read from ` + speechflags.KeyVariable + `.
OTEL_EXPORTER_OTLP_ENDPOINT turns on traces.

SIGTERM and SIGINT drain and exit. SIGHUP reloads models, tokens and certificates.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := flags.complete(cmd.Flags()); err != nil {
				return err
			}
			return serve(cmd, &flags)
		},
	}
	flags.register(cmd.Flags())
	return cmd
}

func serve(cmd *cobra.Command, flags *serveFlags) error {
	ctx, stop := signal.NotifyContext(cmd.Context(), syscall.SIGTERM, os.Interrupt)
	defer stop()
	context.AfterFunc(ctx, stop) // A second signal kills at once.
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)

	if flags.exitWithStdin {
		// A dead parent's pipes are broken too, and a line of the log must not
		// kill the server before it has removed its socket.
		signal.Ignore(syscall.SIGPIPE)
	}

	defer tuneRuntime(flags)()
	options := flags.options
	options.Logger = flags.logger(cmd.ErrOrStderr())
	files := &servedFiles{flags: flags}
	e, err := files.load(&options)
	if err != nil {
		return err
	}
	stopTracing, err := startTracing(ctx, &options)
	if err != nil {
		return err
	}
	defer stopTracing()

	s, err := server.Listen(e, options)
	if err != nil {
		return speechflags.Blame(err)
	}
	fmt.Fprintln(cmd.OutOrStdout(), "grpc listening on", dialable(s.Addr()))
	if address := s.HTTPAddr(); address != nil {
		fmt.Fprintln(cmd.OutOrStdout(), "http listening on", dialable(address))
	}
	if address := s.WyomingAddr(); address != nil {
		fmt.Fprintln(cmd.OutOrStdout(), "wyoming listening on", dialable(address))
	}
	go reloadOnSignal(ctx, hangups, files, s, options.Logger)
	if flags.exitWithStdin {
		go func() {
			_, _ = io.Copy(io.Discard, cmd.InOrStdin()) // An error is an end too.
			s.Stop()
		}()
	}
	return s.Serve(ctx)
}

// dialable writes an address as a gRPC client takes it.
func dialable(address net.Addr) string {
	if address.Network() == "unix" {
		return "unix:" + address.String()
	}
	return address.String()
}

func reloadOnSignal(ctx context.Context, signals <-chan os.Signal, files *servedFiles, s *server.Server, log *slog.Logger) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-signals:
		}
		if err := files.reload(s); err != nil {
			log.Error("reload failed in part: what could not be read stays as it was", "error", err)
		} else {
			log.Info("reloaded")
		}
	}
}
