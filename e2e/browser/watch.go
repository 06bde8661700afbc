package browser

import (
	"context"
	"testing"

	"gradlab/internal/server"
	"gradlab/internal/testkit"
	"gradlab/internal/watch"
)

// NewWatch starts gradlab watch on a path, for the length of a test.
func NewWatch(t testing.TB, path string) *Server {
	watcher, ended := watch.New([]string{path}, 1<<30), make(chan error)
	ctx, stop := context.WithCancel(context.Background())
	go func() { ended <- watcher.Run(ctx) }()
	t.Cleanup(func() {
		stop()
		testkit.Must(0, <-ended)(t)
	})
	s := &Server{}
	s.serve(t, server.NewWatch(watcher))
	return s
}
