package templates

import (
	"cmp"
	"strconv"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/form"
	"gradlab/internal/plan"
)

func describeModel(data *datasets.Dataset) string {
	return plan.Describe(data, plan.Spec{})
}

func priorFormula(p *plan.Plan) string {
	if terms := p.Model.Covariance.Terms; len(terms) == 1 && terms[0].Kernel.Formula != "" {
		return "C = σ²ₓ " + terms[0].Kernel.Formula
	}
	return "C: " + kernelTitle(p.Model.Covariance)
}

// defaultsOf gives the placeholders of the fields that depend on the data set. An empty one does not apply.
func defaultsOf(e datasets.Info) map[string]string {
	main := e.Terms.At(datasets.MainTerm)
	defaults := map[string]string{
		"burn_in": strconv.Itoa(e.BurnIn), "lengthscale": number(main.Lengthscale), "variance": number(main.Variance),
	}
	if main.Lengthscales != nil {
		defaults["lengthscale"] = "one for each input"
	} else if main.Lengthscale >= model.Idle {
		defaults["lengthscale"] = "∞"
	}
	if defaults["grid"] = ""; e.Grid > 0 {
		defaults["grid"] = strconv.Itoa(e.Grid)
	}
	theta := plan.ThetaPriorMean(e.Model)
	defaults["theta_mean"], defaults["prior_mean"] = number(theta[0])+" "+number(theta[1]), number(e.PriorMean)
	for _, p := range model.AllParameters() {
		defaults[p.Name] = ""
	}
	own := e.Family()
	if defaults[form.ParametersField] = "fitted; or as in sigma=0.5"; own.IsScript() {
		own = model.Family{Response: model.Measurements}
		defaults[form.ParametersField] = cmp.Or(form.FormatParameters(e.Parameters), defaults[form.ParametersField])
	}
	for _, family := range model.FamiliesFor(own.Response) {
		for _, p := range family.Parameters {
			defaults[p.Name] = "for " + family.Name
		}
	}
	for _, p := range own.Parameters {
		defaults[p.Name] = number(e.Parameter(p))
	}
	return defaults
}

// ownBurnIns has the default burn-in of each sampler that does not take the data set's.
func ownBurnIns(e datasets.Info) map[string]int {
	own := map[string]int{}
	for _, d := range sampler.All {
		if burnIn := plan.DefaultBurnIn(e.RunDefaults, d); burnIn != e.BurnIn {
			own[d.Name] = burnIn
		}
	}
	return own
}
