package watch

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"

	"gradlab/internal/judge"
	"gradlab/internal/live"
	"gradlab/internal/num"
	"gradlab/internal/viz"
	"gradlab/web/templates"
)

// Page is what one reader has been shown, so that a frame costs only what is new. One goroutine uses it.
type Page struct {
	w *Watcher
	// trace is of the draws that traced describes.
	trace  viz.GrowingTrace
	traced string
	// plots are those after the trace, and rows is the table. They were made for a view of some figures.
	figures *figures
	view    string
	plots   []viz.Figure
	rows    []judge.Diagnosis
}

// NewPage returns one that has shown nothing.
func (w *Watcher) NewPage() *Page { return &Page{w: w} }

// Panel is the live part of the page.
func (p *Page) Panel() live.Panel {
	return live.Panel{
		Version: func() any {
			p.w.mu.Lock()
			defer p.w.mu.Unlock()
			return [...]int64{int64(p.w.version), p.w.figures.ended.UnixNano(), p.w.now().Unix()} // a silence is told in seconds
		},
		Build: func(view url.Values) live.Content {
			shown := p.Show(view)
			content := live.Content{Slots: shown.Slots(), Figures: map[string]viz.Figure{}, Finished: shown.Ended}
			for i, plot := range viz.ChainPlots {
				content.Figures[plot.Name] = shown.Figures[i]
			}
			return content
		},
	}
}

// Show takes the view's variable, which is plotted, and its text to find.
func (p *Page) Show(view url.Values) templates.Watch {
	shown, f := p.showProgress(view)
	if key := fmt.Sprintf("%q %q", shown.Chosen, shown.Find); f != p.figures || key != p.view {
		p.figures, p.view, p.rows, p.plots = f, key, f.find(shown.Find), f.plots(shown.Chosen)
	}
	shown.Variables, shown.Found, shown.Figures = len(f.diagnoses), p.rows, append(shown.Figures, p.plots...)
	return shown
}

// showProgress makes all that follows the files line by line.
func (p *Page) showProgress(view url.Values) (templates.Watch, *figures) {
	w := p.w
	w.mu.Lock()
	defer w.mu.Unlock()
	state, f := w.state(), w.current()
	shown := templates.Watch{
		Paths: w.paths, Notes: state.Notes, Draws: state.Draws, CaughtUp: state.CaughtUp, Ended: state.Ended, Find: view.Get("find"), Chosen: view.Get("variable"),
		Reading: judge.Reading{Worst: state.worst, Headline: state.Sentence, Details: state.Details},
	}
	if len(state.Warnings) > 0 {
		shown.Reading.Warnings = state.Warnings
	}
	for _, c := range state.Chains {
		shown.Chains = append(shown.Chains, templates.WatchedChain(c))
	}
	for _, file := range state.LeftOut {
		shown.LeftOut = append(shown.LeftOut, file.File+": "+file.Reason)
	}
	if f.Set == nil {
		f = w.namesAlone()
	}
	shown.Chosen = cmp.Or(shown.Chosen, f.featured)
	shown.Figures = []viz.Figure{p.drawTrace(shown.Chosen, f)}
	return shown, f
}

// namesAlone stands for the figures until there are some, so that any variable's warm-up can be plotted.
func (w *Watcher) namesAlone() *figures {
	f, none := &figures{}, num.Undefined()
	if len(w.members) == 0 {
		return f
	}
	for v, name := range w.members[0].draws.Outline().Variables {
		f.diagnoses = append(f.diagnoses, judge.Diagnosis{Variable: name, Geyer: none, Bulk: none, Tail: none, Rhat: none, MCSE: none})
		f.order, f.featured = append(f.order, v), cmp.Or(f.featured, name)
	}
	return f
}

func (p *Page) drawTrace(variable string, f *figures) viz.Figure {
	var lanes []viz.Lane
	all, traced := p.w.chains(), fmt.Appendf(nil, "%q", variable)
	for i, c := range all {
		traced = fmt.Appendf(traced, " %q %v %d %d", c.of.path, c.of.begun.UnixNano(), c.of.generation, c.of.draws.Revision)
		if at := c.Values(variable); at != nil {
			lanes = append(lanes, viz.Lane{Number: i + 1, First: c.First, WarmUp: c.WarmUp, End: c.WarmUp + c.Draws, At: at, Divergent: c.Divergent})
		}
	}
	if lanes == nil && all != nil && variable != "" {
		return waiting(fmt.Sprintf("No variable is named %.60q.", variable))
	}
	if f.isRearranged() {
		traced = fmt.Appendf(traced, " %d", f.version)
	}
	if string(traced) != p.traced {
		p.trace, p.traced = viz.GrowingTrace{}, string(traced)
	}
	apart := 0
	if v := f.place(variable); v >= 0 {
		apart = f.diagnoses[v].Apart
	}
	return p.trace.Figure(variable, lanes, apart)
}

func (f *figures) place(variable string) int {
	return slices.IndexFunc(f.diagnoses, func(d judge.Diagnosis) bool { return d.Variable == variable })
}

// plots are the ChainPlots after the trace.
func (f *figures) plots(variable string) (plots []viz.Figure) {
	v := f.place(variable)
	for _, plot := range viz.ChainPlots[1:] {
		switch {
		case f.Set == nil:
			plots = append(plots, waiting("Waiting for the first figures."))
		case v < 0:
			plots = append(plots, waiting("Choose a variable from the table."))
		default:
			plots = append(plots, plot.Build(viz.Chains{Name: variable, Draws: f.Set.Variables[v].Chains, Numbers: f.Numbers, Apart: f.diagnoses[v].Apart}))
		}
	}
	return plots
}

func waiting(reason string) viz.Figure { return viz.Figure{Empty: reason, Alt: reason} }
