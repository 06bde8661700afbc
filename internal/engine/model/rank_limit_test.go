package model_test

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/testkit"
)

func TestRowsTimesRankIsLimited(t *testing.T) {
	testkit.SkipUnlessStudying(t)
	inputs := testkit.Line(floats.Span(make([]float64, 200_000), 0, 1)...)
	request := model.Request{Inputs: inputs, Covariance: model.NewCovariance(model.Term{Kernel: model.Kernels[0], Lengthscale: 0.5, Variance: 1}), Sharpness: 1}
	if prior := testkit.Must(model.Decompose(request))(t); len(prior.Gamma) > 15 || !testkit.Near(floats.Sum(prior.Gamma), 200_000.0, 1e-4) {
		t.Errorf("a smooth prior has eigenvalues %v", prior.Gamma)
	}
	request.Covariance.Terms[0].Kernel = model.Kernels[1]
	if _, err := model.Decompose(request); err == nil || !strings.Contains(err.Error(), "25 million; what would be left out is too much") {
		t.Errorf("a rough prior gave %v", err)
	}
}
