package script_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/script"
	"gradlab/internal/script/examples"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
)

type mistake struct {
	source string
	line   int
	cause  string
}

func (m mistake) expect(t *testing.T, err error) {
	t.Helper()
	if fault, is := errors.AsType[*syntax.Error](err); !is || (m.line > 0 && fault.Line != m.line) || !strings.Contains(fault.Message, m.cause) {
		t.Errorf("%.200s\ngives: %v", m.source, err)
	}
}

// doubling has functions that each call the one before twice.
func doubling(first string) string {
	source := "def f0(v):\n " + first + "\n"
	for i := 1; i <= 60; i++ {
		source += fmt.Sprintf("def f%d(v):\n f%d(v)\n f%[2]d(v)\n", i, i-1)
	}
	return source + inStep("f60(here.w)", "return here, 0")
}

var compileMistakes = []mistake{
	{"", 1, "needs a function step"},
	{"\ndef Step(here, delta):\n return here, 0", 2, "Did you mean step"},
	{"def step(here):\n return here, 0", 1, "two arguments"},
	{inStep("there = at(here.w)"), 1, "returns nothing"},
	{inStep("pass", "return at(here.w)"), 3, "give 0 for the ratio"},
	{inStep("return here.w, 0"), 2, "at(w) makes a point"},
	{inStep("return here, here.w ** 2"), 2, "sum(…) missing"},
	{inStep("if delta:", "  return here, 0", "return here"), 4, "(a point, a number) on line 3"},
	{inStep("return here, here.gradeint"), 2, "Did you mean gradient"},
	{inStep("return here, log_density"), 2, "here.log_density"},
	{inStep("return here, here.log_density()"), 2, "Leave out the brackets"},
	{inStep("return here, delta(2)"), 2, "write *"},
	{inStep("return at(here + normal()), 0"), 2, "such as .w"},
	{inStep("return at(here.w + normal), 0"), 2, "normal(…)"},
	{inStep("return at(here.w + normal(0, 1)), 0"), 2, "to scale or shift"},
	{inStep("return at(here.w + normal(len(gamma))), 0"), 2, "a vector like w"},
	{inStep("return at(here.x + normal()), 0"), 2, "shapes do not match"},
	{inStep("return at(here.x), 0"), 2, ".w in place of .x"},
	{inStep("return at(1), 0"), 2, "given a number"},
	{inStep("there = here.w + 1", "return here, there.f"), 3, "at(…) makes a point"},
	{inStep("if uniform() < 0.5:", "  pass", "return here, 0"), 2, "uniform(1)"},
	{inStep("total = 0", "for i in range(3):", "  total += here.w", "return here, 0"), 4, "0 * gamma"},
	{inStep("gamma = 2 * gamma", "return here, 0"), 2, "before it has a value"},
	{inStep("a, b = here.w", "return here, 0"), 2, "2 names"},
	{inStep("return here, sum((gamma > 1) + (gamma > 2))"), 2, "NumPy does not count"},
	{inStep("for i in range(2.5):", "  pass", "return here, 0"), 2, "whole numbers"},
	{inStep("return here, np.zeros(3)"), 2, "does not have np.zeros"},
	{inStep("return here, here.__class__"), 2, "no .__class__"},
	{inStep("print(delta)", "return here, 0"), 2, "cannot print"},
	{inStep("return step(here, delta)"), 2, "no recursion"},
	{"def f(n):\n return g(n)\ndef g(n):\n return f(n)\n" + inStep("return here, f(1)"), 4, "no recursion"},
	{"def f(g):\n return g(g)\n" + inStep("return here, f(f)"), 2, "no recursion"},
	{"def log_q(a, b, delta):\n return 0\n" + inStep("return here, log_q(here, here)"), 4, "no value for delta"},
	{"def log_q(a):\n return delta\n" + inStep("return here, log_q(here)"), 2, "Pass it in"},
	{"def log_q(a):\n b = a.f\n" + inStep("return here, 1 + log_q(here)"), 4, "lack its return"},
	{"def log_q(a):\n return a.w ** 2\n" + inStep("r = here.f + log_q(here)", "return here, r"), 5, "missing on line 2, where log_q"},
	{"def log_q(a):\n return a.f\n" + inStep("return here, log_q(here.w)"), 2, "on line 4 gives a vector for a"},
	{"def log_q(a):\n return gradient\n" + inStep("return here, log_q(here)"), 2, "write a.gradient"},
	{"def mean(a):\n return a.w\n" + inStep("mean = mean(here)", "return here, 0"), 4, "another name"},
	{"target = 0.234\n" + inStep("return here, delta"), 1, "Did you mean TARGET"},
	{"NOISE = normal()\n" + inStep("return here, 0"), 1, "only during a step"},
	{"\nTARGET = 57\n" + inStep("return here, 0"), 2, "between 0 and 1"},
	{"MAX_DELTA = -1\n" + inStep("return here, 0"), 1, "positive number"},
	{doubling("pass"), 0, "too large"},
	{doubling("u = v + 1"), 0, "1000 vectors"},
	{doubling("at(v)"), 0, "200 points"},
}

