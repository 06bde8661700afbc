package density

import (
	"errors"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/engine/model"
	"gradlab/internal/script"
	"gradlab/internal/script/examples"
	"gradlab/internal/script/functions"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
)

// In a form, E stands for an expression and C for a condition. Each is finite wherever its expressions are.
var (
	expressionForms = strings.Split("E + E; E - E; E*E; E*E; -E; E/(1 + E**2); E/s; E**2; E**3; (1 + E**2)**-2; (0.5 + abs(E))**1.7; s**tanh(E); (1.5 + sin(E))**cos(E); "+
		"sqrt(0.1 + E**2); exp(sin(E)); exp(-E**2); log(0.2 + E**2); log1p(E**2); expm1(cos(E)); expit(E); logaddexp(E, E); logaddexp(0, E); tan(sin(E)); tanh(E); "+
		"lgamma(0.3 + E**2); lgamma(sin(E)/3 - 1.5); log_ndtr(E); log_ndtr(tanh(E) - 13)/50; sign(E); floor(E); int(E); E % 1.3; E % (2 + sin(E)); E // 0.7; "+
		"minimum(E, E); maximum(E, E); min(E, 1); max(0, E); where(C, E, E); E if C else E; log_ndtr(E) if C else log_ndtr(E); expit(E) if C else expit(E); "+
		"log1p(exp(sin(E))); log(1 - expit(sin(E))); log1p(-expit(sin(E))); E/(1 + exp(sin(E))); log(1 - exp(-0.1 - E**2)); "+
		"log(0.3*exp(sin(E))/s + sqrt(expit(E))*exp(cos(E))**E)", "; ")
	conditionForms = strings.Split("E < E; E >= 0.3; y > 1; y == 2; not c; -1 < E <= 1; E > 0 and c; y < 1 or E < 0", "; ")
	statementForms = []string{
		"u = E", "v += E", "u, v = v, E", "u = helper(E, E)", "v = helper(x, b=E)", "if C:\n    return E", "if C:\n    u = E\nelif C:\n    v = E\nelse:\n    u, v = E, u",
		"for k in range(3):\n    u = sin(u + k*E)", "for k in range(y):\n    v += sin(E)/(k + 1)",
		"for k in range(4):\n    if C:\n        continue\n    u = cos(u) + E\n    if C:\n        break",
		"for k in range(y, 0, -1):\n    if C:\n        return v + k*E", "k = y\nwhile k > 0:\n    k -= 2\n    v = tanh(v) + E",
	}
	placeholder = regexp.MustCompile(`\b[EC]\b`)
)

type generator struct{ *rand.Rand }

func (g generator) pick(list ...string) string { return list[g.IntN(len(list))] }

func (g generator) expand(form string, depth int) string {
	return placeholder.ReplaceAllStringFunc(form, func(kind string) string {
		switch {
		case kind == "C":
			return "(" + g.expand(g.pick(conditionForms...), 0) + ")"
		case g.IntN(depth+1) == 0:
			return g.pick("x", "x", "u", "u", "v", "v", "y", "s", "0.8")
		}
		return "(" + g.expand(g.pick(expressionForms...), depth-1) + ")"
	})
}

// function makes a script with a function f(x, y, c, s), whose y is a count.
func (g generator) function() string {
	lines := []string{"u, v = x/2 + 0.1, 0.7*c - x"}
	for range g.IntN(4) {
		lines = append(lines, g.expand(g.pick(statementForms...), 2))
	}
	lines = append(lines, g.expand("return E + u*v + x", 3))
	return "def helper(a, b=2):\n    if a > b:\n        return a - b\n    return sin(a*b)\n\ndef f(x, y, c, s):\n    " +
		strings.ReplaceAll(strings.Join(lines, "\n"), "\n", "\n    ") + "\n"
}

// difference is f's slope at x. It is not sure where two step sizes disagree, as they do at a corner or a jump.
func difference(f func(float64) float64, x float64) (slope float64, sure bool) {
	over := func(step float64) float64 { return (f(x+step) - f(x-step)) / (2 * step) }
	return over(1e-6), agree(over(1e-6), over(1e-5), 1e-6)
}

// tally holds derivatives to finite differences, and wants nearly all of those to be sure.
type tally struct{ sure, all int }

func (c *tally) expectSlope(t *testing.T, source string, got float64, of func(float64) float64, x float64) {
	t.Helper()
	c.all++
	if want, sure := difference(of, x); sure {
		c.sure++
		if !agree(got, want, 1e-5) {
			t.Fatalf("at %v a derivative is %v, and the difference is %v, for\n%s", x, got, want, source)
		}
	}
}

func (c *tally) expectMostSure(t *testing.T) {
	if c.sure < c.all*98/100 {
		t.Errorf("only %d of %d differences could be used", c.sure, c.all)
	}
}

