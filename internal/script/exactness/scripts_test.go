package exactness

import (
	"strings"

	"gradlab/internal/script/examples"
)

// edited is an example, with the first of each pair replaced by the second.
func edited(name string, pairs ...string) string {
	example, _ := examples.Sampler(name)
	source := example.Source
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(source, pairs[i]) {
			panic(name + " does not have " + pairs[i])
		}
		source = strings.Replace(source, pairs[i], pairs[i+1], 1)
	}
	return source
}

// withTarget replaces a script's TARGET.
func withTarget(source, target string) string {
	return strings.ReplaceAll(source, "TARGET =", "UNUSED =") + "\nTARGET = " + target + "\n"
}

const (
	densities = "there.log_density - here.log_density"
	bothQ     = " + log_q(here, there, delta) - log_q(there, here, delta)"
	halfKick  = "        momentum += size / 2 * there.gradient\n"
)

// plainHMC has a unit mass, and the kicks of a leapfrog as they are usually written.
func plainHMC(firstKick, lastKick string) string {
	return `
TARGET = 0.7
def step(here, delta):
    first = normal()
    p = first + ` + firstKick + ` * here.gradient
    there = here
    for i in range(5):
        there = at(there.w + delta * p)
        if i < 4:
            p += delta * there.gradient
    p += ` + lastKick + ` * there.gradient
    return there, there.log_density - dot(p, p) / 2 - here.log_density + dot(first, first) / 2
`
}

// following gives an example a δ that depends on the current point, and leaves its ratio as it is.
func following(name, factor string) string {
	return edited(name, "def step(here, delta):\n", "def step(here, delta):\n    delta = delta * "+factor+"\n")
}

const coordinateSlice = `
TARGET = None
def step(here, delta):
    now = here
    for i in range(len(gamma)):
        along = where(gamma == gamma[i], 1, 0)
        level = now.log_density + log(uniform(1))
        low = -delta * uniform(1)
        high = low + delta
        while at(now.w + low * along).log_density > level:
            low -= delta
        while at(now.w + high * along).log_density > level:
            high += delta
        while True:
            t = low + (high - low) * uniform(1)
            there = at(now.w + t * along)
            if there.log_density >= level:
                break
            if t < 0:
                low = t
            else:
                high = t
        now = there
    return now, 0
`

// rightScripts are the examples, and others of every kind.
func rightScripts() map[string]string {
	scripts := map[string]string{
		"coordinate slice":                  coordinateSlice,
		"coordinate slice with a tuned δ":   withTarget(coordinateSlice, "0.5"),
		"plain HMC":                         plainHMC("delta / 2", "delta / 2"),
		"MALA with a fixed δ":               withTarget(edited("mala"), "None"),
		"MALA that nearly always accepts":   withTarget(edited("mala"), "0.99"),
		"walk that nearly always accepts":   withTarget(edited("random_walk"), "0.99"),
		"walk that seldom accepts":          withTarget(edited("random_walk"), "0.02"),
		"walk with a small MAX_DELTA":       edited("random_walk") + "MAX_DELTA = 0.01\n",
		"walk with uniform steps":           edited("random_walk", "normal()", "(uniform() - 0.5)"),
		"walk that decides by itself":       "TARGET = None\n" + stepOf("there = at(here.w + 0.05 * normal())", "return there if log(uniform(1)) < "+densities+" else here, 0"),
		"walk with Cauchy steps":            edited("random_walk", "* normal()", "* normal() / normal(1)"),
		"walk with Barker's acceptance":     edited("random_walk", densities, "-logaddexp(0, -("+densities+"))"),
		"walk with a capped ratio":          edited("random_walk", densities, "minimum(0, "+densities+")"),
		"walk of one element at a time":     edited("random_walk", "* normal()", "* normal() * where(uniform() < 0.2, 1, 0)"),
		"pCN without MAX_DELTA":             edited("pcn", "MAX_DELTA = 1", ""),
		"independence sampler":              "def step(here, delta):\n    there = at(sqrt(gamma) * normal())\n    return there, there.f - here.f\n",
		"HMC with a random number of leaps": edited("hmc", "for _ in range(LEAPS):", "left = LEAPS * uniform(1)\n    while left > 0:\n        left -= 1"),
		"mixture of pCN and a walk": edited("pcn", "def step(here, delta):\n", `def step(here, delta):
    if uniform(1) < 0.5:
        there = at(here.w + sqrt(delta) * normal())
        return there, `+densities+"\n"),
		"walk that follows the state, with q": `
def variance(point, delta):
    return delta * (1 + dot(point.w, point.w) / len(gamma))
def log_q(to, start, delta):
    return -sum((to.w - start.w) ** 2 / variance(start, delta) + log(variance(start, delta))) / 2
def step(here, delta):
    there = at(here.w + sqrt(variance(here, delta)) * normal())
    return there, ` + densities + bothQ + "\n",
	}
	for _, example := range examples.Samplers {
		scripts[example.Name] = example.Source
	}
	return scripts
}

