package viz

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/analysis"
	"gradlab/internal/engine/diag"
	"gradlab/internal/plan"
)

func acfControls(plan *plan.Plan) []Control {
	return []Control{choice("acf", "Of", "f(x)", "xᵢ"), componentControl(plan, "component")}
}

var acfPlot = Plot{
	Name: "acf", Title: "Autocorrelation by lag", Section: Overview, Controls: acfControls,
	Help: "How much a draw resembles the one a given number of iterations before. The sooner a curve reaches zero, " +
		"the more independent draws each iteration buys. Below zero, a draw tends to the other side of the mean, which helps. " +
		"Curves are averaged over the chains.",
	Build: func(b *Board, v View) Figure { return b.autocorrelations(v, false) },
}

var acfTimePlot = Plot{
	Name: "acf-time", Title: "Autocorrelation by computing time", Section: Overview, Controls: acfControls,
	Help: "The same curves, with each lag multiplied by what an iteration of that sampler costs. This is the fair " +
		"comparison: the curve furthest to the left forgets its past in the least time.",
	Build: func(b *Board, v View) Figure { return b.autocorrelations(v, true) },
}

// forgotten is the autocorrelation below which a chain counts as having forgotten its past.
const forgotten = 0.1

// forgottenAt is the first lag at which an autocorrelation is below forgotten.
func forgottenAt(rho []float64) int {
	return slices.IndexFunc(rho, func(r float64) bool { return r < forgotten })
}

// lagLine draws an autocorrelation up to the longest lag. Later lags are thinned, since the curve is smooth there.
func lagLine(rho []float64, longest int, style Style, label string) Mark {
	line := Mark{Kind: Line, Style: style, Label: label}
	for lag := 0; lag <= longest && lag < len(rho); lag += 1 + min(lag/12, longest/100) {
		line.X, line.Y = append(line.X, float64(lag)), append(line.Y, rho[lag])
	}
	return line
}

func (b *Board) autocorrelations(v View, byTime bool) Figure {
	name, component := "f(x)", -1
	if v.Get("acf") != name {
		component = int(v.number("component")) - 1
		name = fmt.Sprintf("x[%d]", component+1)
	}
	var (
		samplers             []*analysis.Sampler
		curves               [][]float64
		described, undrawn   []string
		longest, provisional = 12, false
	)
	all := b.counted()
	lacking := drawless(slices.DeleteFunc(slices.Clone(all), func(s *analysis.Sampler) bool { return !hasSentNothing(s) }))
	if byTime {
		lacking = sentences(lacking, b.timesNote(all))
	}
	for _, s := range all {
		if hasSentNothing(s) || (byTime && isUntimed(s)) {
			continue
		}
		rho, exact := autocorrelation(s, component)
		if rho == nil {
			undrawn = append(undrawn, s.Label)
			continue
		}
		memory := forgottenAt(rho)
		samplers, curves, described = append(samplers, s), append(curves, rho), append(described, fmt.Sprint(s.Label, " ", memory))
		longest, provisional = max(longest, memory*3/2), provisional || !exact
	}
	if curves == nil && undrawn == nil {
		return empty(lacking)
	} else if curves == nil {
		return empty("No chain has moved enough yet for an autocorrelation of " + name + ".").noting(lacking)
	}

	f := Figure{
		X: Axis{Title: "lag", Max: float64(longest), Whole: true}, Y: Axis{Title: "autocorrelation of " + name, Min: -0.2, Max: 1.02},
		Alt: fmt.Sprintf("The autocorrelation of %s falls below %g at these lags: %s.", name, forgotten, strings.Join(described, ", ")),
	}
	times := spanOf()
	for i, s := range samplers {
		line := lagLine(curves[i], longest, b.Styles[s.Label], s.Label)
		f.Y.Min = min(f.Y.Min, slices.Min(line.Y)-0.05)
		if byTime {
			line.X, line.Y = line.X[1:], line.Y[1:]
			floats.Scale(1000*s.SecondsPerIteration(), line.X)
			times.include(line.X...)
		}
		f.add(line)
	}
	if byTime {
		f.X = times.logAxis("computing time (ms)", 0)
	}
	f.Marks = slices.Insert(f.Marks, 0, level(f.X, 0, Guide))
	if provisional {
		f.Note = "Provisional: from recent iterations. "
	}
	if slices.ContainsFunc(samplers, func(s *analysis.Sampler) bool { return s.Kept() > longestSeries }) && !provisional {
		f.Note = "From each chain's last million draws. "
	}
	if undrawn != nil {
		f.Note += "Too few moves to show " + strings.Join(undrawn, ", ") + "."
	}
	return f.noting(lacking)
}

// longestSeries bounds the time and memory of one FFT.
const longestSeries = 1_000_000

// autocorrelation averages over chains that have moved. It is exact, using all of them and their draws up to
// longestSeries, once the sampler has ended.
func autocorrelation(s *analysis.Sampler, component int) (rho []float64, exact bool) {
	const liveLength = 2560
	done, logs := s.Done(), s.Chains
	from, to := s.Window(done)
	if exact = s.Final() != nil && s.Kept() > 0; exact {
		from, to = max(s.BurnIn, done-longestSeries), done
	} else {
		from, logs = max(from, to-liveLength), logs[:min(2, len(logs))]
	}
	count := 0.0
	for _, log := range logs {
		series := log.Traces().F[from:to]
		if component >= 0 {
			if from < s.BurnIn {
				return nil, false // burn-in is stored thinned
			}
			_, series, _ = log.Component(component, from, to, 1) // after an error it is empty, which fails the check
		}
		if diag.Check([][]float64{series}) != "" {
			continue
		}
		if rho == nil {
			rho = make([]float64, len(series))
		}
		floats.Add(rho, diag.Autocorrelation(series))
		count++
	}
	floats.Scale(1/count, rho)
	return rho, exact
}
