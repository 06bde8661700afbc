package predict

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/engine"
	"gradlab/internal/engine/forecast"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// Samples of a row's latent values, prior mean included, come in pairs. The k-th pair is from the k-th of some spaced
// draws, counting round.
const (
	// predictionBatch is how many rows are taken at once, and predictionSamples the fewest samples at each.
	predictionBatch   = 256
	predictionSamples = 4000
	// fittedDraws are taken for the data's own rows, unless they would have more than fittedElements.
	fittedDraws, fittedElements = predictionSamples / 2, 8_000_000
)

func drawsToPredictFrom(e *engine.Entry) int {
	const withTheta, mostElements = 200, 20_000_000
	if e.LearnsTheta() {
		return withTheta
	}
	return min(predictionSamples, mostElements/e.Width())
}

// forecasterFor gives each pair of samples its draw's parameters, where those are learnt.
func (s Fit) forecasterFor(thetas [][]float64) *forecast.Forecaster {
	observations := []model.Observations{s.Model.Observations}
	if s.LearnsParameters() {
		observations = nil
		for _, theta := range thetas {
			o := s.Model.ObservationsAt(theta)
			observations = append(observations, o, o)
		}
	}
	return forecast.New(s.Model.Family, observations, s.Seed)
}

// predictor samples the fields at new inputs.
type predictor struct {
	Fit
	conditional model.Conditional
	forecaster  *forecast.Forecaster
	noise       []float64
}

// newPredictor takes up to about so many draws.
func (s Fit) newPredictor(draws int, yield turn.Yield) (*predictor, error) {
	if s.Kept() == 0 {
		return nil, ErrNoDraws
	}
	stored, thetas, err := s.SpacedDraws(draws, yield)
	if err != nil {
		return nil, err
	}
	// Pairs of opposite normals leave the mean without further Monte Carlo error.
	source, pairs := random.New(s.Seed, "predictions", 0), 1+(predictionSamples/2-1)/len(stored)
	noise := make([]float64, s.Model.Fields*pairs*len(stored))
	source.Normals(noise)
	floats.Scale(1/math.Sqrt(floats.Dot(noise, noise)/float64(len(noise))), noise)
	return &predictor{s, s.Model.Conditional(stored, s.KeepsW(), thetas, yield), s.forecasterFor(thetas), noise}, nil
}

// each hands over the samples of each field at each of some rows, with the forecaster at that row.
func (p *predictor) each(rows datasets.NewRows, take func(row int, fields [][]float64) error) error {
	fields, raw := p.Model.Fields, rows.Raw
	for top := 0; top < raw.Rows; top += predictionBatch {
		points := p.Data().Scale(raw.RowRange(top, min(top+predictionBatch, raw.Rows)))
		means, sds := p.conditional(points)
		for point := range points.Rows {
			samples := make([][]float64, fields)
			for k, eta := range p.noise {
				draw := k % means.Rows // the fields of a draw are consecutive rows
				centre, spread := means.Row(draw)[point]+p.Model.Observations.Mean, eta*sds.Row(draw)[point]
				samples[draw%fields] = append(samples[draw%fields], centre-spread, centre+spread)
			}
			p.forecaster.MoveTo(rows.Columns, top+point)
			if err := cmp.Or(take(top+point, samples), p.forecaster.Err()); err != nil {
				return err
			}
		}
	}
	return nil
}

// eachFittedRow hands over so many pairs of samples of each field at some of the data's rows.
func (s Fit) eachFittedRow(rows []int, pairs int, yield turn.Yield, take func(row int, fields [][]float64, f *forecast.Forecaster) error) error {
	if s.Kept() == 0 {
		return ErrNoDraws
	}
	stored, thetas, err := s.SpacedDraws(min(pairs, fittedElements/s.Width()), yield)
	if err != nil {
		return err
	}
	forecaster, draws, n := s.forecasterFor(thetas), linalg.NewDense(len(stored), s.Width()), s.Model.Inputs.Rows
	for k, draw := range stored {
		copy(draws.Row(k), draw)
	}
	for batch := range slices.Chunk(rows, predictionBatch) {
		at := func(draw, field, k int) float64 { return draws.Row(draw)[field*n+batch[k]] }
		if s.KeepsW() {
			x := linalg.Mul(s.Model.Rows(batch), draws, linalg.Product{TransposeB: true, Yield: yield})
			at = func(draw, _, k int) float64 { return x.Row(k)[draw] }
		}
		for k, row := range batch {
			yield.Now()
			fields := chunks(make([]float64, s.Model.Fields*2*pairs), 2*pairs)
			for field, samples := range fields {
				for pair := range pairs {
					x := at(pair%draws.Rows, field, k) + s.Model.Observations.Mean
					samples[2*pair], samples[2*pair+1] = x, x
				}
			}
			forecaster.MoveTo(s.Model.Observations.Columns, row)
			if err := cmp.Or(take(row, fields, forecaster), forecaster.Err()); err != nil {
				return err
			}
		}
	}
	return nil
}
