package datasets

import "gradlab/internal/engine/model"

// Settings is a Model of one term, with RunDefaults.
type Settings struct {
	Likelihood, Kernel    string
	Lengthscale, Variance float64
	Parameters            map[string]float64
	BurnIn                int
}

// Listed gives a Model to an Info that has Settings, or a Variance, in its place.
func (e Info) Listed() Info {
	if s := e.Settings; s.Kernel != "" {
		kernels, _ := model.KernelsOf(s.Kernel)
		e.Likelihood, e.Parameters, e.Terms, e.BurnIn = s.Likelihood, s.Parameters, oneTerm(kernels[0], s.Lengthscale, s.Variance), s.BurnIn
	} else if e.Terms == nil {
		e.Terms = oneTerm(model.SquaredExponential, 0, e.Variance)
	}
	return e
}

// Listed is that of its Info.
func (d *Dataset) Listed() *Dataset {
	if d.Terms != nil && (d.Table.Rows == 0 || len(d.Further) == len(d.Terms)-1) {
		return d
	}
	listed := *d
	listed.Info = d.Info.Listed()
	if len(listed.Terms) > 1 {
		listed.Further = listed.Terms[1:]
	}
	return &listed
}
