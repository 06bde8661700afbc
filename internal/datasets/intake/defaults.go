package intake

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/turn"
)

// The default model is fitted to at most this many rows.
const fittingRows = 300

// FittingBytes is the memory that Build takes beside what it declares to the table's Budget.
const FittingBytes = 16 << 20

// chooseModel sets the prior. Its mean and scale come from the response, so units do not matter. Its lengthscale,
// and the split into signal and noise, are those of the best plain regression on a stand-in for the latent values.
func (b *builder) chooseModel() error {
	b.Kernel, b.BurnIn = "se", 5000
	n := len(b.Y)
	// A fixed shuffle, since every k-th row of a sorted file could miss whole groups.
	rows := rand.New(rand.NewPCG(1, 1)).Perm(n)[:min(n, fittingRows)]
	var targets [][]float64
	for class := range max(1, len(b.Classes)) {
		targets = append(targets, b.standIn(class, rows))
	}
	mean, spread := stat.PopMeanVariance(b.standIn(0, linalg.Indices(n)), nil)
	if spread <= 1e-24*mean*mean { // a constant has no scale but its own size
		spread = cmp.Or(mean*mean/100, 1)
	}
	fit, err := bestRegression(b.Scaled, targets, rows, b.table.Budget.Yield)
	if err != nil {
		return err
	}

	b.Lengthscale = rounded(fit.lengthscale)
	if b.recipe.RawInputs {
		b.InputUnit = b.Lengthscale
	}
	switch b.family.Response {
	case model.Measurements:
		b.PriorMean, b.Unit = mean, rounded(spread)
		b.Variance, b.Parameters = rounded(spread*fit.signal), map[string]float64{}
		for _, p := range b.family.Parameters {
			if p.Residual {
				b.Parameters[p.Name] = rounded(spread * fit.noise)
			}
		}
	case model.Counts:
		b.PriorMean = math.Log((floats.Sum(b.Y) + 0.5) / floats.Sum(b.Exposure))
		// Counts beyond Poisson's own noise have nowhere to go but the field, so it gets all the variance.
		b.Variance = rounded(max(spread*max(fit.signal, 1), 0.25))
	default:
		b.Variance = rounded(min(max(3*fit.signal/fit.noise, 1), 25))
	}
	return nil
}

func rounded(v float64) float64 {
	digits, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 2, 64), 64)
	return digits
}

// standIn is, at some rows, the response itself, the logarithm of a rate, or the indicator of a class.
func (b *builder) standIn(class int, rows []int) []float64 {
	target := make([]float64, len(rows))
	for k, i := range rows {
		switch y := b.Y[i]; {
		case b.family.Response == model.Counts:
			target[k] = math.Log((y + 0.5) / b.Exposure[i])
		case b.Classes != nil:
			target[k] = 1 - min(1, math.Abs(y-float64(class)))
		default:
			target[k] = y
		}
	}
	return target
}

// regression has its signal and noise variances as shares of the response's.
type regression struct{ lengthscale, signal, noise float64 }

// bestRegression maximises the marginal likelihood over a grid, for targets at some rows. Weak priors keep a handful of rows from
// choosing something extreme.
func bestRegression(inputs linalg.Dense, targets [][]float64, rows []int, yield turn.Yield) (regression, error) {
	n := len(rows)
	subset, centred := linalg.NewDense(n, inputs.Cols), linalg.NewDense(len(targets), n)
	var distances []float64
	for k, i := range rows {
		copy(subset.Row(k), inputs.Row(i))
		if d := floats.Distance(subset.Row(k), subset.Row(k/2), 2); d > 0 {
			distances = append(distances, d)
		}
		for t, target := range targets {
			centred.Row(t)[k] = target[k]
		}
	}
	typical := 1.0
	slices.Sort(distances)
	if distances != nil {
		typical = distances[len(distances)/2]
	}
	best, bestScore, total := regression{typical, 1, 0.25}, math.Inf(-1), 0.0
	for _, row := range rowsOf(centred) {
		floats.AddConst(-stat.Mean(row, nil), row)
		total += floats.Dot(row, row)
	}
	if n < 5 || total == 0 {
		return best, nil
	}

	for octave := -6.0; octave <= 2; octave += 0.5 {
		c := model.Covariance{Kernel: model.Kernels[0], Lengthscale: typical * math.Exp2(octave), Variance: 1}
		gamma, vectors, err := linalg.SymmetricEigen(c.Matrix(subset, yield), yield)
		if err != nil {
			return best, err
		}
		projected := rowsOf(linalg.Mul(vectors, centred, linalg.Product{TransposeB: true}))
		for decade := -6.0; decade <= 1.5; decade += 0.125 {
			ratio, squares, logDet := math.Pow(10, decade), 0.0, 0.0
			for k, g := range gamma {
				squares += linalg.Dot(projected[k], projected[k]) / (max(g, 0) + ratio)
				logDet += math.Log(max(g, 0) + ratio)
			}
			signal := squares / total
			score := -(float64(n)*math.Log(signal)+logDet)/2 - (octave+1)*(octave+1)/12 - (decade+1)*(decade+1)/6
			if score > bestScore {
				best, bestScore = regression{c.Lengthscale, signal, signal * ratio}, score
			}
		}
	}
	return best, nil
}
