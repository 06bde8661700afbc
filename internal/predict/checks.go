package predict

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/forecast"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
)

const residualDraws = 1000

// Residuals returns the expected response and the residual at some of the data's rows, for a model of one field. A
// measurement's is the plain difference. Any other is Dunn and Smyth's: the normal quantile of the response's place
// among what the model predicts, which is standard normal if the model is right.
func (s Fit) Residuals(rows []int) (expected, residuals []float64, err error) {
	o := s.Model.Observations
	err = s.eachFittedRow(rows, residualDraws, nil, func(row int, fields [][]float64, f *forecast.Forecaster) error {
		residual := o.Y[row] - stat.Mean(fields[0], nil)
		if s.Model.Family.Response != model.Measurements {
			residual = mathext.NormalQuantile(f.Rank(fields[0], o.Y[row], o.ExposureAt(row)))
		}
		f.Expect(fields)
		expected, residuals = append(expected, stat.Mean(fields[0], nil)), append(residuals, residual)
		return nil
	})
	return expected, residuals, err
}

// replicates is how many data sets a predictive check simulates.
const replicates = 400

// Replicates simulates the responses of some rows, each time from one draw. It is not for classes.
func (s Fit) Replicates(rows []int) ([][]float64, error) {
	simulated := make([][]float64, replicates)
	err := s.eachFittedRow(rows, replicates/2, nil, func(row int, fields [][]float64, f *forecast.Forecaster) error {
		for k, y := range f.Simulate(fields[0], s.Model.Observations.ExposureAt(row)) {
			simulated[k] = append(simulated[k], y)
		}
		return nil
	})
	return simulated, err
}

// Calibration describes the pairs of a row and a class that were given about the same probability.
type Calibration struct {
	// Observed is the share of them that came true, and Simulated has the same for data that the model simulates.
	Predicted, Observed float64
	Simulated           Interval
}

// Calibrations is the predictive check for classes, at some rows.
func (s Fit) Calibrations(rows []int) (all []Calibration, err error) {
	type pair struct {
		chance    float64
		observed  bool
		simulated [replicates]bool
	}
	var pairs []*pair
	source := random.New(s.Seed, "calibration", 0)
	err = s.eachFittedRow(rows, replicates/2, nil, func(row int, fields [][]float64, f *forecast.Forecaster) error {
		f.Expect(fields)
		var left [replicates]float64
		for k := range left {
			left[k] = source.Uniform()
		}
		for class, chances := range fields {
			if len(fields) == 1 {
				class = 1
			}
			p := &pair{chance: stat.Mean(chances, nil), observed: int(s.Data().Y[row]) == class}
			for k, chance := range chances {
				p.simulated[k], left[k] = left[k] >= 0 && left[k] < chance, left[k]-chance
			}
			pairs = append(pairs, p)
		}
		return nil
	})
	slices.SortStableFunc(pairs, func(a, b *pair) int { return cmp.Compare(a.chance, b.chance) })
	const bins, fewest = 10, 10
	for from := 0; from < len(pairs); {
		// A bin is a tenth of the scale, or as much more as it takes to hold enough.
		to := min(from+fewest, len(pairs))
		for to < len(pairs) && (pairs[to].chance < pairs[from].chance+1.0/bins || len(pairs)-to < fewest) {
			to++
		}
		c, shares, weight := Calibration{}, make([]float64, replicates), 1/float64(to-from)
		for _, p := range pairs[from:to] {
			c.Predicted += weight * p.chance
			if p.observed {
				c.Observed += weight
			}
			for k, came := range p.simulated {
				if came {
					shares[k] += weight
				}
			}
		}
		c.Simulated, from = intervalOf(shares), to
		all = append(all, c)
	}
	return all, err
}
