package datasets

import (
	"math"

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

// Covariance puts kernels with their numbers on the data set's inputs. The period is in the units of its input.
func (d *Dataset) Covariance(kernels []model.Kernel, terms []Term, period float64, along int) model.Covariance {
	var sum []model.Covariance
	globe := d.globe()
	for i, kernel := range kernels {
		c := model.Covariance{Kernel: kernel, Lengthscale: terms[i].Lengthscale, Lengthscales: terms[i].Lengthscales, Variance: terms[i].Variance}
		c.Globe = globe
		switch {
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
