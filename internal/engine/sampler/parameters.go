package sampler

// The values of LikelihoodParameters.
const (
	// ParametersAuto is for a spec alone: checking it chooses one of the others.
	ParametersAuto   = "auto"
	ParametersLearnt = "learnt"
	ParametersFixed  = "fixed"
)

// LikelihoodParameters says whether a likelihood's own parameters, such as a regression's noise, join θ.
var LikelihoodParameters = Setting{
	Name: "parameters", Label: "The noise", Title: "likelihood's parameters",
	Choices: []Choice{{ParametersAuto, "learnt unless given"}, {ParametersLearnt, "learnt"}, {ParametersFixed, "fixed"}},
}

// LearnsParameters says whether θ ends with the logarithms of the likelihood's parameters, if that has any.
func (o Options) LearnsParameters() bool { return o.Choice(LikelihoodParameters) == ParametersLearnt }
