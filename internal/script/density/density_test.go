package density

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/engine/model"
	"gradlab/internal/script/examples"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
)

// scriptOf makes a likelihood of a body, whose lines are parted by semicolons, or of one expression.
func scriptOf(body string) string {
	if strings.Contains(body, "def ") {
		return body
	}
	if !strings.Contains(body, "return") {
		body = "return " + body
	}
	return "def log_likelihood(x, y):\n    " + strings.ReplaceAll(body, "; ", "\n    ") + "\n"
}

func example(name string) string {
	return examples.Likelihoods[slices.IndexFunc(examples.Likelihoods, func(e examples.Example) bool { return e.Name == name })].Source
}

func bound(t testing.TB, body string, o model.Observations) model.Likelihood {
	t.Helper()
	family := testkit.Must(Likelihood(scriptOf(body)))(t)
	testkit.Must(0, family.Check(o, nil))(t)
	return family.New(o)
}

func responses(y ...float64) model.Observations { return model.Observations{Y: y} }

func agree(got, want, tolerance float64) bool {
	return got == want || testkit.Near(got, want, tolerance*(1+math.Abs(want)))
}

var logisticForms = map[string]string{
	"log1p":     "y*x - log1p(exp(x))",
	"log":       "y*x - np.log(1 + np.exp(x))",
	"logaddexp": "y*x - logaddexp(0, x)",
	"expit":     "y*log(expit(x)) + (1-y)*log(1-expit(x))",
	"if":        "p = 1/(1 + exp(-x)); if y == 1:;     return log(p); return log(1 - p)",
	"signs":     "-log1p(exp(-(2*y - 1)*x))",
	"powers":    "p = exp(x)/(1 + exp(x)); return log(p**y * (1 - p)**(1 - y))",
}

// expectAlike compares two likelihoods, whole and in parts, on rows that fill several blocks.
func expectAlike(t *testing.T, got, want model.Likelihood, x []float64) {
	t.Helper()
	vector := func() []float64 { return make([]float64, len(x)) }
	d, h, wantD, wantH := slices.Clone(x), vector(), vector(), vector()
	f := got.Evaluate(0, d[:37], d[:37]) + got.Evaluate(37, x[37:], d[37:])
	got.Curvature(h, x)
	want.Curvature(wantH, x)
	if wantF := want.Evaluate(0, x, wantD); !agree(f, wantF, 1e-12) {
		t.Errorf("f is %v, want %v", f, wantF)
	}
	for i := range x {
		if !agree(d[i], wantD[i], 1e-12) || !agree(h[i], wantH[i], 1e-12) {
			t.Fatalf("at %v the slope and curvature are %v and %v, want %v and %v", x[i], d[i], h[i], wantD[i], wantH[i])
		}
	}
}

func TestEveryFormOfTheLogisticIsTheBuiltInOneFarIntoTheTails(t *testing.T) {
	o := model.Observations{Y: slices.Repeat([]float64{0, 1, 1}, 201), Mean: 0.4}
	builtIn, x := model.FamilyNamed("logistic").New(o), floats.Span(make([]float64, len(o.Y)), -10, 10)
	for i, v := range x {
		x[i] = v * v * v
	}
	for name, body := range logisticForms {
		t.Run(name, func(t *testing.T) {
			l := bound(t, body, o)
			expectAlike(t, l, builtIn, x)
			for _, variance := range []float64{0.01, 4, 400} {
				if got, want := l.PriorCurvature(variance), builtIn.PriorCurvature(variance); !testkit.Near(got/want, 1.0, 0.02) {
					t.Errorf("under a variance of %v, λ is %v, want %v", variance, got, want)
				}
			}
		})
	}
}

func TestTheStudentExampleIsTheBuiltInOne(t *testing.T) {
	o := model.Observations{Y: floats.Span(make([]float64, 300), -40, 9), Mean: -2, Parameters: map[string]float64{"sigma": 0.5, "noise": 0.25, "df": 4}}
	l, builtIn := bound(t, example("student"), o), model.FamilyNamed("student").New(o)
	expectAlike(t, l, builtIn, floats.Span(make([]float64, 300), 9, -40))
	if got, want := l.PriorCurvature(100), builtIn.PriorCurvature(100); !testkit.Near(got/want, 1.0, 0.2) {
		t.Errorf("λ is %v, and Fisher's information is %v", got, want)
	}
}

func TestTheGaussianAndPoissonExamplesAreTheBuiltInOnes(t *testing.T) {
	o := model.Observations{Y: floats.Span(make([]float64, 300), 0, 299), Mean: 0.5, Parameters: map[string]float64{"sigma": 3, "noise": 9}}
	for _, name := range []string{"gaussian", "poisson"} {
		l, law := bound(t, example(name), o), model.FamilyNamed(name).Law(o)
		for row, y := range o.Y {
			if got, want := l.Evaluate(row, []float64{2}, []float64{0}), law.LogDensity(y, 2.5, 1); !agree(got, want, 1e-12) {
				t.Fatalf("%s gives %v at y = %v, want %v", name, got, y, want)
			}
		}
	}
}