func TestAMistakeInNamesOrShapesIsFoundBeforeAScriptRuns(t *testing.T) {
	for _, m := range compileMistakes {
		_, err := script.Compile(m.source)
		m.expect(t, err)
	}
}

var runMistakes = []mistake{
	{inStep("return here, here.w[4]"), 2, "no element 4"},
	{inStep("return here, here.x[-6]"), 2, "no element -6"},
	{inStep("return here, here.w[delta]"), 2, "whole number"},
	{inStep("return at(unit(inf - inf)), 0"), 2, "whole number"},
	{inStep("for i in range(delta):", "  pass", "return here, 0"), 2, "whole numbers"},
	{inStep("if delta > 1:", "  a = 1", "return here, a"), 4, "line 3, which sets it"},
	{"def f(i):\n if i == 0:\n  a = 1\n return a\n" + inStep("for i in range(2):", "  f(i)", "return here, 0"), 4, "no value yet"},
	{inStep("if delta > 1:", "  return here, 0"), 1, "without a return"},
	{inStep("pass", "while True:", "  there = at(normal())", "return here, 0"), 3, "does not seem to end"},
	{inStep("for i in range(10001):", "  there = at(normal())", "return here, 0"), 2, "does not seem to end"},
}

var runaways = []mistake{
	{inStep("while True:", "  pass", "return here, 0"), 2, "does not seem to end"},
	{inStep("while delta > 0:", "  for i in range(3):", "    v = exp(normal())", "return here, 0"), 2, "does not seem to end"},
	{inStep("for i in range(3):", "  for j in range(10**15):", "    continue", "return here, 0"), 3, "does not seem to end"},
	{"def f():\n while 1:\n  pass\nA = f()\n" + inStep("return here, 0"), 2, "does not seem to end"},
}

func expectFailedSteps(t *testing.T, mistakes []mistake) {
	for _, m := range mistakes {
		w, step := started(testkit.Must(script.Compile(m.source))(t), smallModel(t, "logistic").NewEvaluator(nil))
		before := slices.Clone(w.W)
		step()
		if m.expect(t, w.Report.Failure); w.Report.Accepted || !slices.Equal(w.W, before) {
			t.Errorf("%s moved", m.source)
		}
	}
}

func TestAStepThatFailsGivesItsLineAndDoesNotMove(t *testing.T) {
	expectFailedSteps(t, runMistakes)
	if w := afterOneStep(t, smallModel(t, "logistic"), "for i in range(10000):", "  there = at(normal())", "return there, 0"); w.Report.Failure != nil {
		t.Errorf("the most evaluations that a step may make: %v", w.Report.Failure)
	}
}

func TestARunawayLoopIsStopped(t *testing.T) {
	testkit.Long(t)
	expectFailedSteps(t, runaways)
}

func TestALongStepYieldsAndCanBeAbandoned(t *testing.T) {
	type abandoned struct{}
	_, step := started(testkit.Must(script.Compile(runaways[0].source))(t), smallModel(t, "logistic").NewEvaluator(func() { panic(abandoned{}) }))
	defer func() {
		if caught := recover(); caught != (abandoned{}) {
			t.Errorf("it ended with %v", caught)
		}
	}()
	step()
}

// BenchmarkRunaway times a step that reaches the limit, with the operations that are slowest for their count.
func BenchmarkRunaway(b *testing.B) {
	for _, line := range []string{"pass", "a = n + 1", "v = u + 1", "v = normal()", "v = lgamma(u) ** u", "v = sin(1e300 * u)", "a = n ** 1e18",
		"a = 1e308 * n % 1e-300", "v = 1e-310 * u * u", "v = log_ndtr(-30 - u)", "v = at(u).gradient"} {
		b.Run(line, func(b *testing.B) {
			_, step := started(testkit.Must(script.Compile(inStep("n, u = uniform(1), uniform()", "while delta:", "  "+line, "return here, 0")))(b), smallModel(b, "logistic").NewEvaluator(nil))
			for b.Loop() {
				step()
			}
		})
	}
}

// FuzzCompile wants any text to give an error with a line, or a sampler that never leaves its chain at a NaN.
func FuzzCompile(f *testing.F) {
	for _, m := range slices.Concat(compileMistakes[:len(compileMistakes)-3], runMistakes) {
		f.Add(m.source)
	}
	for _, example := range examples.Samplers {
		f.Add(example.Source)
	}
	for seed := range uint64(10) {
		f.Add(generated(seed))
	}
	m := smallModel(f, "logistic")
	f.Fuzz(func(t *testing.T, source string) {
		type tooLong struct{}
		defer func() {
			if caught := recover(); caught != nil && caught != (tooLong{}) {
				panic(caught)
			}
		}()
		d, err := script.Compile(source)
		if err == nil {
			w, step := started(d, m.NewEvaluator(func() { panic(tooLong{}) }))
			step()
			step()
			if err = w.Report.Failure; math.IsNaN(w.F + floats.Sum(w.W)) {
				t.Errorf("the chain is at %v", w.W)
			}
		}
		if fault, is := errors.AsType[*syntax.Error](err); err != nil && (!is || fault.Line < 1 || strings.Contains(fault.Message, "%!")) {
			t.Errorf("the error is %v", err)
		}
	})
}
