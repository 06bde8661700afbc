package server

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/a-h/templ"

	"gradlab/internal/server/frames"
	"gradlab/internal/viz"
)

// panel is the live part of a page that is not a single run: HTML for its slots, and figures for its cards.
type panel struct {
	slots    map[string]templ.Component
	figures  map[string]viz.Figure
	finished bool
}

// streamPanel rebuilds a panel a few times a second, for as long as what it shows keeps changing.
func (s *Server) streamPanel(w http.ResponseWriter, r *http.Request, version func() any, build func(view url.Values) panel) {
	const interval = 300 * time.Millisecond
	var shown string
	var due time.Time
	var sent frames.Sent
	s.stream(w, r, func(ctx context.Context, view url.Values) (message []byte, err error) {
		source := func() string { return fmt.Sprint(version(), view.Encode()) }
		if time.Now().Before(due) || source() == shown {
			return nil, nil
		}
		err = s.frameShare.build(ctx, userOf(r), func() error {
			shown, due = source(), time.Now().Add(interval)
			frame, err := build(view).frame(ctx)
			if err == nil {
				message, err = sent.Update(frame)
			}
			return err
		})
		return message, err
	})
}

func (p panel) frame(ctx context.Context) (*frames.Frame, error) {
	type status struct {
		Finished bool `json:"finished"`
	}
	frame, err := frames.New(ctx, status{p.finished}, p.slots)
	if err != nil {
		return nil, err
	}
	for name, figure := range p.figures {
		frame.Figures[name] = figure.JSON()
	}
	return frame, nil
}