func TestTheCensoredExampleReadsItsColumnAndParameter(t *testing.T) {
	family := testkit.Must(Likelihood(example("censored")))(t)
	if !slices.Equal(family.Columns, []string{"censored"}) || len(family.Parameters) != 1 || family.Parameters[0].Name != "sigma" || family.Parameters[0].Default != 1 {
		t.Fatalf("it has the columns %v and the parameters %v", family.Columns, family.Parameters)
	}
	o := model.Observations{Y: []float64{1, 2}, Mean: 0.5, Columns: map[string][]float64{"censored": {0, 1}}, Parameters: map[string]float64{"sigma": 2}}
	noise := distuv.Normal{Mu: 0.75, Sigma: 2}
	want := []float64{noise.LogProb(1), math.Log(noise.Survival(2))}
	for row, y := range o.Y {
		got, byLaw := family.New(o).Evaluate(row, []float64{0.25}, []float64{0}), model.LawOfRow(family.Law(o), o.Columns, row).LogDensity(y, 0.75, 1)
		if !agree(got, want[row], 1e-14) || !agree(byLaw, want[row], 1e-14) {
			t.Errorf("row %d has %v, and by its law %v, want %v", row, got, byLaw, want[row])
		}
	}
}

func TestProbitIsStableInItsTail(t *testing.T) {
	l, d, h := bound(t, example("probit"), responses(1)), []float64{0}, []float64{0}
	for _, x := range []float64{-50, -1e3, -1e9} {
		l.Evaluate(0, []float64{x}, d)
		l.Curvature(h, []float64{x})
		if !agree(d[0], -x-1/x+2/(x*x*x), 1e-9) || !agree(h[0], 1-1/(x*x)+6/(x*x*x*x), 1e-8) {
			t.Errorf("at %v the slope is %v and the curvature %v", x, d[0], h[0])
		}
	}
}

func TestStatementsHavePythonsMeaning(t *testing.T) {
	factorial := func(y float64) float64 { return math.Gamma(y + 1) }
	for body, want := range map[string]func(x, y float64) float64{
		"s = 0; for k in range(1, y + 1):;     s += log(k); return y*x - s":                                 func(x, y float64) float64 { return y*x - math.Log(factorial(y)) },
		"s = x; for k in range(y, 0, -2):;     s += k*x; return s":                                          func(x, y float64) float64 { return x * (1 + math.Floor((y+1)*(y+1)/4)) },
		"p = 1; while y > 0:;     p, y = p*x/y, y - 1; return p + x":                                        func(x, y float64) float64 { return math.Pow(x, y)/factorial(y) + x },
		"s = x; for k in range(10**9):;     if k >= y: break;     if k % 2: continue;     s += x; return s": func(x, y float64) float64 { return x * (1 + math.Ceil(y/2)) },
		"for k in range(5):;     if x < k: return k*x; return -x":                                           func(x, _ float64) float64 { return []float64{0, x, 2 * x, -x}[min(3, int(x+1))] },
		"s = x; for i in range(y % 4):;     for j in range(i + 1):;         s += x; return s":               func(x, y float64) float64 { return x * []float64{1, 2, 4, 7}[int(y)%4] },
		"if y > 3: return x; while y != 3: y += 1; return y*x":                                              func(x, y float64) float64 { return []float64{3 * x, x}[min(1, int(y/4))] },
		"if y == 0: a, b = x, 2; elif y > 0: a, b = 3, x; return a - b":                                     func(x, y float64) float64 { return []float64{x - 2, 3 - x}[min(1, int(y))] },
		"(y and x or 7) + (0 < y <= 5 != 4) + (not y) + (x, 2*x, 9)[y % 3 - 3] + sum((x, 1)) + len((1, 2, 3))": func(x, y float64) float64 {
			return []float64{8, x + 1, x}[min(2, int(math.Ceil(y/5)))] + []float64{x, 2 * x, 9}[int(y)%3] + x + 4
		},
		"def log_likelihood(x, y):\n    def f(v): return v*k\n    k = 2\n    a = f(x)\n    k = int(y + 0.5)\n    return a + f(max(x, min(9, 10)))\n":  func(x, y float64) float64 { return 2*x + 9*y },
		"K = 2\ndef pair(a, b=K, c=10):\n    return a*b, c\nK = 3\nf = pair\ndef log_likelihood(x, y):\n    u, v = f(x, c=y)\n    return u + v + K\n": func(x, y float64) float64 { return 2*x + y + 3 },
	} {
		o := responses(0, 1, 2, 5, 6, 41)
		l, law := bound(t, body, o), testkit.Must(Likelihood(scriptOf(body)))(t).Law(o)
		for row, y := range o.Y {
			for _, x := range []float64{-0.5, 0.7, 1.5, 6} {
				got, byLaw := l.Evaluate(row, []float64{x}, []float64{0}), law.LogDensity(y, x, 1)
				if !agree(got, want(x, y), 1e-12) || !agree(byLaw, want(x, y), 1e-12) {
					t.Errorf("%q at x = %v, y = %v is %v, and by its law %v, want %v", body, x, y, got, byLaw, want(x, y))
				}
			}
		}
	}
}

