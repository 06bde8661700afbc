package files_test

import (
	"bytes"
	"io"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/target"
	"gradlab/internal/target/files"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func planOf(t testing.TB, fields string) *plan.Plan {
	return fixture.Plan(t, `{"samplers": [{"name": "pcn"}], `+fields+`}`)
}

func textOf(t *testing.T, p *plan.Plan, name string) string {
	var text strings.Builder
	for _, file := range files.List(target.Of(p), nil) {
		if file.Name == name {
			testkit.Must(0, file.Write(&text))(t)
		}
	}
	return text.String()
}

func TestTheChecksAreWhatTheSamplersEvaluate(t *testing.T) {
	for _, fields := range []string{
		`"dataset": "motorcycle", "model": {"prior_mean": -20}`, `"dataset": "motorcycle", "model": {"likelihood": "student"}`,
		`"dataset": "ripley", "model": {"prior_mean": 1}`, `"dataset": "mnist-small"`, `"dataset": "cox-32"`,
		`"dataset": "finpines", "grid": 8, "model": {"likelihood": "negative-binomial"}`,
	} {
		p := planOf(t, fields)
		checks := testkit.Decode[written](t, testkit.Answer{Body: textOf(t, p, "target.json")}).Checks
		evaluator := p.Model.NewEvaluator(nil)
		var constants, likelihoods []float64
		for _, c := range checks {
			point, gradient := evaluator.NewPoint(), make([]float64, len(c.V))
			for k, gamma := range p.Model.Gamma {
				point.W[k] = math.Sqrt(gamma) * c.V[k]
			}
			evaluator.Gradients(&point)
			for k, gamma := range p.Model.Gamma {
				gradient[k] = math.Sqrt(gamma)*point.E[k] - c.V[k]
			}
			if gap := floats.Distance(gradient, c.Gradient, 2); !testkit.Near(gap, 0.0, 1e-5*floats.Norm(gradient, 2)) { // U may be float32
				t.Errorf("%s: the gradients are %g apart", fields, gap)
			}
			constants, likelihoods = append(constants, c.LogDensity-point.F+floats.Dot(c.V, c.V)/2), append(likelihoods, point.F)
		}
		for _, constant := range constants {
			if !testkit.Near(constant, constants[0], 1e-3) {
				t.Errorf("%s: log_density and the samplers' differ by %v", fields, constants)
			}
		}
		if len(checks) != 4 || min(likelihoods[2], likelihoods[3]) <= max(likelihoods[0], likelihoods[1]) {
			t.Errorf("%s: the last two checks should fit the data best, and f is %v", fields, likelihoods)
		}
	}
}

func TestTheSameFlagsGiveTheSameBytes(t *testing.T) {
	writeTables(t)
	for _, name := range []string{"gaussian", "lattice"} {
		export(t, "one", cases[name])
		export(t, "two", cases[name])
		for _, file := range files.Names {
			if !bytes.Equal(contentOf(t, "one", file), contentOf(t, "two", file)) {
				t.Errorf("%s: %s differs", name, file)
			}
		}
	}
}

func TestAFilesNameStaysInItsComment(t *testing.T) {
	data := fixture.Shape{Rows: 20, Inputs: 1}.Dataset(t)
	data.FileName = "a*/\n#include <b>\r\\é.csv"
	p := testkit.Must(fixture.Draft(t, `{"samplers": [{"name": "pcn"}]}`, data).Build(model.Decompose))(t)
	first, _, _ := strings.Cut(textOf(t, p, "model.stan"), "\n")
	testkit.ExpectText(t, "the first line", first, `"a*/\n#include <b>\r\\\u00e9.csv".`)
}

func TestSizesAreKnownBeforeWriting(t *testing.T) {
	for _, name := range []string{"heart", "cox-32"} {
		p, size := planOf(t, `"dataset": "`+name+`"`), 0
		for _, file := range files.Names {
			size += len(textOf(t, p, file))
		}
		if estimate := files.Bytes(p.Model); !testkit.Near(float64(estimate)/float64(size), 1.0, 0.15) {
			t.Errorf("%s takes %d bytes, and not %d", name, size, estimate)
		}
		testkit.Must(0, files.CheckSize(p.Model, 2*size, "the disk has"))(t)
		testkit.ExpectError(t, name, files.CheckSize(p.Model, 1e6, "the disk has"), "columns or more, and the disk has 1.0 MB")
	}
}

func BenchmarkWriteZip(b *testing.B) {
	exported := target.Of(planOf(b, `"dataset": "pima"`))
	for b.Loop() {
		testkit.Must(0, files.WriteZip(io.Discard, exported, nil))(b)
	}
}
