package script_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// grammar writes samplers that use all of the language, and whose values stay moderate. N is a number, V a vector like w,
// X one like x, P a point, C a condition, M a mask and S a statement; a form that ends the recursion comes first.
var grammar = map[string][]string{
	"N": {"a", "b", "rate", "delta", "0.7", "HALF", "normal(1)", "uniform(1)", "p.f", "(<N> + <N>)", "(<N> - <N> * <N>)", "-<N>", "<N> / (1 + abs(<N>))",
		"sum(<V>)", "sum(<N> * (<V>) ** 2)", "sum(<V> * <V> * <V>)", "np.sum(<X>)", "dot(<V>, <V>)", "(<V> @ (<V>))", "(<V>)[-1]", "(<X>)[4]", "len(<X>)", "<P>.log_density", "(<N> if <C> else <N>)",
		"min(<N>, <N>)", "max(<V>)", "where(<C>, <N>, <N>)", "cos(<N>) ** 2", "2 ** tanh(<N>)", "sum(<M>)", "first(<V>, <N>)", "both(<N>, <V>)[1]",
		"(<N> or <N>)", "(0 and <N>)", "twice(cos, <N>)", "inner(<N>)"},
	"V": {"u", "v", "shrink", "(rate * ROOT)", "<V> / 4", "(<N> * <V> * <V> - <V> / 3)", "(<V> * <V> + <V> * <N> * <V>)", "gamma", "ROOT", "normal()", "uniform()", "p.w", "here.e", "(<V> + <V>)", "(<V> - <V>)", "<V> * <V>", "(<N> - <V>)", "(<V> - <N>)",
		"<N> * <V>", "-<V>", "<V> / (2 + sin(<N>))", "<N> / (1 + (<V>) ** 2)", "abs(<V>) ** 1.5", "(1 + gamma) ** 0.5", "exp(tanh(<V>))", "expit(<V>)",
		"log1p(abs(<V>))", "log(1 + (<V>) ** 2)", "log_ndtr(sin(<V>))", "logaddexp(<N>, <V>)", "maximum(<V>, <N>)", "where(<M>, <V>, <N>)", "(<V> * <M>)",
		"<P>.gradient", "<P>.w", "unit(int(4 * uniform(1)))", "(<V> if <C> else <V>)", "same(<V>)", "scaled(<V>)", "scaled(by=<N>, z=<V>)", "twice(sin, <V>)"},
	"X": {"p.x", "here.x", "<P>.x", "<X> * <N>", "(<X> - tanh(<X>))"},
	"P": {"p", "q", "here", "at(sin(<V>))", "(<P> if <C> else <P>)", "same(<P>)", "uphill(<P>)"},
	"C": {"uniform(1) < 0.5", "<N> > normal(1)", "(not <C>)", "(<C> and <C>)", "(<C> or <C>)", "-1.1 < <N> <= normal(1)"},
	"M": {"(uniform() < 0.5)", "(<V> > normal(1))", "(~<M>)", "(<M> & <M>)", "(<M> | <M>)"},
	"S": {"a = sin(<N>)", "b += cos(<N>)", "u = sin(<V>)", "v -= cos(<V>)", "p = <P>", "u = v", "u = p.w", "u, v = v, u", "a, b = b, a", "u *= 0.9",
		"p, q, u = q, p, p.gradient", "u = v = cos(<V>)", "v, b = both(sin(<N>), sin(<V>))", "same(<V>)",
		"if <C>:\n <S>\nelif <C>:\n <S>\n <S>\nelse:\n <S>", "if <C>:\n if <C>:\n  return <P>, <N>",
		"for i in range(3):\n <S>\n if <C>:\n  continue\n a += i\n <S>", "for i in range(5, 0, -2):\n <S>\n if <C>:\n  break\n <S>",
		"while uniform(1) < 0.5:\n <S>\n <S>", "for i in range(1, 3):\n fresh = sin(<V>)\n <S>\nu = fresh * i"},
}

const generatedFrame = `import numpy as np
HALF = 1 / 2
ROOT = sqrt(gamma)
def same(z):
    return z
def scaled(z, by=HALF):
    z *= by
    return z
def both(n, z):
    return n * z, n
def twice(f, z):
    return f(f(z))
def first(z, otherwise):
    for i in range(len(z)):
        if z[i] > 0.123:
            return z[i]
    return otherwise
def uphill(point):
    while uniform(1) < 0.4:
        point = at(point.w + tanh(point.gradient) / 3)
    return point
def step(here, delta):
    a, b, u, v, p, q = 0.3, -0.4, normal(), here.w, at(normal()), here
    shrink, rate = gamma / (delta + gamma), sqrt(delta) / 2
    def inner(n):
        return n * a + u[0]
    <S>
    <S>
    <S>
    <S>
    return at(sin(u + 2 * v) + p.w / 2 - q.w / 3), a - b / 2
`

var placeholder = regexp.MustCompile(`<[A-Z]>`)

func generated(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var expand func(text string, depth int) string
	expand = func(text string, depth int) string {
		lines := strings.Split(text, "\n")
		for i, line := range lines {
			indent := line[:len(line)-len(strings.TrimLeft(line, " "))]
			lines[i] = placeholder.ReplaceAllStringFunc(line, func(symbol string) string {
				forms := grammar[symbol[1:2]]
				form := forms[random.IntN(len(forms))]
				for depth > 4 && strings.Contains(form, symbol) || depth > 6 && placeholder.MatchString(form) && symbol != "<S>" {
					form = forms[random.IntN(len(forms))]
				}
				return strings.ReplaceAll(expand(form, depth+1), "\n", "\n"+indent)
			})
		}
		return strings.Join(lines, "\n")
	}
	return fmt.Sprintf("# seed %d\n%s", seed, expand(generatedFrame, 0))
}
