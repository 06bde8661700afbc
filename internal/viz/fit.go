package viz

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/model"
	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/plan"
	"gradlab/internal/predict"
)

// sourceSampler stands for the sampler that files come from. No label can begin with a bracket.
const sourceSampler = "(suggested)"

var fitPlot = Plot{
	Name: "fit", Title: "The fit", Section: Overview,
	Help: "What the chosen sampler's draws say about the data. With one input: the posterior mean and a 95% band. With " +
		"two: a map of the posterior mean. With more: each row's prediction against what was observed. All samplers aim at " +
		"the same posterior, so a fit that differs between them has not converged. Rows that you give to predict are drawn too, " +
		"with their intervals. A count is shown divided by its exposure or its trials, if it has those, and so is its interval.",
	Controls: func(plan *plan.Plan) []Control {
		controls := []Control{choice("fit", "Sampler", append([]string{sourceSampler}, labelsOf(plan)...)...)}
		if plan.Data.ImageSide > 0 {
			controls = append(controls, choice("fit_shows", "Show", "least sure", "by class"))
		}
		return append(controls, Control{Name: ForecastControl, Kind: ID})
	},
	Build: func(b *Board, v View) Figure {
		s := b.Find(v.Get("fit"))
		if s == nil {
			s = b.Find(b.Judge(judge.Seconds).Source().Label)
		}
		posterior := s.Fit().Posterior()
		if posterior.Mean == nil {
			return notBegun(s)
		}
		if err := s.Fit().ExpectFailure(); err != nil {
			return empty("The likelihood's script gives no expected response: " + err.Error())
		}
		var f Figure
		forecast, note := b.chosenForecast(s, v)
		switch inputs := len(b.shownInputs()); {
		case forecast != nil && len(forecast.Rows) > 0:
			f = b.forecastFit(s, posterior, forecast)
		case b.Data.ImageSide > 0 && v.Get("fit_shows") == "least sure":
			f = b.leastSure(posterior)
		case b.Model.Fields > 1:
			f = b.probabilitiesByClass(posterior)
		case b.Data.Grid > 0:
			f = b.gridMap(posterior)
		case inputs == 1:
			f = b.curveFit(s, posterior, b.shownInputs()[0])
		case inputs == 2:
			f = b.surfaceMap(s)
		case b.Model.Family.Response == model.TwoClasses:
			f = b.probabilitiesByClass(posterior)
		default:
			f = b.observedAgainstFitted(s, posterior)
		}
		if b.Model.Family.NoExpect {
			note += " The script has no expected(x), so this is the latent scale."
		}
		f.Note = strings.TrimSpace(note + " " + f.Note)
		if !posterior.Exact {
			f.Note = "Provisional. " + f.Note
		}
		if doubt := finalDoubt(s); doubt != judge.NoDoubt {
			f.Note = fmt.Sprintf("%s has %s. %s", s.Label, doubt, f.Note)
		} else if v.Get("fit") == sourceSampler && !slices.ContainsFunc(f.Marks, func(m Mark) bool { return m.Label == s.Label }) {
			f.Note = "From " + s.Label + ". " + f.Note
		}
		return f
	},
}

// maxDots bounds the rows that a fit shows.
const maxDots = 1200

// someRows returns every row, or an even selection of them.
func (b *Board) someRows() (rows []int) {
	for i := 0; i < len(b.Data.Y); i += 1 + (len(b.Data.Y)-1)/maxDots {
		rows = append(rows, i)
	}
	return rows
}

func pick(values []float64, rows []int) Values {
	picked := make(Values, len(rows))
	for k, i := range rows {
		picked[k] = values[i]
	}
	return picked
}

// observed is the response on the scale of the fit: counts become rates.
func (b *Board) observed() []float64 {
	if b.Model.Observations.Exposure == nil {
		return b.Data.Y
	}
	return floats.DivTo(make([]float64, len(b.Data.Y)), b.Data.Y, b.Data.Exposure)
}

// observedTitle names what observed gives.
func (b *Board) observedTitle() string {
	if b.Data.ExposureName == "" {
		return b.Data.ResponseName
	}
	return b.Data.ResponseName + " / " + b.Data.ExposureName
}

// shownInputs lists those that the fit depends on. Your own covariance has none that could be an axis.
func (b *Board) shownInputs() []int {
	if b.Data.Table.Rows > 0 {
		return nil
	}
	inputs := slices.DeleteFunc(linalg.Indices(b.Data.Raw.Cols), func(input int) bool { return b.Data.SourceOf(input).Unused() })
	used := slices.DeleteFunc(slices.Clone(inputs), func(input int) bool { return !b.Model.Covariance.Uses(input) })
	if len(used) == 0 || len(inputs) <= 2 {
		return inputs
	}
	return used
}

// unwrapped is an input's column, with a longitude in one piece.
func (b *Board) unwrapped(input int) Values {
	return mapped(b.Data.Column(input), b.Data.SourceOf(input).Unwrapped)
}

