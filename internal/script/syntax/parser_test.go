package syntax

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

// written puts an expression's every operation in brackets.
func written(e Expr) string {
	list := func(items []Expr, between func(i int) string) string {
		text := written(items[0])
		for i, item := range items[1:] {
			text += between(i) + written(item)
		}
		return "(" + text + ")"
	}
	switch e := e.(type) {
	case *Number:
		return fmt.Sprint(e.Value)
	case *Name:
		return e.Name
	case *Unary:
		return "(" + e.Op + " " + written(e.Operand) + ")"
	case *Binary:
		return "(" + written(e.Left) + " " + e.Op + " " + written(e.Right) + ")"
	case *Logical:
		return "(" + written(e.Left) + " " + e.Op + " " + written(e.Right) + ")"
	case *Compare:
		return list(e.Operands, func(i int) string { return " " + e.Ops[i] + " " })
	case *Conditional:
		return "(" + written(e.Then) + " if " + written(e.Condition) + " else " + written(e.Else) + ")"
	case *Tuple:
		return list(e.Items, func(int) string { return ", " })
	case *Attribute:
		return written(e.Of) + "." + e.Name
	case *Index:
		return written(e.Of) + "[" + written(e.At) + "]"
	case *Call:
		return written(e.Function) + "<" + e.Args[0].Name + written(e.Args[0].Value) + ">"
	}
	return "None"
}

func TestOperatorsBindAsInPython(t *testing.T) {
	for source, want := range map[string]string{
		"-a ** -b ** c":                 "(- (a ** (- (b ** c))))",
		"a - b - c / d * e":             "((a - b) - ((c / d) * e))",
		"not a < b <= c and d or e":     "(((not (a < b <= c)) and d) or e)",
		"a if b else c if d else e, f":  "((a if b else (c if d else e)), f)",
		"a < b & c | d":                 "(a < ((b & c) | d))",
		"np.sqrt(p.w[-1]) @ δ":          "(sqrt<p.w[(- 1)]> @ δ)",
		"1_000 + .5e+1 + 2. + True":     "(((1000 + 5) + 2) + 1)",
		"(a +  # why\r\n\tb) * \\\n  c": "((a + b) * c)",
	} {
		file, err := Parse("x = " + source)
		if err != nil {
			t.Fatalf("%q: %v", source, err)
		}
		if got := written(file.Body[0].(*Assign).Value); got != want {
			t.Errorf("%q is read as %s", source, got)
		}
	}
}

func TestWhatDoesNothingIsDropped(t *testing.T) {
	file, err := Parse("\ufeff'''doc\n\"string'''\nimport numpy as n\nfrom gradlab.script import (at,\n normal)\n" +
		"def f(a: dict[str, int], b: float = n.pi) -> tuple[int, int]:\n\tr'\\''\n\n  # stray\n\tpass; c: int = 1;\n" +
		"if __name__ == '__main__':\n  for a in [1]:\n    print({a})\nLAST = 1")
	if err != nil || len(file.Body) != 2 || len(file.Function("f").Body) != 1 || written(file.Function("f").Params[1].Default) != "pi" {
		t.Fatalf("%+v, %v", file, err)
	}
}

