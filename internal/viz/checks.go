package viz

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize/english"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/predict"
)

// checkedRows are someRows, less the cells that were not surveyed.
func (b *Board) checkedRows() []int {
	return slices.DeleteFunc(b.someRows(), func(row int) bool { return b.Model.Observations.ExposureAt(row) == 0 })
}

func hasResiduals(of *plan.Plan) bool {
	return of.Model.Fields == 1 && of.Model.Family.ExpectsObserved() && of.Model.Family.DrawsObserved()
}

func hasPredictiveCheck(of *plan.Plan) bool {
	family := of.Model.Family
	return family.DrawsObserved() && !family.Response.IsClass() || family.ExpectsObserved() && family.Response.IsClass()
}

const againstExpected = "(against the expected)"

var residualPlot = answer(Plot{
	Name: "residuals", Title: "Residuals",
	Help: "What the model leaves unexplained in each row. They should be an even band about 0: a bend, a funnel or a stray dot is something " +
		"that the model misses. For counts and classes they are put on a normal scale, with ties split at random, so that 95% lie within ±2. " +
		"These rows were fitted, so they look a little better than new ones would.",
	Controls: func(of *plan.Plan) []Control {
		names := []string{againstExpected}
		for _, f := range predict.Factors(of.Data) {
			if f.Levels == nil {
				names = append(names, f.Name)
			}
		}
		if len(names) == 1 {
			return nil
		}
		return []Control{choice("residuals", "Against", names...)}
	},
}, hasResiduals, func(b *Board, s *analysis.Sampler, v View) (Figure, error) {
	rows := b.checkedRows()
	x, residuals, err := s.Fit().Residuals(rows)
	if err != nil {
		return Figure{}, err
	}
	f := Figure{X: b.responseAxis(b.expectedTitle(), spanOf(x), 0.03)}
	if input := slices.Index(b.Data.InputNames, v.Get("residuals")); input >= 0 {
		x = pick(b.Data.Column(input), rows)
		f.X = b.inputAxis(input, spanOf(x), 0.03)
	}
	shown := b.residualAxis(&f, residuals)
	f.add(level(f.X, 0, Guide), Mark{Kind: Points, Style: answerStyle.Solid(2.6, 0.55), X: x, Y: shown})
	f.Alt = fmt.Sprintf("Residuals against %s. Their standard deviation is %s.", f.X.Title, number(stat.StdDev(residuals, nil)))
	return f, nil
})

// residualAxis returns the residuals as they are drawn. A wild one would flatten the rest, so it is put on the edge.
func (b *Board) residualAxis(f *Figure, residuals []float64) (drawn Values) {
	sizes := slices.Sorted(slices.Values(mapped(residuals, math.Abs)))
	reach := sizes[len(sizes)-1]
	if usual := stat.Quantile(0.9, stat.Empirical, sizes, nil); usual > 0 {
		reach = min(reach, 6*usual)
	}
	f.Y = spanOf([]float64{-reach, reach}).axis("observed less expected", 0.04)
	if b.Model.Family.Response != model.Measurements {
		f.Y.Title = "quantile residual"
	}
	drawn, f.Note = onTheEdge(residuals, span{-reach, reach})
	return drawn
}

