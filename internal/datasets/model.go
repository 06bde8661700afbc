package datasets

import (
	"cmp"
	"math"

	"gradlab/internal/engine/model"
)

// Model is a likelihood and a list of terms, with every number.
type Model struct {
	Likelihood string
	// Source is the text of a likelihood that is a script.
	Source string
	// Parameters are the likelihood's, by name.
	Parameters map[string]float64
	// Terms have no Space, and a period in the units of the file. Dataset.Covariance puts them on the scaled inputs.
	Terms             model.Terms
	Jitter, PriorMean float64
	// Offset is the Cox model's μ, which belongs to the likelihood.
	Offset float64
	// Unit is the size of x², and InputUnit that of a scaled input, where they are far from 1.
	Unit, InputUnit float64
}

// MainTerm is the place of the term that --lengthscale and --variance set, and that a sampler's θ moves.
const MainTerm = 0

// Parameter is the value of a likelihood's parameter, or else its default.
func (m Model) Parameter(p model.Parameter) float64 { return cmp.Or(m.Parameters[p.Name], p.Default) }

// Covariance puts terms, written as a Model has them, on the data set's scaled inputs.
func (d *Dataset) Covariance(terms model.Terms) model.Covariance {
	c := model.Covariance{Jitter: d.Jitter, ThetaTerm: MainTerm}
	for _, t := range terms {
		t.Globe = d.globe()
		switch {
		case t.Kernel.Is(model.Given):
			t.Table = d.Table
		case t.Kernel.Is(model.Periodic):
			t.Period, t.Centre = t.Period/d.Spread[t.Along], d.means()
		case !t.Kernel.Isotropic():
			t.Centre = d.means()
		}
		c.Terms = append(c.Terms, t)
	}
	return c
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
	if d.Source != "" {
		return model.Observations{Y: d.Y, Columns: d.Columns}
	}
	o := model.Observations{Y: d.Y, Exposure: d.Exposure, Offset: d.Offset, Cox: d.Grid > 0}
	if d.Response() == model.ManyClasses {
		o.Classes = len(d.Classes)
	}
	return o
}
