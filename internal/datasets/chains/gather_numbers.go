package chains

import (
	"math"
	"slices"

	"gradlab/internal/trace"
)

// number lists every file's chains, among them those that are still too short, and finds the chosen ones there.
func (g *Gathered) number(shots []*Snapshot, all, chosen []candidate) {
	// Rows that take turns make several chains of each.
	each := 1
	if len(chosen) > 0 {
		each = len(g.Set.Origins) / len(chosen)
	}
	for file, shot := range shots {
		before := len(g.Origins)
		own := slices.DeleteFunc(slices.Clone(all), func(c candidate) bool { return c.file != file })
		if len(own) == 0 || (own[0].tracked && each == 1) {
			for _, chain := range shot.chains {
				origin := trace.Origin{File: chain.File, Label: chain.Label}
				if chain.kept() > 0 && len(own) > 0 {
					origin = own[0].origins[own[0].chain]
					if slices.Contains(chosen, own[0]) {
						g.Numbers = append(g.Numbers, len(g.Origins)+1)
					}
					own = own[1:]
				}
				g.Origins = append(g.Origins, origin)
			}
		}
		for _, c := range own {
			place := slices.Index(chosen, c)
			if place < 0 {
				g.arrange(c, c.origins[c.chain], c.variables, c.chain)
				continue
			}
			for chain := place * each; chain < (place+1)*each; chain++ {
				g.Numbers = append(g.Numbers, len(g.Origins)+1)
				if each > 1 || c.isWeighted() {
					g.arrange(c, g.Set.Origins[chain], g.Set.Variables, chain)
				} else {
					g.arrange(c, c.origins[c.chain], c.variables, c.chain)
				}
			}
		}
		g.Files[file].Chains = len(g.Origins) - before
	}
}

// arrange adds one chain of some variables to a candidate's file.
func (g *Gathered) arrange(from candidate, origin trace.Origin, variables []Variable, chain int) {
	length := len(variables[0].Chains[chain])
	c := Chain{File: origin.File, Label: origin.Label, Draws: length, Divergences: -1, Finished: from.sheet.sections[len(from.sheet.sections)-1].seconds != nil}
	for iteration, flag := range origin.Divergent {
		if flag >= 1 {
			c.Divergent = append(c.Divergent, iteration)
		}
	}
	if origin.Divergent != nil {
		c.Divergences = len(c.Divergent)
	}
	c.Values = func(name string) func(int) float64 {
		at := slices.IndexFunc(variables, func(v Variable) bool { return v.Name == name })
		if at < 0 {
			return nil
		}
		draws := variables[at].Chains[chain]
		return func(iteration int) float64 {
			if iteration >= len(draws) { // JAGS may monitor one variable for fewer draws than another
				return math.NaN()
			}
			return draws[iteration]
		}
	}
	g.Origins, g.Files[from.file].Arranged = append(g.Origins, origin), append(g.Files[from.file].Arranged, c)
}