var checkPlot = answer(Plot{
	Name: "check", Title: "Posterior predictive check",
	Help: "The model simulates the data's responses 400 times, and the band holds 95% of what it makes. Where the data leave the band, the " +
		"model cannot make data like them. For classes, rows are grouped by their predicted probability. The rows were fitted, so passing " +
		"is weak evidence; failing is strong.",
}, hasPredictiveCheck, func(b *Board, s *analysis.Sampler, _ View) (Figure, error) {
	if kind := b.Model.Family.Response; kind == model.TwoClasses || kind == model.ManyClasses {
		return b.calibration(s)
	}
	rows := b.checkedRows()
	simulated, err := s.Fit().Replicates(rows)
	if err != nil {
		return Figure{}, err
	}
	observed := pick(b.Data.Y, rows)
	for _, values := range append(simulated, observed) {
		slices.Sort(values)
	}
	var shares, data, lower, upper Values
	across := make([]float64, len(simulated))
	for _, place := range linalg.Spread(len(rows), 200) {
		for k, values := range simulated {
			across[k] = values[place]
		}
		slices.Sort(across)
		shares, data = append(shares, 100*(float64(place)+0.5)/float64(len(rows))), append(data, observed[place])
		lower, upper = append(lower, stat.Quantile(0.025, stat.Empirical, across, nil)), append(upper, stat.Quantile(0.975, stat.Empirical, across, nil))
	}
	// The ends of the band can be very far out, so the axis goes by its next points in.
	inner := min(2, (len(lower)-1)/2)
	reach := spanOf(lower[inner:], upper[:len(upper)-inner], data[inner:len(data)-inner])
	f := Figure{X: Axis{Title: "percentile among the rows", Max: 100}, Y: b.responseAxis(b.Data.ResponseName, reach, 0.12)}
	f.add(Mark{Kind: Band, Style: answerStyle.Solid(0, 0.3), X: shares, Y: lower, Z: upper, Label: "simulated"},
		Mark{Kind: Line, Style: Style{Colour: Ink, Width: 1.6}, X: shares, Y: data, Label: "data"})
	f.Note = b.misfits(observed, simulated)
	f.Alt = "The sorted responses against those that the model simulates. " + f.Note
	return f, nil
})

// misfits names the features of sorted responses that nearly no simulation has.
func (b *Board) misfits(observed []float64, simulated [][]float64) string {
	const nearlyNone = 0.01
	features := []struct {
		low, high string
		of        func(sorted []float64) float64
	}{
		{"less spread", "more spread", func(v []float64) float64 { return stat.PopVariance(v, nil) }},
		{"a lower minimum", "a higher minimum", func(v []float64) float64 { return v[0] }},
		{"a lower maximum", "a higher maximum", func(v []float64) float64 { return v[len(v)-1] }},
		{"fewer zeros", "more zeros", func(v []float64) float64 { return float64(floats.Count(func(y float64) bool { return y == 0 }, v)) }},
	}
	looked := "spread, extremes and zeros"
	if b.Model.Family.Response == model.Measurements {
		features, looked = features[:3], "spread and extremes"
	}
	var found []string
	for _, feature := range features {
		own, asLow, asHigh := feature.of(observed), 0.0, 0.0
		for _, values := range simulated {
			if feature.of(values) <= own {
				asLow++
			}
			if feature.of(values) >= own {
				asHigh++
			}
		}
		if asLow < nearlyNone*float64(len(simulated)) {
			found = append(found, feature.low)
		} else if asHigh < nearlyNone*float64(len(simulated)) {
			found = append(found, feature.high)
		}
	}
	if found == nil {
		return "The data's " + looked + " are like those of the simulations."
	}
	return "The data have " + english.WordSeries(found, "and") + " than 99% of the simulations, so the model misses something."
}

func (b *Board) calibration(s *analysis.Sampler) (Figure, error) {
	groups, err := s.Fit().Calibrations(b.checkedRows())
	if err != nil {
		return Figure{}, err
	}
	f := Figure{X: Axis{Title: "predicted probability", Min: -0.02, Max: 1.02}, Y: Axis{Title: "share that came true", Min: -0.03, Max: 1.03}}
	bars := Mark{Kind: Line, Style: answerStyle.Solid(7, 0.35), Label: "simulated"}
	dots, outside := Mark{Kind: Points, Style: Style{Colour: Ink, Width: 3.5}, Label: "data"}, 0
	for _, g := range groups {
		bars.X, bars.Y = append(bars.X, g.Predicted, g.Predicted, math.NaN()), append(bars.Y, g.Simulated.Lower, g.Simulated.Upper, math.NaN())
		dots.X, dots.Y = append(dots.X, g.Predicted), append(dots.Y, g.Observed)
		if g.Observed < g.Simulated.Lower-1e-9 || g.Observed > g.Simulated.Upper+1e-9 {
			outside++
		}
	}
	f.add(Mark{Kind: Line, Style: Guide, X: Values{0, 1}, Y: Values{0, 1}}, bars, dots)
	f.Note = fmt.Sprintf("Outside their bars: %d of %s. About one in twenty is by chance.", outside, english.Plural(len(groups), "group", ""))
	f.Alt = "How often a class was observed, against its predicted probability. " + f.Note
	return f, nil
}
