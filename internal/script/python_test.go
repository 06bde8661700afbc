package script_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/engine/random"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/script"
	"gradlab/internal/script/density"
	"gradlab/internal/script/examples"
	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
)

// replay is a case for python/tests/replay.py: a chain, or calls of a function. rows is what Go made of it.
type replay struct {
	Source, Function                           string
	Arguments                                  [][]string
	Gamma, Y, Start, Deltas, Normals, Uniforms []float64
	Basis                                      [][]float64
	Mean                                       float64

	rows [][]float64
}

func agreeWithPython(t *testing.T, tolerance float64, cases []*replay) {
	command := testkit.Python(t, "numpy", "tests/replay.py")
	var complaints bytes.Buffer
	command.Stdin, command.Stderr = bytes.NewReader(testkit.Must(json.Marshal(cases))(t)), &complaints
	output, err := command.Output()
	var answers [][][]string
	if err != nil || json.Unmarshal(output, &answers) != nil || len(answers) != len(cases) {
		t.Fatalf("%v: %s", err, &complaints)
	}
	same := func(ours float64, text string) bool {
		theirs := testkit.Must(strconv.ParseFloat(text, 64))(t)
		return ours == theirs || (math.IsNaN(ours) && math.IsNaN(theirs)) || math.Abs(ours-theirs)/(1+math.Abs(theirs)) < tolerance
	}
	for i, c := range cases {
		for k, row := range c.rows {
			if !slices.EqualFunc(row, answers[i][k], same) {
				t.Errorf("row %d %v is %v here, and %v in Python, of\n%s", k, c.Arguments[min(k, len(c.Arguments)):min(k+1, len(c.Arguments))], row, answers[i][k], c.Source)
				break
			}
		}
	}
}

type recordedNoise struct {
	random.Source
	into *replay
}

func (r *recordedNoise) Normals(dst []float64) {
	r.Source.Normals(dst)
	r.into.Normals = append(r.into.Normals, dst...)
}

func (r *recordedNoise) Uniform() float64 {
	u := r.Source.Uniform()
	r.into.Uniforms = append(r.into.Uniforms, u)
	return u
}

// chainOf has a row for each step: its log ratio, whether it was accepted, its products and its proposal.
func chainOf(t *testing.T, source string, steps int) *replay {
	m := smallModel(t, "logistic")
	c := &replay{Source: source, Gamma: m.Gamma, Y: m.Observations.Y, Mean: m.Observations.Mean}
	for i := range m.N() {
		c.Basis = append(c.Basis, m.Row(i))
	}
	d, err := script.Compile(source)
	if err != nil {
		t.Fatalf("%v, in\n%s", err, source)
	}
	noise := &recordedNoise{random.New(1, source, 0), c}
	transition, w := d.New(m.NewEvaluator(nil), sampler.Options{}), &sampler.Walker{Noise: noise, FromPrior: true}
	transition.Start(w)
	c.Start, c.Normals = slices.Clone(w.W), nil
	for i := range steps {
		w.Delta = 0.3 + 0.3*float64(i/2%2) // which sometimes changes, and sometimes does not
		c.Deltas = append(c.Deltas, w.Delta)
		if transition.Step(w); w.Report.Failure != nil {
			t.Fatalf("%v, in\n%s", w.Report.Failure, source)
		}
		c.rows = append(c.rows, append([]float64{w.Report.LogRatio, functions.Truth(w.Report.Accepted), float64(w.Report.Products)}, w.Report.Proposal...))
	}
	return c
}

func TestTheExamplesTakeTheSameStepsUnderPython(t *testing.T) {
	var cases []*replay
	for _, example := range slices.Concat(examples.Samplers, examples.Broken) {
		cases = append(cases, chainOf(t, example.Source, 50))
	}
	agreeWithPython(t, 1e-9, cases)
}

func TestGeneratedScriptsTakeTheSameStepsUnderPython(t *testing.T) {
	var cases []*replay
	for seed := range testkit.Size[uint64](200, 5000) {
		cases = append(cases, chainOf(t, generated(seed), 3))
	}
	agreeWithPython(t, 1e-7, cases)
}

func callsOf(t *testing.T, source, name string, arguments [][]float64) *replay {
	c := &replay{Source: source, Function: name}
	runner := testkit.Must(script.CompileFunction(testkit.Must(syntax.Parse(source))(t), name))(t).NewRunner()
	for _, args := range arguments {
		var texts []string
		for _, arg := range args {
			texts = append(texts, strconv.FormatFloat(arg, 'g', -1, 64))
		}
		c.Arguments, c.rows = append(c.Arguments, texts), append(c.rows, []float64{testkit.Must(runner.Call(nil, args...))(t)})
	}
	return c
}

func TestEveryFunctionHasNumPysMeaningAlsoAtItsEdges(t *testing.T) {
	var pairs [][]float64
	edges := []float64{math.NaN(), math.Inf(-1), -800, -35, -25, -7.5, -3, -1, -1e-12, 0, 0.1, 0.5, 1, 2, 9, 40, 800, math.Inf(1)}
	for _, a := range edges {
		for _, b := range edges {
			pairs = append(pairs, []float64{a, b})
		}
	}
	expressions := []string{"min(a, b)", "max(a, b)", "where(a, b, 3)", "a and b", "a or b", "not a", "a ** 2", "(a < 0) & (b < 0)", "(a < 0) | (b < 0)"}
	for _, name := range slices.Sorted(maps.Keys(functions.Unary)) {
		expressions = append(expressions, name+"(a)")
	}
	for _, name := range slices.Sorted(maps.Keys(functions.Binary)) {
		if len(name) > 2 {
			expressions = append(expressions, name+"(a, b)")
		} else if name != "&" && name != "|" {
			expressions = append(expressions, "a "+name+" b")
		}
	}
	var cases []*replay
	for _, expression := range expressions {
		cases = append(cases, callsOf(t, "def f(a, b):\n return "+expression, "f", pairs))
	}
	agreeWithPython(t, 1e-12, cases)
}

func TestTheExampleLikelihoodsHaveTheSameValuesUnderPython(t *testing.T) {
	var cases []*replay
	for _, example := range examples.Likelihoods {
		family, c := testkit.Must(density.Likelihood(example.Source))(t), &replay{Source: example.Source, Function: "log_likelihood"}
		for i, x := range []float64{-9, -2, -0.3, 0, 0.8, 1.5, 4, 12} {
			y, flag := float64(i%2), float64(i/2%2)
			o, args := model.Observations{Y: []float64{y}, Columns: map[string][]float64{}}, []string{fmt.Sprint(x), fmt.Sprint(y)}
			for _, column := range family.Columns {
				o.Columns[column], args = []float64{flag}, append(args, fmt.Sprint(flag))
			}
			c.Arguments, c.rows = append(c.Arguments, args), append(c.rows, []float64{family.New(o).Evaluate(0, []float64{x}, []float64{0})})
		}
		cases = append(cases, c)
	}
	agreeWithPython(t, 1e-12, cases)
}

func TestThePythonPackagePassesItsOwnTests(t *testing.T) {
	testkit.Long(t)
	if output, err := testkit.Python(t, "pytest", "-m", "pytest", "-q", "-p", "no:cacheprovider", "--ignore", "tests/live").CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}
