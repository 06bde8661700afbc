package viz

import (
	"net/url"
	"strconv"

	"gradlab/internal/linalg"
	"gradlab/internal/plan"
)

// Plots lists the plots of a run.
var Plots = []Plot{
	RankingPlot, tracePlot, componentPlot, acfPlot, acfTimePlot, shrinkagePlot, fitPlot,
	departurePlot, driftPlots,
	effectPlot, importancePlot, residualPlot, checkPlot, holdoutPlot,
	meanErrorPlot, sdErrorPlot, marginalPlot,
	thetaTraces, thetaScatter, thetaBoxes, statisticPlots,
	deltaPlot, acceptancePlot,
	rankPlot, essPlot,
}

// The sections of a run's page.
const (
	Overview        = "Overview"
	Agreement       = "Agreement"
	Scripts         = "Scripts"
	Answers         = "Answers"
	Accuracy        = "Accuracy"
	Hyperparameters = "Hyperparameters"
	Tuning          = "Tuning"
	Diagnostics     = "Diagnostics"
)

// Plot describes a plot and builds its figure.
type Plot struct {
	// A plot without a Section is drawn only in files.
	Name, Title, Section string
	// Help says how to read it.
	Help string
	// Zooms is true for plots against the iteration, which share the view's from and to.
	Zooms bool
	// NeedsTruth is true for plots that may need a reference run.
	NeedsTruth bool
	// Late is true for plots that are built only from the final draws, and so only once.
	Late bool
	// Applies, if set, says whether a run has this plot.
	Applies  func(*plan.Plan) bool
	Controls func(*plan.Plan) []Control
	Build    func(*Board, View) Figure
	// Prepare, if set, does long work for Build ahead of it, where it can wait for its turn.
	Prepare func(*Board, linalg.Yield)
	// Each, if set, makes this a family: it returns a plot for each of some things that a run has. Nothing else is read.
	Each func(*plan.Plan) []Plot
}

// PlotsOf returns the plots that a run has.
func PlotsOf(of *plan.Plan) (plots []Plot) {
	for _, p := range Plots {
		if p.Each != nil {
			plots = append(plots, p.Each(of)...)
		} else if p.Applies == nil || p.Applies(of) {
			plots = append(plots, p)
		}
	}
	return plots
}

// Find returns the plot of that name, if a run has it.
func Find(plan *plan.Plan, name string) (Plot, bool) {
	for _, p := range PlotsOf(plan) {
		if p.Name == name {
			return p, true
		}
	}
	return Plot{}, false
}

// ControlsFor returns the plot's controls, if it has any.
func (p Plot) ControlsFor(plan *plan.Plan) []Control {
	if p.Controls == nil {
		return nil
	}
	return p.Controls(plan)
}

// View holds a valid value for each of a plot's controls, and its zoom.
type View struct{ url.Values }

// ViewOf picks a plot's settings out of a page's query.
func (p Plot) ViewOf(plan *plan.Plan, query url.Values) View {
	v, controls := View{url.Values{}}, p.ControlsFor(plan)
	if p.Zooms {
		controls = append(controls, ZoomControls...)
	}
	for _, c := range controls {
		v.Set(c.Name, c.Value(query))
	}
	return v
}

// ZoomControls choose the iterations that are shown. Empty means all.
var ZoomControls = []Control{
	{Name: "from", Label: "from", Kind: Whole, Max: 2 * plan.MaxIterations},
	{Name: "to", Label: "to", Kind: Whole, Max: 2 * plan.MaxIterations},
}

func (v View) number(name string) float64 {
	value, _ := strconv.ParseFloat(v.Get(name), 64) // an empty one is 0
	return value
}