// mistake is a wrong script, with the cause that the check should give.
type mistake struct {
	name, source string
	cause        Cause
}

var mistakes = []mistake{
	{"MALA with no q", edited("short_mala"), NoQ},
	{"MALA with q upside down", edited("hasty_mala"), QUpsideDown},
	{"MALA with 2δ in q", edited("nearly_mala"), QTooWide},
	{"MALA with 2δ in q's mean too", edited("mala", bothQ, strings.ReplaceAll(bothQ, "delta", "2 * delta")), OtherQ},
	{"MALA with half the variance in q", edited("mala", "(2 * delta)", "delta"), QTooNarrow},
	{"MALA without the prior", edited("mala", densities, "there.f - here.f"), PriorLeftOut},
	{"MALA with q alone", edited("mala", densities, "0"), DensityLeftOut},
	{"MALA that always accepts", edited("mala", "ratio"+bothQ, "0"), AlwaysAccepts},
	{"MALA with q of the way back alone", edited("mala", bothQ, " + log_q(here, there, delta)"), OneQ},
	{"MALA with q of the way there alone", edited("mala", bothQ, " - log_q(there, here, delta)"), OneQ},
	{"MALA with both q added", edited("mala", "- log_q(there", "+ log_q(there"), BothQAlike},
	{"MALA with q thrice", edited("mala", "-sum(", "-3 * sum("), scaledQ(3)},
	{"MALA with the sum squared", edited("mala", ") ** 2)", ")) ** 2"), OtherQ},
	{"MALA with the gradient of the wrong point", edited("mala", "start.gradient", "to.gradient"), OtherQ},
	{"Barker with no q", edited("short_barker"), NoQ},
	{"pCN with the prior twice", edited("timid_pcn"), PriorTwice},
	{"pCN with too much noise", edited("pcn", "* normal()", "* 1.2 * normal()"), OnlyLikelihood},
	{"HMC with a whole first kick", edited("hmc", "there, momentum = here, first", "there, momentum = here, first + size / 2 * here.gradient"), ""},
	{"plain HMC with a whole first kick", plainHMC("delta", "delta / 2"), ""},
	{"HMC with no last kick", edited("hmc", "for _ in", "for leap in", halfKick+"    return", "        if leap < LEAPS - 1:\n    "+halfKick+"    return"), ""},
	{"plain HMC with no last kick", plainHMC("delta / 2", "0"), ""},
	{"walk whose step follows the gradient", edited("clever_walk"), NoQ},
	{"walk whose step follows w", following("random_walk", "(1 + dot(here.w, here.w) / len(gamma))"), NoQ},
	{"walk whose step follows f", following("random_walk", "1 / (1 + 0.1 * abs(here.f))"), NoQ},
	{"walk whose step follows w[0]", following("random_walk", "(1 + 0.5 * tanh(here.w[0]))"), NoQ},
	{"walk whose step follows each element", following("random_walk", "(1 + abs(here.w))"), NoQ},
	{"MALA whose step follows the gradient", following("mala", "1 / (1 + sqrt(dot(here.gradient, here.gradient)))"), StepFollowsPoint},
	{"MALA whose step follows w", following("mala", "(1 + sqrt(dot(here.w, here.w)))"), StepFollowsPoint},
	{"MALA whose step follows f", following("mala", "1 / (1 + abs(here.f))"), StepFollowsPoint},
	{"walk with its sign flipped", edited("runaway_walk"), SignFlipped},
	{"walk with no logarithm", edited("carefree_walk"), NotALogarithm},
	{"walk with a probability", edited("random_walk", densities, "minimum(1, exp("+densities+"))"), NotALogarithm},
	{"walk with a quotient", edited("random_walk", densities, "there.log_density / here.log_density"), AlwaysAccepts},
	{"walk with uniform noise", edited("random_walk", "normal()", "uniform()"), OnlyUpwards},
	{"walk that accepts twice", edited("random_walk", "    return", "    if log(uniform(1)) > "+densities+":\n        return here, 0\n    return"), AcceptsTwice},
	{"walk without the prior", edited("random_walk", densities, "there.f - here.f"), PriorLeftOut},
	{"walk with the prior twice", edited("random_walk", densities, "2 * ("+densities+") - there.f + here.f"), PriorTwice},
	{"walk with the likelihood twice", edited("random_walk", densities, densities+" + there.f - here.f"), LikelihoodTwice},
	{"walk without the likelihood", edited("random_walk", densities, densities+" - there.f + here.f"), LikelihoodLeftOut},
	{"mgrad without h", edited("mgrad", " + h(here, there, a, r, delta) - h(there, here, a, r, delta)", ""), OnlyLikelihood},
	{"elliptical slice with the wrong level", edited("elliptical_slice", "+ log(uniform(1))", "- uniform(1)"), AlwaysAccepts},
	{"elliptical slice with the prior twice", edited("elliptical_slice", "here.f", "here.log_density", "there.f", "there.log_density"), PriorTwice},
}
