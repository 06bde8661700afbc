package chains

import (
	"regexp"
	"slices"
	"strings"
)

// Names are in lower case, and in order of preference. A model can use the plain ones, so their values must fit too.
var (
	markedChain     = []string{".chain", "chain__"}
	plainChain      = []string{"chain", "chains", "chain_id", "chain.id", "chain id", "walker"}
	markedIteration = []string{".iteration", "iter__", ".draw", "draw__"}
	plainIteration  = []string{"iteration", "iterations", "iter", "draw"}
	// clockNames are of counts and times that may stand still from one row to the next.
	clockNames = []string{"gen", "generation", "state", "step", "sample", "time", "elapsed", "elapsed_time", "seconds", "walltime", "wall_time", "cpu_time", "timestamp"}
	rowNames   = []string{"unnamed: 0", "...1", "rownames", "row names"}
)

// samplerStatistics are Turing's internals, ArviZ's sample_stats and their like. A model may use one or two of these names, so they
// are bookkeeping only where several come together. The log density stays a variable, as lp__ does.
var samplerStatistics = []string{
	"n_steps", "is_accept", "acceptance_rate", "log_density", "hamiltonian_energy", "hamiltonian_energy_error",
	"max_hamiltonian_energy_error", "tree_depth", "numerical_error", "step_size", "nom_step_size", "is_adapt",
	"diverging", "energy_error", "max_energy_error", "step_size_bar", "reached_max_treedepth", "index_in_trajectory",
	"perf_counter_diff", "perf_counter_start", "process_time_diff", "largest_eigval", "smallest_eigval",
	"num_steps", "accept_prob", "mean_accept_prob", "adapt_state.step_size", "tree_size", "mean_tree_accept", "maxdepth_reached", "is_divergent",
}

// LooksLikeDraws says whether a header is that of some MCMC program's draws, and not of a table of data.
func LooksLikeDraws(header []string) bool {
	has := func(names ...string) bool {
		return slices.ContainsFunc(header, func(name string) bool { return slices.Contains(names, strings.ToLower(name)) })
	}
	return has("lp__") || has(markedChain...) || has(markedIteration...) || (has(plainChain...) && has(plainIteration...))
}

// readHeader returns the columns' names, and marks those that are neither variables nor needed to find the chains.
func (s *sheet) readHeader() (names []string, bookkeeping []bool) {
	grouped, statistics := false, map[string]bool{}
	for c, name := range s.header {
		s.budget.Yield.Every(1024, c)
		grouped = grouped || strings.HasPrefix(name, "('posterior',") || strings.HasPrefix(name, "('sample_stats',")
		if statistic := statisticName(name); slices.Contains(samplerStatistics, statistic) {
			statistics[statistic] = true
		}
	}
	names, bookkeeping = make([]string, len(s.header)), make([]bool, len(s.header))
	for c, cell := range s.header {
		s.budget.Yield.Every(1024, c)
		group, name := fromTuple(cell, grouped)
		lower, statistic := strings.ToLower(name), statisticName(name)
		switch {
		case group != "" && group != "posterior":
			name, bookkeeping[c] = group+"."+name, true
		case c == 0 && slices.Contains(rowNames, lower):
			name = ""
		case statistic == "lp__" || slices.Contains(markedChain, lower) || slices.Contains(markedIteration, lower):
		default:
			bookkeeping[c] = strings.HasSuffix(statistic, "__") || lower == ".log_weight" || (name == "" && c > 0) ||
				(len(statistics) > 2 && statistics[statistic])
		}
		names[c] = name
	}
	return names, bookkeeping
}

// tupleItem matches a string or a number in a Python tuple, which NumPy may wrap, as in np.int64(3).
var tupleItem = regexp.MustCompile(`(?:np\.\w+\()?(?:'([^']*)'|"([^"]*)"|([^\s,()]+))`)

// fromTuple reads ArviZ's names, such as ('posterior', 'theta[0]', 'Choate'). The group is there only if the file has several.
func fromTuple(cell string, grouped bool) (group, name string) {
	if !strings.HasPrefix(cell, "('") || !strings.HasSuffix(cell, ")") {
		return "", cell
	}
	var items []string
	for _, match := range tupleItem.FindAllStringSubmatch(cell, -1) {
		items = append(items, match[1]+match[2]+match[3])
	}
	if grouped && len(items) > 1 {
		group, items = items[0], items[1:]
	}
	if len(items) == 1 || strings.HasSuffix(items[0], "]") {
		return group, items[0]
	}
	return group, items[0] + "[" + strings.Join(items[1:], ",") + "]"
}
