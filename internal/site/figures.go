package site

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"strings"

	"gradlab/internal/live"
	"gradlab/internal/server/reply"
	"gradlab/internal/server/stateless"
	"gradlab/internal/teach/lessons"
)

// firstFigures are what the worker would draw for pages with no settings. The stage has the end of its race.
type firstFigures struct {
	ctx    context.Context
	worker http.Handler
	stage  *stageWatcher
}

func newFirstFigures(ctx context.Context, course lessons.Course) *firstFigures {
	f := &firstFigures{ctx: ctx, worker: stateless.Alone(course), stage: &stageWatcher{}}
	f.stage.open, f.stage.leave = context.WithCancel(ctx)
	var raced context.Context
	raced, f.stage.finish = context.WithCancel(f.stage.open)
	go func() {
		defer f.stage.finish()
		get(reply.WithTransport(ctx, f.stage), f.worker, "/api/stage/ws?pace=full")
	}()
	<-raced.Done()
	return f
}

func (f *firstFigures) close() { f.stage.leave() }

// of is a page's templates.Programs.FirstFigure.
func (f *firstFigures) of(page string) func(route string) json.RawMessage {
	return func(route string) json.RawMessage {
		if strings.HasPrefix(route, "/api/stage/") && page != "/" { // its stage has another race
			return nil
		}
		if answer := get(f.ctx, f.worker, route); answer.Header().Get("Location") != "" {
			return answer.Body.Bytes()
		}
		return nil
	}
}

// stageWatcher is the live.Transport of a page that only waits for its race to finish.
type stageWatcher struct {
	open          context.Context
	leave, finish context.CancelFunc
}

func (w *stageWatcher) Receive() (live.Message, error) {
	<-w.open.Done()
	return live.Message{}, io.EOF
}

func (w *stageWatcher) Send(frame []byte) error {
	var shown struct {
		Status struct {
			Finished bool
			Problem  string
		}
	}
	err := json.Unmarshal(frame, &shown)
	if shown.Status.Finished || shown.Status.Problem != "" {
		w.finish()
	}
	return err
}

func (w *stageWatcher) Close() error {
	w.leave()
	return nil
}
