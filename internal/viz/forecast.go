package viz

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/phrase"
	"gradlab/internal/predict"
)

// ForecastControl has the id of the forecast that the fit shows.
const ForecastControl = "forecast"

const (
	meanInterval = "95% for the mean"
	newInterval  = "95% for a new observation"
)

var forecastStyle = Style{Colour: Accent, Width: 2}

// chosenForecast is the one that a view names, or else that of the data's own rows without a response. It may be nil.
func (b *Board) chosenForecast(s *analysis.Sampler, v View) (forecast *predict.Forecast, note string) {
	if id := v.Get(ForecastControl); id != "" {
		if forecast = b.Forecasts.Find(id); forecast != nil {
			return forecast, ""
		}
		note = "Your predicted rows are no longer kept: give their file again to see them."
	}
	if b.finalDraws() > 0 && s.Kept() > 0 {
		var err error
		if forecast, err = s.Fit().OwnForecast(); err != nil {
			return nil, "The rows without a response cannot be drawn: " + err.Error() + "."
		}
	}
	return forecast, note
}

// forecastFit draws predicted rows on a fit that has room for their intervals.
func (b *Board) forecastFit(s *analysis.Sampler, p predict.Posterior, forecast *predict.Forecast) Figure {
	var f Figure
	switch {
	case forecast.Along >= 0:
		f = b.forecastAlong(s, p, forecast)
	case b.Model.Family.Response.IsClass() || b.Data.Grid > 0 || b.Model.Family.NoExpect:
		f = b.rankedForecast(forecast.Rows)
	default:
		f = b.observedAgainstFitted(s, p)
		f.add(predictedMarks(forecast.Rows, func(k int) float64 { return forecast.Rows[k].Expected.Mean }, true)...)
		x, y := reachOf(f.Marks[1:]) // without the diagonal
		f.X, f.Y = b.responseAxis(f.X.Title, x, 0.04), b.responseAxis(f.Y.Title, y, 0.04)
		f.Marks[0].X, f.Marks[0].Y = Values{x.low, x.high}, Values{x.low, x.high}
		f.Note = "Their means lie on the diagonal. " + f.Note
	}
	rows := phrase.Counted(forecast.Given, "predicted row")
	if len(forecast.Rows) < forecast.Given {
		rows = num.Count(len(forecast.Rows)) + " of the " + rows
	}
	if forecast.Sampler != s.Label {
		rows += ", from " + forecast.Sampler
	}
	f.Note = strings.TrimSpace("With " + rows + ". " + f.Note)
	_, reach := reachOf(predictedMarks(forecast.Rows, func(int) float64 { return 0 }, true))
	f.Alt += fmt.Sprintf(" With %s, whose intervals range from %s.", rows, b.responseRange(reach))
	return f
}

// forecastAlong carries the curve on to the rows beyond the data. Where other inputs matter too, there is no one curve.
func (b *Board) forecastAlong(s *analysis.Sampler, p predict.Posterior, forecast *predict.Forecast) (f Figure) {
	if forecast.Alone {
		f = b.curveFit(s, p, forecast.Along)
	} else {
		rows, input := b.rowsAlong(forecast.Along)
		observed, note := b.nearTheFit(pick(b.observed(), rows), spanOf(p.Response))
		f.add(b.dataMark(pick(input, rows), observed))
		f.Note = strings.TrimSpace("Each has its own values of the other inputs. " + note)
		f.Alt = fmt.Sprintf("%s against %s.", b.fitTitle(), b.Data.InputNames[forecast.Along])
	}
	banded := false
	for _, path := range forecast.Paths {
		along := func(of func(predict.Predicted) float64) (values Values) {
			for _, step := range path {
				values = append(values, of(step))
			}
			return values
		}
		x := along(func(p predict.Predicted) float64 { return p.At })
		if len(path) == 0 {
			continue
		}
		if banded = !math.IsNaN(path[0].Lower); banded {
			f.add(Mark{
				Kind: Band, Style: forecastStyle.Solid(0, 0.22), Label: newInterval, X: x,
				Y: along(func(p predict.Predicted) float64 { return p.Lower }), Z: along(func(p predict.Predicted) float64 { return p.Upper }),
			})
		}
		f.add(Mark{
			Kind: Band, Style: b.Styles[s.Label].Solid(0, 0.3), X: x,
			Y: along(func(p predict.Predicted) float64 { return p.Expected.Lower }), Z: along(func(p predict.Predicted) float64 { return p.Expected.Upper }),
		}, Mark{Kind: Line, Style: forecastStyle, X: x, Y: along(func(p predict.Predicted) float64 { return p.Expected.Mean })})
	}
	known := spanOf(b.unwrapped(forecast.Along))
	for _, beyond := range []bool{false, true} {
		rows := slices.DeleteFunc(slices.Clone(forecast.Rows), func(p predict.Predicted) bool { return (p.At < known.low || p.At > known.high) != beyond })
		if len(rows) > 0 {
			f.add(predictedMarks(rows, func(k int) float64 { return rows[k].At }, !beyond || !banded)...)
		}
	}
	labelOnce(f.Marks)
	x, y := reachOf(f.Marks)
	f.X, f.Y = b.inputAxis(forecast.Along, x, 0.02), b.responseAxis(b.fitTitle(), y, 0.05)
	return f
}