var mistakes = []struct {
	source string
	line   int
	cause  string
}{
	{"def f(x)\n  return x", 1, "needs : to end this def"},
	{"def f(x):\nreturn x", 1, "Indent the lines below"},
	{"def f(x):\n  a = 1\n    b = 2", 3, "indented further"},
	{"def f(x):\n    a = 1\n  b = 2", 3, "matches no line"},
	{"def f(x):\n    a = 1\n\tb = 2", 3, "tabs and spaces"},
	{"def f(x):\n  a = sqrt((x)\n  return a", 2, "( is never closed"},
	{"def f(x):\n  a = x)", 2, "closes nothing"},
	{"def f(x):\n  return x^2", 2, "**"},
	{"def f(x):\n  return 2x", 2, "2 * x"},
	{"def f(x):\n  return x sqrt(2)", 2, "missing before sqrt"},
	{"def f(x):\n  return x − 1", 2, "Type -"},
	{"def f(x):\n  if x = 1:\n    pass", 2, "=="},
	{"def f(x):\n  if x:\n    pass\n  else if x:\n    pass", 4, "elif"},
	{"def f(x):\n  a = x\n  + 1", 3, "in brackets"},
	{"def f(x):\n  a = x +\n  1", 2, "ends too soon"},
	{"def f(x):\n  lambda = 2", 2, "lambda_"},
	{"def f(to, from):\n  pass", 1, "from_"},
	{"def f(x):\n  x[0] = 1", 2, "unit(i)"},
	{"def f(x):\n  x.w += 1", 2, "nothing can change a point"},
	{"def f(x):\n  return [1]", 2, "no lists"},
	{"def f(x):\n  return sum(a for a in x)", 2, "no comprehensions"},
	{"def f(x):\n  return x[1:]", 2, "no slices"},
	{"def f(x):\n  for a in x:\n    pass", 2, "range(10)"},
	{"def f(x):\n  return np.random.randn()", 2, "normal()"},
	{"def f(x):\n  open('file')", 2, "numbers alone"},
	{"def f(x):\n  try:\n    pass", 2, "try is Python that"},
	{"def f(x):\n  while x:\n    def g():\n      break", 4, "only inside a loop"},
	{"def f(x):\n  global n", 2, "Markov"},
	{"def f(x):\n  pass\nreturn x", 3, "outside any function"},
	{"def f(x):\n  a <- x", 2, "not with <-"},
	{"def f(x):\n  log ratio = x", 2, "log_ratio"},
	{"\nimport os", 2, "cannot import os"},
	{"class A:\n  pass", 1, "class is Python that"},
	{"while True:\n  pass", 1, "inside a function"},
	{"x = 1\n'''open", 2, "never closed"},
	{"x = 1 \\", 1, "goes on"},
	{"\xff\xfed\x00", 1, "UTF-8"},
	{"x = " + strings.Repeat("(", 5000) + "1" + strings.Repeat(")", 5000), 1, "nested"},
	{"x = " + strings.Repeat("-", 5000) + "1", 1, "nested"},
	{strings.Repeat("x = 1234\n\n", 2000) + "x = 1", 4001, "too long"},
}

func TestAMistakeIsGivenItsLineAndItsCause(t *testing.T) {
	for _, m := range mistakes {
		_, err := Parse(m.source)
		if fault, is := errors.AsType[*Error](err); !is || fault.Line != m.line || !strings.Contains(fault.Message, m.cause) {
			t.Errorf("%.60q: %v", m.source, err)
		}
	}
	if _, err := Parse(strings.Repeat("x = 1234\n\n", 2000)); err != nil {
		t.Errorf("a script of the greatest length: %v", err)
	}
}

func TestOnlyANearNameIsSuggested(t *testing.T) {
	known := []string{"sqrt", "gradient", "log_density", "w", "TARGET"}
	for name, want := range map[string]string{"sqtr": "sqrt", "gradeint": "gradient", "logdensity": "log_density", "target": "TARGET", "grad": "gradient", "q": "", "print": ""} {
		if got := Suggest(name, known); (got == "") != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, m := range mistakes {
		f.Add(m.source[:min(len(m.source), 200)])
	}
	f.Add("def f(a: int, b=1) -> x:\n\tfor i in range(1, 2): a, b = f(b=a)[0].w, 1e3 if not a else None\nif __name__ == '__main__':\n  f()")
	f.Fuzz(func(t *testing.T, source string) {
		file, err := Parse(source)
		if err == nil && file != nil {
			return
		}
		lines := 1 + strings.Count(source, "\n") + strings.Count(source, "\r")
		if fault, is := errors.AsType[*Error](err); !is || fault.Line < 1 || fault.Line > lines || strings.Contains(fault.Message, "%!") {
			t.Errorf("%q: %v", source, err)
		}
	})
}