// rowsAlong returns someRows in the order of an input, and its whole column.
func (b *Board) rowsAlong(input int) (rows []int, values Values) {
	rows, values = b.someRows(), b.unwrapped(input)
	slices.SortFunc(rows, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
	return rows, values
}

// nearTheFit moves the responses that heavy tails pass over to the edge of the plot, where they would flatten all else.
func (b *Board) nearTheFit(observed []float64, fit span) (drawn Values, note string) {
	if model.LogConcave(b.Model.Likelihood) || b.Model.Family.IsScript() {
		return observed, ""
	}
	margin := max((fit.high-fit.low)/2, 10*math.Sqrt(model.Noise.Of(b.Model.Observations)))
	return onTheEdge(observed, span{fit.low - margin, fit.high + margin})
}

// onTheEdge keeps values within a span, and says so if that moved any.
func onTheEdge(values []float64, within span) (drawn Values, note string) {
	drawn = mapped(values, func(v float64) float64 { return min(max(v, within.low), within.high) })
	moves := floats.SubTo(make([]float64, len(values)), values, drawn)
	if count := floats.Count(func(move float64) bool { return move != 0 }, moves); count > 0 {
		furthest := values[floats.MaxIdx(mapped(moves, math.Abs))]
		note = fmt.Sprintf("Drawn on the edge: %s, as far out as %s.", english.Plural(count, "row", ""), number(furthest))
	}
	return drawn, note
}

// fitTitle names the scale that the fit is drawn on.
func (b *Board) fitTitle() string {
	if b.Model.Family.NoExpect {
		return b.Model.Family.Scale
	}
	return b.observedTitle()
}

// dataMark shows the responses, or only where they are if the fit is on another scale.
func (b *Board) dataMark(x, y Values) Mark {
	if b.Model.Family.NoExpect {
		return Mark{Kind: Rug, Style: Style{Colour: Muted, Width: 1, Alpha: 0.5}, X: x}
	}
	return dataDots(x, y)
}

func dataDots(x, y Values) Mark {
	return Mark{Kind: Points, Style: Style{Colour: Muted, Width: min(3, 1+20/math.Sqrt(float64(len(x)))), Alpha: 0.45}, X: x, Y: y, Label: "data"}
}

func (b *Board) curveFit(s *analysis.Sampler, p predict.Posterior, shown int) Figure {
	rows, input := b.rowsAlong(shown)
	style := b.Styles[s.Label]
	x, y := pick(input, rows), pick(b.observed(), rows)
	band := Mark{Kind: Band, Style: style.Solid(0, 0.3), Label: "95% band", X: x}
	band.Y, band.Z = s.Fit().ResponseBand(p, rows)
	y, note := b.nearTheFit(y, spanOf(band.Y, band.Z))
	dots := b.dataMark(x, y)
	f := Figure{X: b.inputAxis(shown, spanOf(x), 0.01), Y: b.responseAxis(b.fitTitle(), spanOf(dots.Y, band.Y, band.Z), 0.05), Note: note}
	f.add(dots, band)
	if b.Data.Truth != nil && !b.Model.Family.IsScript() {
		f.add(Mark{Kind: Line, Style: Style{Colour: Ink, Width: 1, Dash: []float64{3, 3}}, X: x, Y: pick(b.Data.Truth, rows), Label: "truth"})
	}
	if current := s.Current(); !p.Exact && current != nil {
		f.add(Mark{Kind: Line, Style: style.Solid(1, 0.6), X: x, Y: s.Fit().ResponseAt(current, rows)})
	}
	f.add(Mark{Kind: Line, Style: style, X: x, Y: pick(p.Response, rows), Label: s.Label})
	f.Alt = fmt.Sprintf("%s against %s. The posterior mean ranges from %s.", b.fitTitle(), b.Data.InputNames[shown], b.responseRange(spanOf(p.Response)))
	return f
}

func (b *Board) observedAgainstFitted(s *analysis.Sampler, p predict.Posterior) Figure {
	rows, observed := b.someRows(), b.observed()
	drawn, note := b.nearTheFit(observed, spanOf(p.Response))
	reach := spanOf(drawn, p.Response)
	f := Figure{X: b.responseAxis("fitted "+b.observedTitle(), reach, 0.04), Y: b.responseAxis("observed "+b.observedTitle(), reach, 0.04)}
	if b.Model.Family.NoExpect {
		f.X, f.Y = spanOf(p.Response).axis(b.fitTitle(), 0.04), b.responseAxis(f.Y.Title, spanOf(drawn), 0.04)
	} else {
		f.add(Mark{Kind: Line, Style: Guide, X: Values{f.X.Min, f.X.Max}, Y: Values{f.X.Min, f.X.Max}})
	}
	f.add(Mark{Kind: Points, Style: b.Styles[s.Label].Solid(2.6, 0.6), X: pick(p.Response, rows), Y: pick(drawn, rows)})
	if correlation := stat.Correlation(observed, p.Response, nil); note == "" && !math.IsNaN(correlation) {
		note = "Correlation on these training rows: " + number(correlation) + "."
	}
	f.Note = note
	f.Alt = "Observed against fitted values. " + f.Note
	return f
}

// finalDoubt has none until the sampler is ranked. It avoids asking for provisional figures, which are costly.
func finalDoubt(s *analysis.Sampler) judge.Doubt {
	if final := s.Final(); final == nil || !final.Ranked() {
		return judge.NoDoubt
	}
	return s.Standing().Doubt
}