// rankedForecast is for classes and cells, whose fits have no axis for an interval.
func (b *Board) rankedForecast(rows []predict.Predicted) Figure {
	rows = slices.SortedFunc(slices.Values(rows), func(a, b predict.Predicted) int { return cmp.Compare(a.Expected.Mean, b.Expected.Mean) })
	f := Figure{X: Axis{Title: "predicted rows, from the lowest", Min: 0.5, Max: float64(len(rows)) + 0.5, Whole: true}}
	for k := range rows {
		rows[k].Lower = math.NaN() // a cell's count is on another scale than its intensity
		if window := b.Data.Window; window != nil && !b.Model.Family.IsScript() {
			rows[k].Expected = rows[k].Expected.Times(1 / (window.Width(0) * window.Width(1)))
		}
	}
	f.add(predictedMarks(rows, func(k int) float64 { return float64(k + 1) }, true)...)
	_, reach := reachOf(f.Marks)
	f.Y = reach.axis(b.expectedTitle(), 0.05)
	if b.Model.Family.Response.IsClass() {
		f.Y.Min, f.Y.Max = -0.02, 1.02
	}
	if b.Model.Fields > 1 {
		f.Marks[0].Colour = Muted
		f.Y.Title, f.Marks = "probability of the likeliest class", append(f.Marks[:len(f.Marks)-1], b.dotsByClass(rows)...)
	}
	f.Alt = "The " + f.Y.Title + "."
	return f
}

func (b *Board) dotsByClass(rows []predict.Predicted) []Mark {
	dots := make([]Mark, b.Model.Fields)
	for class := range dots {
		dots[class] = Mark{Kind: Points, Style: Style{Colour: palette[(3*class)%len(palette)], Width: 3.5}, Label: shortened(b.className(class))}
	}
	for k, row := range rows {
		m := &dots[row.Class]
		m.X, m.Y = append(m.X, float64(k+1)), append(m.Y, row.Expected.Mean)
	}
	return slices.DeleteFunc(dots, func(m Mark) bool { return m.X == nil })
}

// predictedMarks end with a dot for each row. Its bar is for a new observation, or where there is none, for the mean.
func predictedMarks(rows []predict.Predicted, x func(k int) float64, withBars bool) []Mark {
	crowding := math.Sqrt(max(1, float64(len(rows))/20))
	dots := Mark{Kind: Points, Style: forecastStyle.Solid(max(1.8, 3.5/crowding), 0), Label: "predicted"}
	ofNew := Mark{Kind: Line, Style: forecastStyle.Solid(max(1, 2/crowding), max(0.2, 0.5/crowding)), Label: newInterval}
	ofMean := Mark{Kind: Line, Style: forecastStyle.Solid(max(1.5, 4/crowding), max(0.3, 0.6/crowding)), Label: meanInterval}
	for k, row := range rows {
		dots.X, dots.Y = append(dots.X, x(k)), append(dots.Y, row.Expected.Mean)
		bars, lower, upper := &ofNew, row.Lower, row.Upper
		if math.IsNaN(lower) {
			bars, lower, upper = &ofMean, row.Expected.Lower, row.Expected.Upper
		}
		if withBars {
			bars.X, bars.Y = append(bars.X, x(k), x(k), math.NaN()), append(bars.Y, lower, upper, math.NaN())
		}
	}
	return slices.DeleteFunc([]Mark{ofNew, ofMean, dots}, func(m Mark) bool { return m.X == nil })
}

// reachOf spans lines, dots and bands.
func reachOf(marks []Mark) (x, y span) {
	x, y = spanOf(), spanOf()
	for _, m := range marks {
		x.include(m.X...)
		y.include(slices.Concat(m.Y, m.Z)...)
	}
	return x, y
}

// labelOnce keeps a legend from repeating itself.
func labelOnce(marks []Mark) {
	for i := range marks {
		if slices.ContainsFunc(marks[:i], func(m Mark) bool { return m.Label == marks[i].Label }) {
			marks[i].Label = ""
		}
	}
}
