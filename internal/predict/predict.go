// Package predict turns draws into answers: posteriors, predictions, effects and checks of the fit.
package predict

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/forecast"
	"gradlab/internal/judge"
	"gradlab/internal/linalg"
	"gradlab/internal/record"
	"gradlab/internal/turn"
)

// ErrNoDraws is returned for a sampler that has too few draws to describe a posterior.
var ErrNoDraws = errors.New("this sampler has no draws from after burn-in")

// Fit is one sampler's draws, with their model and data.
type Fit struct {
	*record.ChainSet
	// Summary is nil until the chains have ended.
	Summary *judge.Summary
	// Seasonal names the input of a periodic term, if there is one.
	Seasonal string
}

// isExact says whether the summary describes every component.
func (s Fit) isExact() bool {
	return s.Summary != nil && s.Summary.Complete() && s.Summary.Reason() == ""
}

func chunks(values []float64, length int) [][]float64 {
	return slices.Collect(slices.Chunk(values, length))
}

// Interval is a posterior mean with its central 95% interval.
type Interval struct{ Mean, Lower, Upper float64 }

// Times puts an interval in other units.
func (i Interval) Times(factor float64) Interval {
	return Interval{factor * i.Mean, factor * i.Lower, factor * i.Upper}
}

// Estimate describes one field at one row, on both scales.
type Estimate struct {
	Latent, Response Interval
	SD               float64
	// Predictive holds a new observation with probability 95%. It is NaN for classes.
	Predictive struct{ Lower, Upper float64 }
}

func intervalOf(values []float64) Interval {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return Interval{stat.Mean(values, nil), stat.Quantile(0.025, stat.Empirical, sorted, nil), stat.Quantile(0.975, stat.Empirical, sorted, nil)}
}

// describe turns each field's draws at one row into estimates. It overwrites them.
func describe(fields [][]float64, f *forecast.Forecaster, yield turn.Yield) []Estimate {
	interval := func(values []float64) Interval {
		yield.Now()
		return intervalOf(values)
	}
	estimates := make([]Estimate, len(fields))
	for k, values := range fields {
		estimates[k].Latent, estimates[k].SD = interval(values), stat.StdDev(values, nil)
	}
	f.Expect(fields)
	for k, values := range fields {
		estimates[k].Response = interval(values)
	}
	return estimates
}

// Fitted hands over the estimates of each field at each of the data's rows.
func (s Fit) Fitted(yield turn.Yield, take func(row int, estimates []Estimate) error) error {
	return s.eachFittedRow(linalg.Indices(len(s.Data().Y)), fittedDraws, yield, func(row int, fields [][]float64, f *forecast.Forecaster) error {
		estimates, err := s.fittedAt(row, f, yield)
		if err != nil {
			return err
		}
		setPredictive(estimates, f, fields, s.Model.Observations.ExposureAt(row))
		if s.Model.Family.IsScript() { // whose expected(x) need not keep the order of the draws, and may take each one's parameters
			f.Expect(fields)
			estimates[0].Response = intervalOf(fields[0])
		}
		return take(row, estimates)
	})
}

func setPredictive(estimates []Estimate, f *forecast.Forecaster, fields [][]float64, exposure float64) {
	lower, upper := f.Interval(fields[0], exposure)
	for k := range estimates {
		estimates[k].Predictive.Lower, estimates[k].Predictive.Upper = lower, upper
	}
}

// fittedAt estimates each field at one row, from all the draws.
func (s Fit) fittedAt(row int, f *forecast.Forecaster, yield turn.Yield) ([]Estimate, error) {
	if a := s.Summary; s.Model.Fields == 1 && a != nil && a.Complete() && !math.IsNaN(a.Lower[row]) {
		ends := []float64{a.Lower[row], a.Upper[row]}
		f.Expect([][]float64{ends}) // the link keeps the order of the draws
		return []Estimate{{Latent: Interval{a.Mean[row], a.Lower[row], a.Upper[row]}, Response: Interval{a.Response[row], ends[0], ends[1]}, SD: a.SD[row]}}, nil
	}
	kept, fields := s.Kept(), linalg.NewDense(s.Model.Fields, len(s.Chains)*s.Kept())
	var components []int
	var rows [][]float64
	for field := range fields.Rows {
		components, rows = append(components, field*s.Model.Inputs.Rows+row), append(rows, fields.Row(field))
	}
	for c, log := range s.Chains {
		if err := log.ReadKeptInTurns(fields.Slice(0, fields.Rows, c*kept, (c+1)*kept), components, 0, yield); err != nil {
			return nil, err
		}
	}
	return describe(rows, f, yield), nil
}

// Predict hands over the estimates at each of some new rows. For each of up to 4,000 draws, or 200 when θ is learnt, it
// draws the field at the new input given the field at the data's.
func (s Fit) Predict(rows datasets.NewRows, yield turn.Yield, take func(row int, estimates []Estimate) error) error {
	if rows.Raw.Rows == 0 {
		return nil
	}
	p, err := s.newPredictor(drawsToPredictFrom(s.Entry), yield)
	if err != nil {
		return err
	}
	return p.estimate(rows, yield, take)
}

func (p *predictor) estimate(rows datasets.NewRows, yield turn.Yield, take func(row int, estimates []Estimate) error) error {
	return p.each(rows, func(row int, fields [][]float64) error {
		latent := [][]float64{slices.Clone(fields[0])}
		estimates := describe(fields, p.forecaster, yield)
		setPredictive(estimates, p.forecaster, latent, p.Data().ExposureOf(rows, row))
		return take(row, estimates)
	})
}

// ScoreHeldOut says how well the rows that were held out are predicted.
func (s Fit) ScoreHeldOut(yield turn.Yield) (forecast.Scores, error) {
	p, err := s.newPredictor(drawsToPredictFrom(s.Entry), yield)
	if err != nil {
		return forecast.Scores{}, err
	}
	rows, tally := s.Data().Scored(), forecast.Tally{Forecaster: p.forecaster}
	err = p.each(rows, func(row int, fields [][]float64) error {
		yield.Now()
		tally.Add(fields, rows.Y[row], s.Data().ExposureOf(rows, row))
		return nil
	})
	return tally.Scores(), err
}
