package live

import (
	"context"
	"fmt"
	"net/url"
	"time"

	"gradlab/internal/turn"
	"gradlab/internal/viz"
)

// Panel is the live part of a page that is not a single run.
type Panel struct {
	// Version prints differently whenever Build would give something else for the same view.
	Version func() any
	Build   func(view url.Values) Content
}

// Content is what a panel shows at one moment: HTML for its slots, and figures for its cards.
type Content struct {
	Slots    Slots
	Figures  map[string]viz.Figure
	Finished bool
}

// Serve rebuilds the panel a few times a second, for as long as what it shows keeps changing.
func (p Panel) Serve(ctx context.Context, conn *Conn) error {
	type status struct {
		Finished bool `json:"finished"`
	}
	return conn.streamChanges(ctx, p.Version, func(view url.Values) (*frame, error) {
		content := p.Build(view)
		return content.frame(ctx, status{content.Finished})
	})
}

// streamChanges builds a frame whenever the view or the printed state has changed.
func (c *Conn) streamChanges(ctx context.Context, state func() any, build func(view url.Values) (*frame, error)) error {
	const interval = 300 * time.Millisecond
	var shown string
	var due time.Time
	return c.streamFrames(ctx, func(ctx context.Context, view url.Values) (f *frame, err error) {
		version := func() string { return fmt.Sprint(state(), view.Encode()) }
		if time.Now().Before(due) || version() == shown {
			return nil, nil
		}
		err = c.limits.Build(ctx, 0, func(turn.Yield) error {
			shown, due = version(), time.Now().Add(interval)
			f, err = build(view)
			return err
		})
		return f, err
	})
}

func (c Content) frame(ctx context.Context, status any) (*frame, error) {
	f, err := newFrame(ctx, status, c.Slots)
	if err != nil {
		return nil, err
	}
	for name, figure := range c.Figures {
		f.figures[name] = figure.JSON()
	}
	return f, nil
}
