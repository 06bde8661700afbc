package predict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Forecast is what a plot shows of some predicted rows.
type Forecast struct {
	// Sampler labels the one that it is from. Rows has an even selection of the Given number of rows.
	Sampler string
	Given   int
	Rows    []Predicted
	// Along is the input that the rows can be drawn against, or −1: the model's only one, or else a date.
	// Where it is Alone, Paths go on from each end of the data to the furthest row beyond it.
	Along int
	Alone bool
	Paths [][]Predicted
}

// Predicted is one row, on the scale of the expected response: a count is divided by its exposure or its trials.
type Predicted struct {
	// At is the row's value of the forecast's Along. With several fields, Class is the likeliest, and Expected its probability.
	At       float64
	Class    int
	Expected Interval
	// Lower and Upper hold a new observation with probability 95%. They are NaN where there is no such interval.
	Lower, Upper float64
}

// Forecast predicts at up to a few hundred of some rows, from the draws that Predict takes.
func (s Fit) Forecast(rows datasets.NewRows, yield turn.Yield) (*Forecast, error) {
	return s.forecast(rows, drawsToPredictFrom(s.Entry), yield)
}

// OwnForecast is a quicker one, for the data's own rows that have no response. It is nil unless those lie along an input.
func (s Fit) OwnForecast() (*Forecast, error) {
	all := s.Data().Unobserved
	unanswered := slices.DeleteFunc(linalg.Indices(len(all.Rows)), func(i int) bool { return all.Y != nil && !math.IsNaN(all.Y[i]) })
	if len(unanswered) == 0 {
		return nil, nil
	}
	rows := all.Some(unanswered)
	if along, _ := s.axisOf(rows); along < 0 {
		return nil, nil
	}
	return s.forecast(rows, s.fewDraws(effectDraws, effectDrawsWithTheta), nil)
}

func (s Fit) forecast(given datasets.NewRows, draws int, yield turn.Yield) (*Forecast, error) {
	const mostRows = 400
	p, err := s.newPredictor(draws, yield)
	if err != nil {
		return nil, err
	}
	rows, f := given.Some(linalg.Spread(len(given.Rows), mostRows)), &Forecast{Sampler: s.Label, Given: len(given.Rows)}
	f.Along, f.Alone = s.axisOf(rows)
	if f.Rows, err = p.predicted(rows, f.Along, yield); err != nil || !f.Alone {
		return f, err
	}
	for _, path := range s.pathsTo(f.Rows, f.Along) {
		predicted, err := p.predicted(path, f.Along, yield)
		if err != nil {
			return nil, err
		}
		f.Paths = append(f.Paths, predicted)
	}
	return f, nil
}

// axisOf gives a Forecast's Along and Alone.
func (s Fit) axisOf(rows datasets.NewRows) (along int, alone bool) {
	data := s.Data()
	inputs := slices.DeleteFunc(linalg.Indices(data.Raw.Cols), func(input int) bool { return data.SourceOf(input).Unused() })
	if slices.ContainsFunc(inputs, s.Model.Covariance.Uses) {
		inputs = slices.DeleteFunc(inputs, func(input int) bool { return !s.Model.Covariance.Uses(input) })
	}
	at := slices.IndexFunc(inputs, data.DatedInput)
	if len(inputs) == 1 && data.SourceOf(inputs[0]).Levels == nil {
		at = 0
	}
	if at < 0 || s.Model.Fields > 1 || data.Table.Rows > 0 {
		return -1, false
	}
	for i := range rows.Rows {
		if math.IsNaN(rows.Raw.Row(i)[inputs[at]]) { // as it may be where the model uses no input
			return -1, false
		}
	}
	return inputs[at], len(inputs) == 1
}

// pathsTo returns even steps from each end of the data to the furthest row beyond it, if there is one.
func (s Fit) pathsTo(rows []Predicted, along int) (paths []datasets.NewRows) {
	data, steps := s.Data(), 64
	if s.Seasonal != "" {
		steps = predictionBatch
	}
	known := sortedValues(data, Factor{data.SourceOf(along), along})
	first, last := known[0], known[len(known)-1]
	low, high := first, last
	for _, row := range rows {
		low, high = min(low, row.At), max(high, row.At)
	}
	for _, ends := range [][2]float64{{low, first}, {last, high}} {
		if ends[0] == ends[1] {
			continue
		}
		path := datasets.NewRows{Raw: linalg.NewDense(steps, data.Raw.Cols)}
		for k, at := range floats.Span(make([]float64, steps), ends[0], ends[1]) {
			copy(path.Raw.Row(k), data.Raw.Row(0)) // for the inputs that have no effect
			path.Raw.Row(k)[along] = at
		}
		paths = append(paths, typicalIn(data, path.Raw))
	}
	return paths
}

func (p *predictor) predicted(rows datasets.NewRows, along int, yield turn.Yield) (all []Predicted, err error) {
	data := p.Data()
	err = p.estimate(rows, yield, func(i int, estimates []Estimate) error {
		row := Predicted{Lower: math.NaN(), Upper: math.NaN()}
		for class, e := range estimates {
			if class == 0 || e.Response.Mean > row.Expected.Mean {
				row.Class, row.Expected = class, e.Response
			}
		}
		hasExposure := data.ExposureName == "" || (rows.Exposure != nil && !math.IsNaN(rows.Exposure[i]))
		if hasExposure && !p.Model.Family.NoExpect { // without which the plot is on the latent scale
			exposure := data.ExposureOf(rows, i)
			row.Lower, row.Upper = estimates[0].Predictive.Lower/exposure, estimates[0].Predictive.Upper/exposure
		}
		if along >= 0 {
			row.At = data.SourceOf(along).Unwrapped(rows.Raw.Row(i)[along])
		}
		if !math.IsNaN(row.Expected.Mean) { // as with a gap in a column that a script reads
			all = append(all, row)
		}
		return nil
	})
	return all, err
}
