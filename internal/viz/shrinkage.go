package viz

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
)

var shrinkagePlot = Plot{
	Name: "shrinkage", Title: "Shrinkage", Section: Overview,
	Help: "Along a direction where the prior's variance is γ, the posterior's is t(γ): the broad grey curve. A good proposal " +
		"has about that variance in every direction. m(γ), of the paper's samplers, bends as t does. p(γ), of pcn and pcnl, " +
		"is a straight line: to fit the largest γ it must be far too small for all the others. Dots are the variances that " +
		"the chains measured, and the ticks along the bottom are the prior's eigenvalues. Rings are the points of a drawn " +
		"curve. A sampler whose proposal has no such formula has only its dots.",
	Controls: func(plan *plan.Plan) []Control {
		noise := -math.Log10(plan.Model.Lambda)
		noise = min(max(noise, -60), 60)
		return []Control{
			choice("show", "Show", "variances", "ratio to t"),
			choice("axes", "Axes", "log", "linear"),
			{Name: "whatif", Label: "What if δ =", Kind: Switch},
			{
				Name: "log_delta", Label: "What-if δ", Kind: Slider, Enables: "whatif", Default: strconv.FormatFloat(noise, 'f', 2, 64),
				Min: math.Floor(min(noise, noise-math.Log10(slices.Max(plan.Model.Gamma)))) - 1, Max: math.Ceil(max(noise, 0)) + 2,
			},
		}
	},
	Build: shrinkage,
}

// shrinkageView maps variances to the plot: as they are, or over the posterior's.
type shrinkageView struct {
	noise float64
	ratio bool
	grid  []float64
}

func (s shrinkageView) posterior(gamma float64) float64 { return gamma * s.noise / (gamma + s.noise) }

func (s shrinkageView) height(gamma, variance float64) float64 {
	if s.ratio {
		return variance / s.posterior(gamma)
	}
	return variance
}

func (s shrinkageView) curve(tag string, style Style, variance func(gamma float64) float64) Mark {
	heights := mapped(s.grid, func(gamma float64) float64 { return s.height(gamma, variance(gamma)) })
	return Mark{Kind: Line, Style: style, X: s.grid, Y: heights, Label: tag, Tag: tag}
}

func shrinkage(b *Board, v View) Figure {
	return shrinkageOver(spanOf(b.Model.Gamma), b, v, nil)
}

// shrinkageOver shows some range of the eigenvalues. Unless y is given, that axis follows the curves.
func shrinkageOver(eigenvalues span, b *Board, v View, y *Axis) Figure {
	gamma, logarithmic := b.Model.Gamma, v.Get("axes") == "log"
	f := Figure{X: eigenvalues.logAxis("prior eigenvalue γ", 0.02)}
	view := shrinkageView{1 / b.Curvature(b.Standings()), v.Get("show") != "variances", floats.LogSpan(make([]float64, 160), f.X.Min, f.X.Max)}
	posterior := view.curve("t posterior", TruthStyle, view.posterior)
	f.Note = fmt.Sprintf("t(γ) is exact, with σ² = %s.", number(view.noise))
	if !b.Model.Quadratic() {
		posterior.Tag, posterior.Label = "t approximate", "t approximate"
		f.Note = fmt.Sprintf("t(γ) is an approximation, with σ² = 1/mean curvature = %s.", number(view.noise))
	}

	var curves, dots, drawn []Mark
	var described []string
	for _, s := range b.counted() {
		if measured := view.measured(s, b.Styles[s.Label]); measured.X != nil {
			dots = append(dots, measured)
		}
		if c := s.Sampler.Shrinkage; c != nil {
			delta := s.MeanDelta()
			curves = append(curves, view.curve(c.Symbol+" "+s.Label, b.Styles[s.Label], func(g float64) float64 { return c.Variance(g, delta, s.Options) }))
			if points := view.drawnPoints(s, delta, b.Styles[s.Label]); points.X != nil {
				drawn = append(drawn, points)
			}
			ratios := spanOf(mapped(gamma, func(g float64) float64 { return c.Variance(g, delta, s.Options) / view.posterior(g) }))
			described = append(described, fmt.Sprintf("%s %s to %s", s.Label, number(ratios.low), number(ratios.high)))
		}
	}
	if dots != nil {
		dots[0].Label = "variance measured by " + dots[0].Label
	}
	if v.Get("whatif") == "on" {
		delta := math.Pow(10, v.number("log_delta"))
		for _, name := range []string{"mgrad", "pcn"} {
			d, _ := sampler.Find(name)
			style := Style{Colour: Accent, Width: 2.5, Dash: SamplerStyle(name, 0).Dash}
			curves = append(curves, view.curve(d.Shrinkage.Symbol+" what if", style, func(g float64) float64 { return d.Shrinkage.Variance(g, delta, sampler.Options{}) }))
		}
	}
	f.Note += whatIsMissing(b.counted())
	f.Alt = "Proposal and posterior variances against the prior's eigenvalues."
	if described != nil {
		f.Alt += " Over all eigenvalues, the proposal's variance is this multiple of the posterior's: " + strings.Join(described, "; ") + "."
	}

	if view.setAxes(&f, append(curves, posterior), dots, logarithmic); y != nil {
		f.Y = *y
	}
	if logarithmic {
		view.annotate(&f)
	}
	f.add(Mark{Kind: Rug, Style: Style{Colour: Ink, Width: 1, Alpha: 0.5}, X: distinctOnLogScale(gamma)}, posterior)
	f.add(dots...)
	f.add(curves...)
	f.add(drawn...)
	return f
}

