package model

// Likelihood is the log-likelihood f of the latent values. The prior mean is a shift inside it.
// It may also implement the small interfaces below, each of which the model uses only where it is there.
type Likelihood interface {
	// Evaluate returns f, and sets d to its gradient. first is 0 and x is whole, unless the family is RowByRow:
	// then x may hold only some rows from first on, and the result is their terms of f.
	Evaluate(first int, x, d []float64) float64
	// Curvature sets h to −∂²f/∂xᵢ².
	Curvature(h, x []float64)
	// PriorCurvature is λ: the curvature expected under a prior of this variance, averaged over the rows.
	PriorCurvature(variance float64) float64
}

// spherical is a quadratic f with the same curvature in every direction. It can be written as a function of w, so
// samplers need no product with U, and the posterior has a closed form.
type spherical interface {
	rotated(*Prior) *gaussian
}

// coupled is an f whose Hessian H is not diagonal.
type coupled interface {
	// hessianProduct returns the Hessian-vector product v ↦ −Hv.
	hessianProduct(x []float64) func(dst, v []float64)
}

// peaked is an f that may be much sharper near the posterior than its PriorCurvature says.
type peaked interface {
	PeakCurvature() float64
}

// reweighted is a likelihood whose f may curve upwards in places, so that its Hessian gives no Gaussian approximation there.
type reweighted interface {
	LogConcave() bool
	// WorkingWeights sets h to a curvature that is nowhere negative, and that Newton's method can climb by.
	WorkingWeights(h, x []float64)
}

// LogConcave says whether f never curves upwards.
func LogConcave(l Likelihood) bool {
	weighted, is := l.(reweighted)
	return !is || weighted.LogConcave()
}

// WorkingWeights sets h to the precisions of a Gaussian that approximates the likelihood near x, as in iteratively
// reweighted least squares. For a smooth log-concave likelihood they are its curvatures.
func WorkingWeights(l Likelihood, h, x []float64) {
	if weighted, is := l.(reweighted); is {
		weighted.WorkingWeights(h, x)
	} else {
		l.Curvature(h, x)
	}
}

// Observations are the data that a likelihood is built from.
type Observations struct {
	Y []float64
	// Mean is the prior mean of every latent value.
	Mean float64
	// Parameters has a value for each of the family's, by name.
	Parameters map[string]float64
	// A count has expectation Exposure·exp(x + Offset). For Successes, Exposure holds the trials.
	Exposure []float64
	Offset   float64
	// Cox marks counts in the cells of a grid.
	Cox bool
	// Classes is the number of classes of a ManyClasses response, which Y counts from 0. Each has its own field.
	Classes int
	// Columns has a value for each row in each of the family's Columns, by name.
	Columns map[string][]float64
	// Failed, if set, is told why a script's Expect or Draw gives NaN.
	Failed func(error)
}

// Fields counts the latent fields.
func (o Observations) Fields() int { return max(1, o.Classes) }

// ExposureAt is a row's exposure or trials, and 1 where there are none.
func (o Observations) ExposureAt(row int) float64 {
	if o.Exposure == nil {
		return 1
	}
	return o.Exposure[row]
}
