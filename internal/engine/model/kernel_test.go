package model_test

import (
	"math"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gradlab/internal/engine/model"
	"gradlab/internal/linalg"
	"gradlab/internal/testkit"
)

func regressionOn(t *testing.T, kernel model.Kernel, inputs linalg.Dense) *model.Model {
	return testkit.Must(model.New(model.Problem{
		Inputs: inputs, Covariance: model.NewCovariance(model.Term{Kernel: kernel, Lengthscale: 2, Variance: 1.5}), Family: model.Families[0],
		Observations: model.Observations{Y: make([]float64, inputs.Rows), Parameters: map[string]float64{"noise": 1}},
	}, model.Decompose))(t)
}

func TestEveryKernelOfDistanceIsItsFormula(t *testing.T) {
	formulas := map[string]func(r float64) float64{
		"se":          func(r float64) float64 { return math.Exp(-r * r / 2) },
		"exponential": func(r float64) float64 { return math.Exp(-r) },
		"matern32":    func(r float64) float64 { return (1 + math.Sqrt(3)*r) * math.Exp(-math.Sqrt(3)*r) },
		"matern52":    func(r float64) float64 { return (1 + math.Sqrt(5)*r + 5*r*r/3) * math.Exp(-math.Sqrt(5)*r) },
	}
	places := []float64{0, 0.1, 0.9, 2, 7}
	for _, kernel := range model.Kernels {
		if !kernel.Isotropic() {
			continue
		}
		row := model.NewCovariance(model.Term{Kernel: kernel, Lengthscale: 1.3, Variance: 2}).Matrix(testkit.Line(places...), nil).Row(0)
		for i, place := range places {
			if want := 2 * formulas[kernel.Name](place/1.3); !testkit.Near(row[i], want, 1e-12) {
				t.Errorf("%s at %v is %v, want %v", kernel.Name, place, row[i], want)
			}
		}
	}
}

func TestEveryKernelsLowRankBasisGivesItsCovariance(t *testing.T) {
	lowRank := map[bool]int{}
	for _, kernel := range model.KernelsForTests {
		m := regressionOn(t, kernel, testkit.Line(floats.Span(make([]float64, 120), -1, 5)...))
		if worst := priorError(m); !testkit.Near(worst, 0.0, 1e-7) {
			t.Errorf("%s, as %s: C is off by %g", kernel.Name, m.Prior.Structure, worst)
		}
		if m.Prior.Structure == "low-rank" {
			lowRank[kernel.Isotropic()]++
		}
	}
	if lowRank[true] == 0 || lowRank[false] == 0 {
		t.Errorf("the low-rank path was not taken by both kinds of kernel: %v", lowRank)
	}
}

// The last input is predicted from the others, at the model's own θ, both as fixed and as learnt.
func TestEveryKernelPredictsAsPlainMatricesDo(t *testing.T) {
	all, x := testkit.Line(-1, 0.7, 4, 2.5), []float64{0.3, -1, 0.6}
	for _, kernel := range model.KernelsForTests {
		m := regressionOn(t, kernel, all.RowRange(0, 3))
		c := testkit.Mat(m.Covariance.Matrix(all, nil))
		if m.Rank() < 3 {
			continue // x is not in the span of such a prior
		}
		var weights mat.VecDense
		cross := mat.NewVecDense(3, mat.Row(nil, 3, c)[:3])
		testkit.Must(0, weights.SolveVec(c.Slice(0, 3, 0, 3), cross))(t)
		mean, sd := mat.Dot(&weights, mat.NewVecDense(3, x)), math.Sqrt(c.At(3, 3)-mat.Dot(&weights, cross))
		for _, thetas := range [][][]float64{nil, {{math.Log(4), math.Log(1.5)}}} {
			means, sds := m.Conditional([][]float64{x}, false, thetas, nil)(all.RowRange(3, 4))
			if !testkit.Near(means.Row(0)[0], mean, 1e-6) || !testkit.Near(sds.Row(0)[0], sd, 1e-6) {
				t.Errorf("%s at θ = %v predicts %v ± %v, want %v ± %v", kernel.Name, thetas, means.Row(0)[0], sds.Row(0)[0], mean, sd)
			}
		}
	}
}

// eachLeaf changes each number, flag and name within a value in turn, and calls changed each time.
func eachLeaf(t *testing.T, v reflect.Value, path string, changed func(path string)) {
	before := reflect.ValueOf(v.Interface())
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() && field.Type != reflect.TypeFor[linalg.Dense]() && field.Type != reflect.TypeFor[linalg.Yield]() {
				eachLeaf(t, value, path+"."+field.Name, changed)
			}
		}
		return
	case reflect.Slice:
		for i := range v.Len() {
			eachLeaf(t, v.Index(i), path, changed)
		}
		return
	case reflect.Float64:
		v.SetFloat(math.Nextafter(v.Float(), math.Inf(1)))
	case reflect.Pointer:
		eachLeaf(t, v.Elem(), path, changed)
		return
	case reflect.Int:
		v.SetInt(v.Int() + 1)
	case reflect.Bool:
		v.SetBool(!v.Bool())
	case reflect.String:
		v.SetString(v.String() + "x")
	default:
		t.Fatalf("%s is a %s; check that the key holds its content, and teach this test to change it", path, v.Kind())
	}
	changed(path)
	v.Set(before)
}

func TestEveryFieldOfARequestIsInItsKey(t *testing.T) {
	request := func(inputs ...float64) model.Request {
		term := model.Term{Kernel: model.Kernels[2], Lengthscale: 1, Lengthscales: []float64{3}, Variance: 2}
		term.Space = model.Space{Centre: []float64{1}, Globe: &model.Globe{}, Table: testkit.Line(4)}
		other := term
		other.Globe = &model.Globe{}
		return model.Request{Inputs: testkit.Line(inputs...), Covariance: model.NewCovariance(term, other), Sharpness: 3}
	}
	r, key := request(1, 2), request(1, 2).Key()
	eachLeaf(t, reflect.ValueOf(&r).Elem(), "Request", func(path string) {
		if r.Key() == key {
			t.Errorf("the key misses %s", path)
		}
	})
	r.Yield = func() {}
	if r.Key() != key || request(1, 3).Key() == key {
		t.Error("the key does not follow the inputs")
	}
	if r.Covariance.Terms[0].Table.Row(0)[0]++; r.Key() == key {
		t.Error("the key does not follow the user's own covariance")
	}
}