func TestWhatIsNotTakenLeavesNoTrace(t *testing.T) {
	for _, body := range []string{
		"-x*x if x < 1 else log(x - 1)", "where(y > 0, x*log(y)/y, -x*x)", "if x > 5: return sqrt(x - 5); return -x*x",
		"sqrt(maximum(x - 1, 0)) - x*x", "maximum(x - 1, 0)**1.5 - x*x", "logaddexp(log(y) + x, -x*x)", "minimum(-x*x, inf*(x + 9))", "(x + 3)**y - 1 - x*x",
		"log(exp(log_ndtr((inf, 0)[y] - x)) - exp(log_ndtr(-inf - x))) - x*x",
	} {
		l, x := bound(t, body, responses(make([]float64, 9)...)), slices.Repeat([]float64{-3}, 9)
		d, h := make([]float64, 9), make([]float64, 9)
		l.Curvature(h, x)
		if f := l.Evaluate(0, x, d); f != -81 || d[0] != 6 || d[8] != 6 || h[0] != 2 || h[8] != 2 {
			t.Errorf("%q has f = %v, slopes %v and curvatures %v", body, f, d, h)
		}
	}
}

func expectLine(t *testing.T, what string, err error, want string) {
	t.Helper()
	if placed := new(*syntax.Error); !errors.As(err, placed) {
		t.Errorf("%.200q: %v has no line", what, err)
	}
	testkit.ExpectError(t, what, err, want)
}

func TestMistakesAreNamedAtTheirLine(t *testing.T) {
	doubling := "def f0(x): return sin(x)\n"
	for k := range 40 {
		doubling += fmt.Sprintf("def f%d(x): return f%d(x) + f%[2]d(x)\n", k+1, k)
	}
	for body, want := range map[string]string{
		"def loglikelihood(x, y):\n    return x":                     "line 1: the script needs a function that starts def log_likelihood(x, y): Is loglikelihood meant",
		"def log_likelihood(x):\n    return x":                       "line 1: log_likelihood takes the latent value and the response first",
		"def log_likelihood(y, x):\n    return x":                    "line 1: the latent value comes first",
		"def log_likelihood(x, y, s=0):\n    return x":               "line 1: s has a default value, so it is a parameter",
		"def log_likelihood(x, y):\n    z = x":                       "line 1: log_likelihood reaches its end without a return",
		"K = 1\ndef log_likelihood(x, y):\n    K += x\n    return K": "line 3: K is used before it has been given a value",
		"y*x - lgama(y)":       "line 2: nothing is called lgama. Did you mean lgamma?",
		"x + normal(1)":        "line 2: a log density must be the same every time",
		"x, y":                 "line 1: log_likelihood must return one number, and this returns a tuple of 2",
		"y":                    "line 1: what log_likelihood returns does not depend on x",
		"x[0]":                 "line 2: this is a number, which has no elements",
		"(x, y)[2]":            "line 2: the index is not a place",
		"x.w":                  "line 2: this is a number, which has no .w",
		"y(x)":                 "line 2: this is a number, and not a function",
		"exp + x":              "line 2: a number is needed here, and this is the function exp",
		"log(x, 2)":            "line 2: log takes 1 argument, and is given 2",
		"log_likelihood(x)":    "line 2: log_likelihood needs a value for y",
		"log_likelihood(x, y)": "line 2: log_likelihood is called from within itself",
		"a, b = x; return a":   "line 2: there are 2 names to fill, and the value is a number",
		"s = 0; for k in range(x): s += k; return s":                "line 3: how often this loop runs depends on x",
		"while x > 1: x /= 2; return x":                             "line 2: how often this loop runs depends on x",
		"while True:;     x /= 2;     if x < 1: break; return x":    "line 2: how often this loop runs depends on x",
		"for k in range(2.5): x += 1; return x":                     "line 2: range needs whole numbers",
		"while True: pass; return x":                                "line 2: this is too long a calculation",
		"for k in range(10**9): x = sin(x); return x":               "line 2: this is too long a calculation",
		"for k in range(900): x = sin(x); return x":                 "line 1: with its derivatives, one row would take",
		"t = x; for k in range(99): t = t, t; return x":             "line 3: a tuple may hold up to 1000",
		doubling + "def log_likelihood(x, y):\n    return f40(x)\n": "this is too long a calculation",
	} {
		_, err := Likelihood(scriptOf(body))
		expectLine(t, body, err, want)
	}
}

