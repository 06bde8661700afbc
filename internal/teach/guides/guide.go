// Package guides holds each sampler's page. Its text is prose, in the notation of the lessons.
package guides

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"gradlab/internal/engine/sampler"
)

// Guide adds to what a sampler's Definition says of it.
type Guide struct {
	Name string
	// Idea is two sentences. Proposal and Ratio are for one eigen-direction, unless they say otherwise.
	Idea, Proposal, Ratio string
	Wins, Fails           string
	// Lesson names the one that explains it best.
	Lesson string
	// Rivals are what it is raced against on the stage, on Dataset.
	Dataset, Rivals string
	// origin is its source, where its Definition has no Credit.
	origin string
}

// All has one for each sampler.
var All = slices.Concat(plain, priorShaped, posteriorShaped, paths, learning)

// Find returns a sampler's guide.
func Find(name string) (Guide, bool) {
	i := slices.IndexFunc(All, func(g Guide) bool { return g.Name == name })
	return All[max(i, 0)], i >= 0
}

// Sampler returns the one that the guide is about.
func (g Guide) Sampler() sampler.Definition {
	d, _ := sampler.Find(g.Name) // a test sees to it
	return d
}

// Race is the address of a stage on which it meets its Rivals.
func (g Guide) Race() string {
	query := url.Values{"dataset": {g.Dataset}, "sampler": strings.Fields(g.Name + " " + g.Rivals)}
	if g.Sampler().MovesTheta {
		query["burn_in"], query["draws"] = []string{"1000"}, []string{"2000"} // their iterations are slow
	}
	return "/?stage&" + query.Encode()
}

// Source says whose idea it is.
func (g Guide) Source() string { return cmp.Or(g.origin, g.Sampler().Credit) }

const (
	thePaper = "Titsias and Papaspiliopoulos, Auxiliary gradient-based sampling algorithms (2018)."
	derived  = thePaper + " They derive it, but do not run it."
	cotter   = "Cotter, Roberts, Stuart and White, MCMC methods for functions (2013)."
	girolami = "Girolami and Calderhead, Riemann manifold Langevin and Hamiltonian Monte Carlo methods (2011)."

	// corrected is the ratio of every proposal that would keep the prior if there were no data.
	corrected = `$$\log r = f(x') - f(x) + h(x, x') - h(x', x)$$` + "\n\n"
	// plainRatio has no such shortcut.
	plainRatio = `$$r = \frac{π(x')}{π(x)} × \frac{q(x \mid x')}{q(x' \mid x)}$$` + "\n\nHere $q$ is the normal density of the proposal."
)

// langevin is the proposal with a variance v.
func langevin(v string) string {
	return `$$w' = w + \frac{v}{2} \left(e - \frac{w}{γ}\right) + \sqrt{v} η \qquad v = ` + v + `$$`
}
