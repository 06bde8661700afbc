package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/adrg/xdg"

	"gradlab/internal/host"
	"gradlab/internal/server"
)

type serveCommand struct {
	Addr    string      `help:"The address to listen on. Any but a loopback one needs --classroom." default:"127.0.0.1:8080"`
	DataDir string      `help:"The folder of runs and data (default: gradlab in your data folder)." placeholder:"DIR"`
	Lessons string      `help:"A folder of Markdown lessons, which add to the course or replace those of the same name." placeholder:"DIR"`
	Child   bool        `name:"until-stdin-closes" help:"Stop when standard input closes, so as to end with the program that started it."`
	Memory  memoryFlag  `embed:""`
	Class   classroom   `embed:"" group:"A class"`
	Broker  brokerFlags `embed:"" group:"More machines"`
	Logging logging     `embed:"" group:"The log"`
}

func (s *serveCommand) listen(ctx context.Context) (net.Listener, error) {
	if s.Class.Classroom {
		return listenAt(ctx, s.Addr, "")
	}
	return listenAt(ctx, s.Addr, "add --classroom, or use 127.0.0.1")
}

// listenAt takes only a loopback address, and offers the remedy for any other, unless that is empty.
func listenAt(ctx context.Context, addr, remedy string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(addr)
	if err != nil {
		return nil, fmt.Errorf("--addr: takes HOST:PORT, such as 127.0.0.1:8080, not %q", addr)
	}
	if !server.IsLoopback(host) && remedy != "" {
		return nil, fmt.Errorf("--addr: %s is not a loopback address, and there would be no login; %s", addr, remedy)
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", addr)
	// Windows has its own number for this error, so the text is the portable test.
	if err != nil && (strings.Contains(err.Error(), "address already in use") || strings.Contains(err.Error(), "Only one usage")) {
		taken, _ := strconv.Atoi(port)
		return nil, fmt.Errorf("%s is already in use: stop the program that has it, or choose another port, as in --addr %s",
			addr, net.JoinHostPort(host, strconv.Itoa(taken+1)))
	}
	return listener, err
}

func (s *serveCommand) Run(ctx context.Context, c console) (err error) {
	if s.Child {
		ctx = untilStdinCloses(ctx)
	}
	config := server.Config{Version: buildStamp()}
	if config.URL, err = s.Class.check(); err != nil {
		return err
	}
	if config.Course, err = c.loadCourse(s.Lessons); err != nil {
		return err
	}
	if config.Site, err = s.Class.site(c); err != nil {
		return err
	}
	if err := s.Memory.apply(); err != nil {
		return err
	}
	listener, err := s.listen(ctx)
	if err != nil {
		return err
	}
	defer listener.Close()
	s.Logging.start(c)
	defer runtime.KeepAlive(tuneCollector())
	folder, err := openFolder(cmp.Or(s.DataDir, filepath.Join(xdg.DataHome, "gradlab")))
	if err != nil {
		return err
	}
	config.Store = folder
	defer func() { err = errors.Join(err, config.Store.Close()) }()
	defer publishAddress(folder.Dir(), *listener.Addr().(*net.TCPAddr))()
	if config.Class, err = s.Class.open(config.Store); err != nil {
		return err
	}
	// A class may have a hundred stages. Their draws go beside the stored ones, since a temporary folder is often in memory.
	const stagesDraws = 32 << 20
	manager, stop, err := s.Broker.manager(ctx, host.Config{Store: config.Store, Memory: s.Memory.bytes(), DrawMemory: stagesDraws, SpillDir: folder.Dir()})
	if err != nil {
		return err
	}
	defer stop()

	config.Runs = manager
	if config.Class != nil {
		config.Nearby = nearby(listener.Addr().(*net.TCPAddr))
		c.announceClass(config)
	}
	dashboard := server.New(config)
	defer dashboard.Close()
	fmt.Fprintf(c.messages, "gradlab is at http://%s (Ctrl-C stops it)\nRuns are kept in %s\n", listener.Addr(), folder.Dir())
	defer context.AfterFunc(ctx, func() { slog.Info("stopping; unfinished runs go on at the next start") })()
	return serve(ctx, listener, dashboard)
}

// serve answers until the context ends, which cancels the requests under way, and gives them a moment to say so.
func serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	web := &http.Server{
		Handler: handler, MaxHeaderBytes: 256 << 10, ErrorLog: slog.NewLogLogger(slog.Default().Handler(), slog.LevelWarn),
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 2 * time.Minute, WriteTimeout: 15 * time.Minute, IdleTimeout: 2 * time.Minute,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), 100*time.Millisecond)
	defer cancel()
	if err := web.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return web.Close()
}