func TestDataThatAScriptCannotServeAreNamedWithTheirRow(t *testing.T) {
	few, many := responses(1, 0, 2.5, 1e6), responses(slices.Repeat([]float64{1}, 50_000)...)
	for _, c := range []struct {
		body string
		o    model.Observations
		want string
	}{
		{"z = x; a = log(y); return a - z*z", few, "line 3: on row 2 (y = 0), at the start where x = 0, log(0) is -inf. So log_likelihood is -inf"},
		{"y*log(x) - x", few, "line 2: on row 1 (y = 1), at the start where x = 0, log(0) is -inf. So log_likelihood is -inf, and no sampler can start. x can be any number"},
		{"if y > 2:;     return -inf; return x", few, "line 3: on row 3 (y = 2.5), at the start where x = 0, this gives -inf"},
		{"if y == 1: return x; elif y == 0: return -x", few, "line 1: on row 3 (y = 2.5), at the start where x = 0, log_likelihood reaches its end without a return"},
		{"if y > 0: p = x; return p", few, "line 2: on row 2 (y = 0), at the start where x = 0, p is given a value on only some"},
		{"sqrt(x)", few, "line 2: on row 1 (y = 1), at the start where x = 0, the slope of this is inf"},
		{"for k in range(y): x += 1; return x", few, "line 2: on row 3 (y = 2.5), range needs whole numbers"},
		{"while y > 0: y -= 1; return x + y", responses(1e6, 1), "line 2: on row 1 (y = 1e+06), this loop runs too many times"},
		{example("censored"), few, "line 10: log_likelihood takes censored, and the data have no column of that name"},
		{"s = 0; for k in range(400): s += (y + k)*x; return s", many, "numbers for each of the 50000 rows"},
		{"s = 0; for k in range(200): s += sin(x + k); return s", many, "line 1: each of the 50000 rows would take"},
	} {
		family := testkit.Must(Likelihood(scriptOf(c.body)))(t)
		expectLine(t, c.body, family.Check(c.o, nil), c.want)
	}
}

func TestALikelihoodIsSharedAndAllocatesNothing(t *testing.T) {
	o := responses(floats.Span(make([]float64, 700), -3, 3)...)
	l := bound(t, example("student"), o)
	var group sync.WaitGroup
	for k := range 4 {
		x, d := slices.Repeat([]float64{float64(k)}, 700), make([]float64, 700)
		want := l.Evaluate(0, x, d)
		group.Go(func() {
			for range 50 {
				if f := l.Evaluate(0, x, d); f != want || model.LogConcave(l) {
					t.Errorf("f is %v beside others, and %v alone", f, want)
				}
			}
		})
	}
	group.Wait()
	testkit.Long(t) // the race detector empties pools at random
	d, plane := make([]float64, 700), testkit.Must(Target("def log_density(a, b):\n    return -a*a*b*b\n"))(t)
	if count := testing.AllocsPerRun(100, func() { l.Evaluate(0, o.Y, d); plane.Gradient(1, 2) }); count > 0 {
		t.Errorf("an evaluation allocates %v times", count)
	}
}

func TestATargetHasItsDerivativesAndItsSupport(t *testing.T) {
	plane := testkit.Must(Target("def log_density(u, v, k=2):\n    if u < 0:\n        return -inf\n    return k*log(u) - u*v**3\n"))(t)
	value, gradient := plane.Gradient(1, 2)
	if hessian := plane.Hessian(1, 2); value != -8 || gradient != [2]float64{-6, -12} || hessian != [2][2]float64{{-2, -12}, {-12, -12}} {
		t.Errorf("at (1, 2) it has %v, %v and %v", value, gradient, hessian)
	}
	if value, gradient := plane.Gradient(-1, 2); !math.IsInf(plane.Value(-1, 2), -1) || !math.IsInf(value, -1) || gradient != [2]float64{} {
		t.Errorf("outside its support it has %v and %v", value, gradient)
	}
	expectLine(t, "outside", plane.Explain(-1, 2), "line 3: at (-1, 2), this gives -inf.")
	for source, want := range map[string]string{
		"def log_density(a):\n    return a":                               "line 1: log_density takes two numbers",
		"def log_density(a, b):\n    while b > 1: b -= 1\n    return a*b": "line 2: how often this loop runs depends on b",
	} {
		_, err := Target(source)
		expectLine(t, source, err, want)
	}
}
