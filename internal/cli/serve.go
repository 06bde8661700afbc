package cli

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"gradlab/internal/runs"
	"gradlab/internal/server"
)

type serveCommand struct {
	Addr string `help:"The address to listen on." default:"127.0.0.1:8080"`
}

func (s *serveCommand) listen(ctx context.Context) (net.Listener, error) {
	host, _, err := net.SplitHostPort(s.Addr)
	if err != nil {
		return nil, fmt.Errorf("--addr: takes HOST:PORT, such as 127.0.0.1:8080, not %q", s.Addr)
	}
	if !server.IsLoopback(host) {
		return nil, fmt.Errorf("--addr: %s is not a loopback address, and the dashboard has no login; use 127.0.0.1 or localhost", s.Addr)
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", s.Addr)
	// Windows has its own number for this error, so the text is the portable test.
	if err != nil && (strings.Contains(err.Error(), "address already in use") || strings.Contains(err.Error(), "Only one usage")) {
		return nil, fmt.Errorf("%s is already in use: stop the program that has it, or choose another port, as in --addr 127.0.0.1:8081", s.Addr)
	}
	return listener, err
}

func (s *serveCommand) Run(ctx context.Context, c console) error {
	listener, err := s.listen(ctx)
	if err != nil {
		return err
	}
	manager := runs.NewManager(runs.Config{})
	defer manager.Close()
	dashboard := server.New(manager)
	defer dashboard.Close()

	web := &http.Server{Handler: dashboard, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute}
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	fmt.Fprintf(c.messages, "gradlab is at http://%s (Ctrl-C stops it)\n", listener.Addr())
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*time.Second)
	defer cancel()
	if err := web.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return web.Close()
}
