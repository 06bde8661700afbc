package datasets

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/model"
)

// Term has the numbers of one term of a sum of kernels. Lengthscales, if set, takes the place of Lengthscale.
type Term struct {
	Lengthscale, Variance float64
	Lengthscales          []float64
}

// Terms lists the first term and the further ones.
func (s Settings) Terms() []Term {
	return append([]Term{{s.Lengthscale, s.Variance, s.Lengthscales}}, s.Further...)
}

// Constraints are the parts of a model that a user has set. What is empty is left to the evidence.
type Constraints struct {
	Likelihood, Kernel string
	First              Term
	Further            []Term
	// Each asks for a lengthscale for each input.
	Each   bool
	Period float64
	// Along names a periodic term's input.
	Along      string
	PriorMean  *float64
	Parameters map[string]float64
	// Learnt says that a sampler is to learn θ.
	Learnt bool
}

// ByHand says that the user sets or learns the covariance's numbers. Those mean what they do in the plain model, so
// that is the one that they get, unless they name another kernel or likelihood.
func (c Constraints) ByHand() bool {
	return c.Learnt || c.First.Lengthscale != 0 || c.First.Lengthscales != nil || c.First.Variance != 0
}

// Over returns the constraints with whatever they leave open taken from earlier ones.
func (c Constraints) Over(earlier Constraints) Constraints {
	if c.Kernel == "" || c.Kernel == earlier.Kernel {
		c.Kernel, c.Period, c.Along = earlier.Kernel, cmp.Or(c.Period, earlier.Period), cmp.Or(c.Along, earlier.Along)
	}
	if c.First.Lengthscale == 0 && c.First.Lengthscales == nil && !c.Each {
		c.First.Lengthscale, c.First.Lengthscales, c.Each = earlier.First.Lengthscale, earlier.First.Lengthscales, earlier.Each
	}
	if c.Likelihood == "" || c.Likelihood == earlier.Likelihood {
		own := c.Parameters
		c.Likelihood, c.Parameters = cmp.Or(c.Likelihood, earlier.Likelihood), map[string]float64{}
		maps.Copy(c.Parameters, earlier.Parameters)
		maps.Copy(c.Parameters, own)
	}
	c.First.Variance, c.PriorMean = cmp.Or(c.First.Variance, earlier.First.Variance), cmp.Or(c.PriorMean, earlier.PriorMean)
	return c
}

// Covariance puts kernels with their numbers on the data set's inputs. The period is in the units of its input.
func (d *Dataset) Covariance(kernels []model.Kernel, terms []Term, period float64, along int) model.Covariance {
	var sum []model.Covariance
	globe := d.globe()
	for i, kernel := range kernels {
		c := model.Covariance{Kernel: kernel, Lengthscale: terms[i].Lengthscale, Lengthscales: terms[i].Lengthscales, Variance: terms[i].Variance}
		switch c.Globe = globe; {
		case kernel.Is(model.Given):
			c.Table = d.Table
		case kernel.Is(model.Periodic):
			c.Period, c.Along, c.Centre = period/d.Spread[along], along, d.means()
		case !kernel.Isotropic():
			c.Centre = d.means()
		}
		sum = append(sum, c)
	}
	sum[0].Jitter = d.Jitter
	return model.Sum(sum)
}

// means are those of the scaled inputs.
func (d *Dataset) means() []float64 {
	means := make([]float64, d.Scaled.Cols)
	for i := range d.Scaled.Rows {
		for k, v := range d.Scaled.Row(i) {
			means[k] += v / float64(d.Scaled.Rows)
		}
	}
	return means
}

// InputWith returns the input whose source has a role, or −1.
func (d *Dataset) InputWith(role Role) int {
	input := 0
	for _, source := range d.Sources {
		if source.Role == role {
			return input
		}
		input += source.InputCount()
	}
	return -1
}

// globe is nil unless the longitudes go all the way round.
func (d *Dataset) globe() *model.Globe {
	angle := func(input int) model.Angle {
		if input < 0 {
			return model.Angle{Input: input}
		}
		return model.Angle{Input: input, Zero: d.Centre[input] * math.Pi / 180, PerUnit: d.Spread[input] * math.Pi / 180}
	}
	if east := d.InputWith(WholeLongitude); east >= 0 {
		return &model.Globe{Longitude: angle(east), Latitude: angle(d.InputWith(Latitude))}
	}
	return nil
}

// Observations are the rows as a likelihood takes them, without a prior mean or parameters.
func (d *Dataset) Observations() model.Observations {
	o := model.Observations{Y: d.Y, Exposure: d.Exposure, Offset: d.Offset, Cox: d.Grid > 0}
	if model.FamilyNamed(d.Likelihood).Response == model.ManyClasses {
		o.Classes = len(d.Classes)
	}
	return o
}

// TimeInput is where a periodic term goes unless evidence or a user says otherwise: along the first date, or else
// the first number.
func (d *Dataset) TimeInput() int {
	inputs := d.NumberInputs()
	if i := slices.IndexFunc(inputs, d.DatedInput); i >= 0 {
		return inputs[i]
	}
	return append(inputs, 0)[0]
}

// NumberInputs lists the inputs that are numbers or dates, and that the model may use.
func (d *Dataset) NumberInputs() (inputs []int) {
	input := 0
	for _, source := range d.Sources {
		if source.Levels == nil && !source.Unused() {
			inputs = append(inputs, input)
		}
		input += source.InputCount()
	}
	return inputs
}

// centreAndSpread standardise one column.
func (d *Dataset) centreAndSpread(source Source, column []float64) (centre, spread float64) {
	for i, v := range column {
		column[i] = source.Unwrapped(v)
	}
	switch {
	case d.Grid > 0:
		return 0, cmp.Or(float64(d.Grid-1), 1)
	// Indicators are left alone: scaled, a rare category would be far from everything.
	case d.Standardise && source.Levels == nil && !source.Unused() && slices.Min(column) < slices.Max(column):
		centre, spread = stat.MeanStdDev(column, nil)
	}
	return centre, cmp.Or(spread, 1)
}
