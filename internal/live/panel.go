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
	const interval = 300 * time.Millisecond
	var shown string
	var due time.Time
	return conn.streamFrames(ctx, func(ctx context.Context, view url.Values) (f *frame, err error) {
		version := func() string { return fmt.Sprint(p.Version(), view.Encode()) }
		if time.Now().Before(due) || version() == shown {
			return nil, nil
		}
		err = conn.limits.Build(ctx, 0, func(turn.Yield) error {
			shown, due = version(), time.Now().Add(interval)
			f, err = p.Build(view).frame(ctx)
			return err
		})
		return f, err
	})
}

func (c Content) frame(ctx context.Context) (*frame, error) {
	type status struct {
		Finished bool `json:"finished"`
	}
	f, err := newFrame(ctx, status{c.Finished}, c.Slots)
	if err != nil {
		return nil, err
	}
	for name, figure := range c.Figures {
		f.figures[name] = figure.JSON()
	}
	return f, nil
}
