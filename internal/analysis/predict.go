package analysis

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// ErrNoDraws is returned for a sampler that has too few draws to describe a posterior.
var ErrNoDraws = errors.New("this sampler has no draws from after burn-in")

// Interval is a posterior mean with its central 95% interval.
type Interval struct{ Mean, Lower, Upper float64 }

// Estimate describes one field at one row, on both scales.
type Estimate struct {
	Latent, Response Interval
	SD               float64
}

// describe turns each field's draws at one row into estimates. It overwrites them.
func (s *Sampler) describe(fields [][]float64, yield turn.Yield) []Estimate {
	interval := func(values []float64) Interval {
		yield.Now()
		sorted := slices.Clone(values)
		slices.Sort(sorted)
		return Interval{stat.Mean(values, nil), stat.Quantile(0.025, stat.Empirical, sorted, nil), stat.Quantile(0.975, stat.Empirical, sorted, nil)}
	}
	estimates := make([]Estimate, len(fields))
	for k, values := range fields {
		estimates[k].Latent, estimates[k].SD = interval(values), stat.StdDev(values, nil)
	}
	s.Model.Family.Expect(s.Model.Observations, fields)
	for k, values := range fields {
		estimates[k].Response = interval(values)
	}
	return estimates
}

// Fitted returns the estimates of each field at one of the data's rows, from all the draws.
func (s *Sampler) Fitted(row int, yield turn.Yield) ([]Estimate, error) {
	if a := s.Final(); s.Model.Fields == 1 && a != nil && a.Complete() && !math.IsNaN(a.Lower[row]) {
		ends := s.ToResponse([]float64{a.Lower[row], a.Upper[row]}, 0) // the link keeps the order of the draws
		return []Estimate{{Interval{a.Mean[row], a.Lower[row], a.Upper[row]}, Interval{a.Response[row], ends[0], ends[1]}, a.SD[row]}}, nil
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
	return s.describe(rows, yield), nil
}

const (
	// predictionBatch is how many new inputs are taken at once, and predictionSamples the fewest samples at each.
	predictionBatch   = 256
	predictionSamples = 4000
)

func (s *Sampler) drawsToPredictFrom() int {
	const withTheta, mostElements = 200, 20_000_000
	if s.Sampler.Learns() {
		return withTheta
	}
	return min(predictionSamples, mostElements/s.Width())
}

// Predict hands over the estimates at each of some new inputs, given in the data's units. For each of up to 4,000
// draws, or 200 when θ is learnt, it draws the field at the new input given the field at the data's.
func (s *Sampler) Predict(raw linalg.Dense, yield turn.Yield, take func(row int, estimates []Estimate) error) error {
	if raw.Rows == 0 {
		return nil
	}
	fields := s.Model.Fields
	stored, thetas, err := s.SpacedDraws(s.drawsToPredictFrom(), yield)
	if err != nil {
		return err
	}
	conditional := s.Model.Conditional(stored, s.KeepsW(), thetas, yield)
	// Pairs of opposite normals leave the mean without further Monte Carlo error.
	source, pairs := random.New(s.Seed, "predictions", 0), 1+(predictionSamples/2-1)/len(stored)
	noise := make([]float64, fields*pairs*len(stored))
	source.Normals(noise)
	floats.Scale(1/math.Sqrt(floats.Dot(noise, noise)/float64(len(noise))), noise)

	for top := 0; top < raw.Rows; top += predictionBatch {
		points := s.of.Data.Scale(raw.RowRange(top, min(top+predictionBatch, raw.Rows)))
		means, sds := conditional(points)
		for point := range points.Rows {
			samples := make([][]float64, fields)
			for k, eta := range noise {
				draw := k % means.Rows // the fields of a draw are consecutive rows
				centre, spread := means.Row(draw)[point]+s.Model.Observations.Mean, eta*sds.Row(draw)[point]
				samples[draw%fields] = append(samples[draw%fields], centre-spread, centre+spread)
			}
			if err := take(top+point, s.describe(samples, yield)); err != nil {
				return err
			}
		}
	}
	return nil
}