// The values are held to those of the samplers' compiler, which runs a script step by step.
func TestGeneratedLikelihoodsMatchThePlainScriptAndFiniteDifferences(t *testing.T) {
	g, count := generator{rand.New(rand.NewPCG(1, 2))}, tally{}
	o := model.Observations{Y: []float64{0, 1, 2, 3, 5, 2, 0, 4, 1}, Mean: 0.21, Columns: map[string][]float64{"c": {0, 1, 1, 0, 0, 0, 1, 1, 0}}}
	for range testkit.Size(200, 1500) {
		source := g.function() + "def log_likelihood(x, y, c, s=1.3):\n    return f(x, y, c, s) + x\n"
		family := testkit.Must(Likelihood(source))(t)
		plain := testkit.Must(script.CompileFunction(testkit.Must(syntax.Parse(source))(t), "f"))(t).NewRunner()
		l, x := family.New(o), make([]float64, len(o.Y))
		for i := range x {
			x[i] = g.NormFloat64()
		}
		d, h, one := slices.Clone(x), slices.Clone(x), []float64{0}
		l.Evaluate(0, x, d)
		l.Curvature(h, x)
		for i, y := range o.Y {
			value := func(x float64) float64 {
				return testkit.Must(plain.Call(nil, x+o.Mean, y, o.Columns["c"][i], 1.3))(t) + x + o.Mean
			}
			if got := l.Evaluate(i, x[i:i+1], one); !agree(got, value(x[i]), 1e-9) {
				t.Fatalf("row %d at %v is %v, want %v, for\n%s", i, x[i], got, value(x[i]), source)
			}
			count.expectSlope(t, source, d[i], value, x[i])
			count.expectSlope(t, source, -h[i], func(x float64) float64 {
				l.Evaluate(i, []float64{x}, one)
				return one[0]
			}, x[i])
		}
	}
	count.expectMostSure(t)
}

func TestGeneratedTargetsMatchFiniteDifferences(t *testing.T) {
	g, count := generator{rand.New(rand.NewPCG(3, 4))}, tally{}
	for range testkit.Size(100, 1000) {
		source := g.function() + "def log_density(a, b):\n    return f(a, 2, 0, 0.5 + b*b)*sin(b) + f(b - a, 3, 1, 2)\n"
		plane, p := testkit.Must(Target(source))(t), [2]float64{g.NormFloat64(), g.NormFloat64()}
		_, gradient := plane.Gradient(p[0], p[1])
		for i, row := range plane.Hessian(p[0], p[1]) {
			moved := func(to float64) (a, b float64) {
				q := p
				q[i] = to
				return q[0], q[1]
			}
			count.expectSlope(t, source, gradient[i], func(to float64) float64 { return plane.Value(moved(to)) }, p[i])
			for j, second := range row {
				count.expectSlope(t, source, second, func(to float64) float64 {
					_, gradient := plane.Gradient(moved(to))
					return gradient[j]
				}, p[i])
			}
		}
	}
	count.expectMostSure(t)
}

func TestTheGeneratorUsesEveryFunction(t *testing.T) {
	forms := strings.Join(expressionForms, " ")
	for name := range functions.Unary {
		if !strings.Contains(forms, name+"(") {
			t.Errorf("no form has %s", name)
		}
	}
}

// FuzzCompile wants an error with a line, or else something that can be used without a panic.
func FuzzCompile(f *testing.F) {
	g := generator{rand.New(rand.NewPCG(5, 6))}
	for _, e := range examples.Likelihoods {
		f.Add(e.Source)
	}
	for range 8 {
		f.Add(g.function() + "def log_likelihood(x, y, c, s=1):\n    return f(x, y, c, s)\ndef log_density(a, b):\n    return f(a, 2, b, 1)\n")
	}
	f.Add("T = 1, (2, 3)\ndef log_likelihood(x, y):\n    def g(v=T):\n        return v[y] if x else (g, exp)\n    a, b = g()\n    return dot(T[1], (a, x))\n")
	f.Fuzz(func(t *testing.T, source string) {
		refused := func(err error) bool {
			var placed *syntax.Error
			if err != nil && (!errors.As(err, &placed) || placed.Line < 1 || strings.Contains(placed.Message, "%!") && !strings.Contains(source, "%!")) {
				t.Fatalf("the error is %#v", err)
			}
			return err != nil
		}
		if plane, err := Target(source); !refused(err) {
			plane.Gradient(0.5, -1)
			plane.Hessian(0.5, -1)
			refused(plane.Explain(0, 0))
		}
		family, err := Likelihood(source)
		if refused(err) {
			return
		}
		o := model.Observations{Y: []float64{0, 1, 3, 1, 2}, Columns: map[string][]float64{}}
		for _, name := range family.Columns {
			o.Columns[name] = []float64{1, 0, 0, 2, 1}
		}
		if refused(family.Check(o, nil)) {
			return
		}
		l, h := family.New(o), make([]float64, len(o.Y))
		model.LogConcave(l)
		model.WorkingWeights(l, h, o.Y)
		family.Law(o).LogDensity(2, 0.5, 1)
		if lambda := l.PriorCurvature(2); !(lambda > 0) || math.IsInf(lambda, 0) || !(slices.Min(h) >= 0) {
			t.Fatalf("λ is %v, and the weights are %v", lambda, h)
		}
	})
}
