package model

import (
	"slices"

	"gradlab/internal/engine/random"
)

// Families lists the likelihoods.
var Families = []Family{
	gaussianFamily,
	logisticFamily,
	poissonFamily,
	softmaxFamily,
	binomialFamily,
	negativeBinomialFamily,
	studentFamily,
}

// Family describes a likelihood, and builds it.
type Family struct {
	Name, Title string
	Response    ResponseKind
	// Default marks the one family of each kind of response that is proposed for a user's table.
	Default bool
	// Seen says how the data show x, and Formula says it in symbols.
	Seen, Formula string
	// Parameters become fields of a spec's model, of the form and of the command line.
	Parameters []Parameter
	// RowByRow declares that f is a sum of one term for each row. Both products with U can then share one pass.
	RowByRow bool
	New      func(Observations) Likelihood
	// Expect replaces latent values, prior mean included, by the expected response. It has a row for each field. Unless
	// Source is set, it keeps the order of a single field's values. Each of o's Columns has one value for them all, or one
	// for each. Scale names the result.
	Expect func(o Observations, latent [][]float64)
	Scale  string
	// Law is that of one observation. A family with several fields has none.
	Law func(Observations) Law
	// Widens names the family that this one allows more spread than, and Allows says in words what it allows.
	// The default model takes it only on evidence.
	Widens, Allows string

	// The rest is for a likelihood that a user wrote.

	// Source is its script.
	Source string
	// Columns names the table's columns that it reads. Expect needs only ExpectColumns, and a Law's Draw only DrawColumns.
	Columns, ExpectColumns, DrawColumns []string
	// NoExpect and NoDraw say that the script leaves these out. Expect and a Law's Draw then give NaN, which is not to be shown.
	NoExpect, NoDraw bool
	// Check says why New cannot serve some observations, if it cannot. rowName words a row for the message; if it is nil,
	// rows count from 1. Check is nil for a family that serves all observations of its kind.
	Check func(o Observations, rowName func(row int) string) error
}

// Law is the distribution of an observation, given its latent value with the prior mean, and its exposure or trials.
type Law interface {
	// LogDensity has all its constants, so that families can be compared.
	LogDensity(y, latent, exposure float64) float64
	Draw(latent, exposure float64, source *random.Source) float64
}

// columnLaw is a law that reads the table's other columns.
type columnLaw interface {
	OfRow(columns map[string][]float64, row int) Law
}

// LawOfRow is a law at one row of some columns. Until it is given a row, a law takes its columns as NaN.
func LawOfRow(l Law, columns map[string][]float64, row int) Law {
	if reader, is := l.(columnLaw); is {
		return reader.OfRow(columns, row)
	}
	return l
}

// ResponseKind decides how a file's response is read, checked and drawn.
type ResponseKind int

// The kinds.
const (
	Measurements ResponseKind = iota + 1 // any numbers
	TwoClasses                           // labels, read as 0 and 1
	Counts                               // whole numbers from 0 up, each with an exposure
	ManyClasses                          // labels, with a field for each
	Successes                            // whole numbers, each out of so many trials
	Numbers                              // whatever a script makes of them, with x on a scale of its own
)

// IsClass says that a response is a label, which has no size and no interval.
func (k ResponseKind) IsClass() bool { return k == TwoClasses || k == ManyClasses }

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
	// Its logarithm has a normal prior about that of Default, with LogSD. A fit keeps it from Low to High.
	// A Residual one needs none of these, as it goes by the response's own spread.
	LogSD, Low, High float64
	// Scripted marks one that a user has named. Its prior and its bounds go by the data.
	Scripted bool
}

// Of returns the parameter's value.
func (p Parameter) Of(o Observations) float64 { return o.Parameters[p.Name] }

// Hyperparameter is the parameter as an element of θ, which holds its logarithm.
func (p Parameter) Hyperparameter() Hyperparameter {
	if p.Scripted { // its name may be that of the kernel's variance, of a statistic or of a plot
		name := "likelihood_" + p.Name
		return Hyperparameter{Name: "log_" + name, Plot: name, Symbol: "log " + p.Symbol, Setting: "script's " + p.Name, Power: 1}
	}
	return Hyperparameter{Name: "log_" + p.Name, Plot: p.Name, Symbol: "log " + p.Symbol, Setting: p.Name, Power: 1}
}

// Takes says whether the family has a parameter of this name.
func (f Family) Takes(name string) bool {
	return slices.ContainsFunc(f.Parameters, func(p Parameter) bool { return p.Name == name })
}

// TakesAll is Takes for several names.
func (f Family) TakesAll(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !f.Takes(name) })
}

// FamiliesWhere lists the families that pass a test.
func FamiliesWhere(wanted func(Family) bool) []Family {
	return slices.DeleteFunc(slices.Clone(Families), func(f Family) bool { return !wanted(f) })
}

// FamiliesFor lists the families of one kind of response.
func FamiliesFor(kind ResponseKind) []Family {
	return FamiliesWhere(func(f Family) bool { return f.Response == kind })
}

// PreferredFamily returns one that passes a test: a Default one if any does. It is the zero Family if none passes.
func PreferredFamily(wanted func(Family) bool) (preferred Family) {
	for _, f := range FamiliesWhere(wanted) {
		if preferred.Name == "" || (f.Default && !preferred.Default) {
			preferred = f
		}
	}
	return preferred
}

// DefaultFamily is the one that is proposed for a kind of response.
func DefaultFamily(kind ResponseKind) Family {
	return PreferredFamily(func(f Family) bool { return f.Response == kind })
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
