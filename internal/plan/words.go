package plan

import (
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/engine"
)

// Credits has a sentence for each kind of sampler that is not from the paper.
func (p *Plan) Credits() (credits []string) {
	for _, e := range p.Entries {
		credit := e.Sampler.Name + " is not from the paper. " + e.Sampler.Credit
		if e.Sampler.Credit != "" && !slices.Contains(credits, credit) {
			credits = append(credits, credit)
		}
	}
	return credits
}

// PosteriorTitle names a kind of posterior for people. It follows "with".
func (p *Plan) PosteriorTitle(kind engine.Posterior) string {
	if kind != engine.LearntParameters {
		return "θ " + string(kind)
	}
	learnt := []string{"θ"}
	for _, parameter := range p.Model.Family.Parameters {
		learnt = append(learnt, "the "+parameter.Title)
	}
	return strings.Join(learnt, " and ") + " learnt"
}

// DescribeLearning says what is learnt in place of the model's values, and under what prior. It is empty if nothing is.
func (p *Plan) DescribeLearning() string {
	var longest *engine.Entry
	var learners []string
	for _, e := range p.Entries {
		if e.LearnsParameters() {
			learners = append(learners, e.Label)
		}
		if e.LearnsTheta() && (longest == nil || e.LearnsParameters()) {
			longest = e
		}
	}
	if longest == nil {
		return ""
	}

	// Every field has the same prior, and inputs that share one are named together.
	perField := p.Model.ThetaLength()
	named := slices.Concat(longest.Hyperparameters[:perField], longest.Hyperparameters[perField*p.Model.Fields:])
	prior, inputs := longest.Options.ThetaPrior, perField-1
	shared := slices.Min(prior.Mean[:inputs]) == slices.Max(prior.Mean[:inputs]) && slices.Min(prior.SD[:inputs]) == slices.Max(prior.SD[:inputs])
	var clauses []string
	for i, h := range named {
		name := h.Symbol
		switch {
		case h.Input != "" && !shared:
			name += " of " + h.Input
		case h.Input != "" && i > 0:
			continue
		case h.Input != "":
			name = "each input's " + name
		}
		clauses = append(clauses, fmt.Sprintf("%s has mean %.3g and sd %.3g", name, prior.Mean[i], prior.SD[i]))
	}
	text := "Where θ is learnt, its prior is normal: " + strings.Join(clauses, "; ") + "."
	if learners != nil {
		text += fmt.Sprintf(" The posterior of %s has %s.", strings.Join(learners, " and of "), p.PosteriorTitle(engine.LearntParameters))
	}
	return text
}
