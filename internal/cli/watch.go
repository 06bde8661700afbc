package cli

import (
	"context"
	"fmt"
	"net"

	"golang.org/x/sync/errgroup"

	"gradlab/internal/phrase"
	"gradlab/internal/server"
	"gradlab/internal/watch"
)

type watchCommand struct {
	Paths   []string `arg:"" name:"PATH" help:"Files of draws, folders of them, or patterns such as 'out/chain-*.csv'. They need not exist yet."`
	Addr    string   `help:"The loopback address to listen on (default: 127.0.0.1:8090, or a free port if that is taken)." placeholder:"HOST:PORT"`
	Memory  float64  `help:"Memory in GiB, of which a third holds draws. Beyond that the oldest are dropped." default:"3" placeholder:"GIB"`
	Child   bool     `name:"until-stdin-closes" help:"Stop when standard input closes, so as to end with the program that started it."`
	Logging logging  `embed:"" group:"The log"`
}

// listen keeps clear of the port of gradlab serve, and of another watch.
func (w *watchCommand) listen(ctx context.Context) (net.Listener, error) {
	const remedy = "use 127.0.0.1, and ssh -L to reach it from another machine"
	if w.Addr != "" {
		return listenAt(ctx, w.Addr, remedy)
	}
	if listener, err := listenAt(ctx, "127.0.0.1:8090", remedy); err == nil {
		return listener, nil
	}
	return listenAt(ctx, "127.0.0.1:0", remedy)
}

func (w *watchCommand) Run(ctx context.Context, c console) error {
	if w.Child {
		ctx = untilStdinCloses(ctx)
	}
	memory := memoryFlag{w.Memory}
	if err := memory.apply(); err != nil {
		return err
	}
	listener, err := w.listen(ctx)
	if err != nil {
		return err
	}
	defer listener.Close()
	w.Logging.start(c)
	// The rest is for the draws that the last figures rest on, and for those that the next are being made from.
	watcher := watch.New(w.Paths, memory.bytes()/3)
	dashboard := server.NewWatch(watcher)
	defer dashboard.Close()
	fmt.Fprintf(c.messages, "gradlab is at http://%s (Ctrl-C stops it)\nWatching %s\n", listener.Addr(), phrase.And(phrase.FirstOf(w.Paths, 4)))

	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return watcher.Run(ctx) })
	group.Go(func() error { return serve(ctx, listener, dashboard) })
	return group.Wait()
}