func (s shrinkageView) setAxes(f *Figure, curves, dots []Mark, logarithmic bool) {
	title, reach := "variance", spanOf()
	if s.ratio {
		title = "variance / t(γ)"
		reach.include(0.3, 3)
	}
	for _, curve := range curves {
		reach.include(curve.Y...)
	}
	for _, measured := range dots { // only upwards: a stuck chain's are near zero
		reach.include(max(reach.high, slices.Max(measured.Y)))
	}
	if logarithmic {
		f.Y = reach.logAxis(title, 0.07)
		return
	}
	f.X = Axis{Title: f.X.Title, Max: f.X.Max}
	top := s.height(f.X.Max, s.posterior(f.X.Max))
	f.Y = Axis{Title: title, Max: min(max(1.15*reach.high, 1.4*top), 4*top)}
}

// annotate marks the knee at γ = σ², and draws the prior for scale.
func (s shrinkageView) annotate(f *Figure) {
	if !s.ratio {
		prior := s.curve("", Style{Colour: Muted, Width: 1, Dash: []float64{3, 4}}, func(gamma float64) float64 { return gamma })
		prior.Label = "γ prior"
		f.add(prior)
	}
	knee := (math.Log(s.noise) - math.Log(f.X.Min)) / (math.Log(f.X.Max) - math.Log(f.X.Min))
	if knee > 0 && knee < 1 {
		f.add(Mark{Kind: Boxes, Style: Style{Colour: Muted, Alpha: 0.07}, X: Values{s.noise, f.X.Max}, Y: Values{f.Y.Min, f.Y.Max}})
		// Where no curve is: variances have all risen by then, and ratios have yet to.
		height := f.Y.Min * math.Pow(f.Y.Max/f.Y.Min, 0.07)
		if s.ratio {
			height = f.Y.Min * math.Pow(f.Y.Max/f.Y.Min, 0.93)
		}
		if knee > 0.3 {
			f.add(text(s.noise, height, "← the prior rules", "nw", Muted))
		}
		if knee < 0.72 {
			f.add(text(s.noise, height, "the data rule →", "ne", Muted))
		}
	}
}

// distinctOnLogScale drops values too close to an earlier one to be seen.
func distinctOnLogScale(values []float64) (distinct Values) {
	const cells = 600
	s, seen := spanOf(values), [cells + 1]bool{}
	for _, v := range values {
		if cell := int(cells * math.Log(v/s.low) / (math.Log(s.high/s.low) + 1e-9)); !seen[cell] {
			seen[cell], distinct = true, append(distinct, v)
		}
	}
	return distinct
}
