package chains

import (
	"fmt"
	"strings"
	"testing"
)

func TestEachProgramsPathsAreRead(t *testing.T) {
	const flagged, deep = "[0 1] [] [] 0", "[0 1] [] [3 10] 0"
	for name, c := range map[string]struct{ file, names, last string }{
		"CmdStan": {
			"#   max_depth = 12\nlp__,treedepth__,n_leapfrog__,divergent__,mu\n1,9,9,1,1\n# Adaptation terminated\n1,3,7,0,1\n1,12,9,1,2", "lp__ mu", "[0 1] [] [3 12] 12",
		},
		"RStan":            {"# max_treedepth=8\nlp__,treedepth__,mu\n1,3,1\n1,8,2", "lp__ mu", "[] [] [3 8] 8"},
		"ArviZ's groups":   {`chain,draw,"('posterior', 'mu')","('sample_stats', 'diverging')","('warmup_sample_stats', 'tree_depth')"` + "\n0,1,1,True,9\n0,0,2,False,9", "mu", flagged},
		"a lone flag":      {"mu,diverging\n1,False\n2,True", "mu", flagged},
		"Turing":           {"iteration,chain,mu,n_steps,tree_depth,numerical_error\n1,1,1,7,9,1\n1,2,1,7,3,0\n2,1,1,7,9,1\n2,2,2,9,10,1", "mu", deep},
		"NumPyro":          {"mu,diverging,num_steps\n1,0,7\n2,1,1023", "mu", deep},
		"PyMC":             {"mu,diverging,tree_depth,reached_max_treedepth\n1,0,3,False\n2,1,6,True", "mu", "[0 1] [0 1] [] 0"},
		"PyMC3":            {"mu,depth,diverging,tree_size,energy_error\n1,3,0,7,.1\n2,10,1,9,.2", "mu", deep},
		"a lone depth":     {"mu,tree_depth\n1,3\n2,10", "mu", "[] [] [3 10] 0"},
		"long form":        {"chain,draw,k,b,diverging\n0,0,x,1,0\n0,0,y,2,0\n0,1,x,3,1\n0,1,y,4,1", "b[x] b[y]", flagged},
		"side by side":     {"chain1.mu,chain1.divergent__,chain2.mu,chain2.divergent__\n1,1,2,0\n3,1,4,1", "mu", flagged},
		"the model's":      {"divergent,depth,tree_depth,num_steps\n0.5,3,2,7\n1,10,4,1023", "divergent depth tree_depth num_steps", "[] [] [] 0"},
		"the model's, too": {"lp__,treedepth__,divergent__,diverging,depth\n1,3,0,1,2\n1,10,1,0,4", "lp__ diverging depth", deep},
	} {
		set := setOf(t, c.file)
		last := set.Origins[len(set.Origins)-1]
		if got := fmt.Sprint(last.Divergent, last.Saturated, last.Depths, last.MaxDepth); got != c.last || namesOf(set) != c.names || set.Doubts != nil {
			t.Errorf("%s: got %s, for %s, with %v", name, got, namesOf(set), set.Doubts)
		}
	}
}

func TestAStatisticThatCannotBeReadIsDoubted(t *testing.T) {
	for _, file := range []string{"lp__,divergent__\n1,1\n2,maybe\n", "mu,diverging\n1,True\n2,NA\n"} {
		set := setOf(t, file)
		if !strings.Contains(strings.Join(set.Doubts, ""), "has no number in 1 row") || fmt.Sprint(set.Origins[0].Divergent) != "[1 0]" {
			t.Errorf("got %+v", set)
		}
	}
}
