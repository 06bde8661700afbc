package model

import "slices"

// Families lists the likelihoods. The first of each kind of response is the one proposed for a user's table.
var Families = []Family{
	gaussianFamily,
	logisticFamily,
	poissonFamily,
	softmaxFamily,
}

// Family describes a likelihood, and builds it.
type Family struct {
	Name, Title string
	Response    ResponseKind
	// Parameters become fields of a spec's model, of the form and of the command line.
	Parameters []Parameter
	// RowByRow declares that f is a sum of one term for each row. Both products with U can then share one pass.
	RowByRow bool
	New      func(Observations) Likelihood
	// Expect replaces latent values, prior mean included, by the expected response. It has a row for each field, and
	// must keep the order of a single field's values. Scale names the result.
	Expect func(o Observations, latent [][]float64)
	Scale  string
}

// ResponseKind decides how a file's response is read, checked and drawn.
type ResponseKind int

// The kinds.
const (
	Measurements ResponseKind = iota + 1 // any numbers
	TwoClasses                           // labels, read as 0 and 1
	Counts                               // whole numbers from 0 up, each with an exposure
	ManyClasses                          // labels, with a field for each
)

// Parameter is a positive number that a likelihood takes.
type Parameter struct {
	// Name is its field in a spec, Title is what it is called in a sentence, and Help and Placeholder describe its flag.
	Name, Title, Help, Placeholder string
	// Symbol stands for it in formulas.
	Symbol string
	// Default is used where a data set has no value for it.
	Default float64
	// Residual marks a variance of the response about x, which is fitted to a user's table.
	Residual bool
}

// Of returns the parameter's value.
func (p Parameter) Of(o Observations) float64 { return o.Parameters[p.Name] }

// Hyperparameter is the parameter as an element of θ, which holds its logarithm.
func (p Parameter) Hyperparameter() Hyperparameter {
	return Hyperparameter{Name: "log_" + p.Name, Plot: p.Name, Symbol: "log " + p.Symbol}
}

// Takes says whether the family has a parameter of this name.
func (f Family) Takes(name string) bool {
	return slices.ContainsFunc(f.Parameters, func(p Parameter) bool { return p.Name == name })
}

// FamiliesWhere lists the families that pass a test.
func FamiliesWhere(wanted func(Family) bool) []Family {
	return slices.DeleteFunc(slices.Clone(Families), func(f Family) bool { return !wanted(f) })
}

// FamiliesFor lists the families of one kind of response.
func FamiliesFor(kind ResponseKind) []Family {
	return FamiliesWhere(func(f Family) bool { return f.Response == kind })
}

// FamilyNames lists the likelihoods' names.
func FamilyNames() (names []string) {
	for _, family := range Families {
		names = append(names, family.Name)
	}
	return names
}

// FamilyNamed returns the zero Family for a name that is not listed.
func FamilyNamed(name string) Family {
	if i := slices.Index(FamilyNames(), name); i >= 0 {
		return Families[i]
	}
	return Family{}
}

// AllParameters lists the parameters of every family, each once.
func AllParameters() (all []Parameter) {
	for _, family := range Families {
		for _, p := range family.Parameters {
			if !slices.ContainsFunc(all, func(seen Parameter) bool { return seen.Name == p.Name }) {
				all = append(all, p)
			}
		}
	}
	return all
}
