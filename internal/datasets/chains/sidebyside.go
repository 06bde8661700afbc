package chains

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	// chainInName matches chain1.mu, chain:1.mu, mu_chain_1, mu[chain 1] and walker0.
	chainInName = regexp.MustCompile(`(?i)^(?:(.*?)[._ :/(\[-]+)??(?:chain|walker)[._ :#-]?(\d+)(?:[._ :/)\]-]+(.*))?$`)
	// numberFirst matches 1.mu, as R's posterior names an array's columns.
	numberFirst = regexp.MustCompile(`^(\d+)\.(\pL.*)$`)
	// runFirst matches X1.mu, which R makes of 1.mu, and run1.mu. A model could have such names too.
	runFirst = regexp.MustCompile(`(?i)^(?:x|run|ch|rep|seed)[._]?(\d+)[._](\pL.*)$`)
	// copySuffix is what R and pandas add to a name that comes again.
	copySuffix = regexp.MustCompile(`\.+\d+$`)
)

// cutChain parts a column's name into the variable and the chain's number, which is empty if it has none.
func cutChain(name string) (variable, chain string) {
	if lower := strings.ToLower(name); strings.Contains(lower, "chain") || strings.Contains(lower, "walker") {
		if match := chainInName.FindStringSubmatch(name); match != nil {
			around := slices.DeleteFunc([]string{match[1], match[3]}, func(text string) bool { return text == "" })
			return cmp.Or(strings.Join(around, "."), "value"), match[2]
		}
	}
	return cutNumber(numberFirst, name)
}

func cutNumber(pattern *regexp.Regexp, name string) (variable, number string) {
	if match := pattern.FindStringSubmatch(name); match != nil {
		return match[2], match[1]
	}
	return name, ""
}

// withoutChain is for knowing a sampler's statistic, which no model's vector is named after.
func withoutChain(name string) string {
	variable, chain := cutChain(name)
	if chain == "" {
		variable, _ = cutNumber(runFirst, name)
	}
	if strings.Contains(variable, "__.") {
		return copySuffix.ReplaceAllString(variable, "")
	}
	return variable
}

// stackSideBySide makes chains of the columns of a part that has but one, if all their names speak for it.
func (s *sheet) stackSideBySide(p *part) {
	names := make([]string, len(p.variables))
	for v, variable := range p.variables {
		names[v] = variable.Name
	}
	numbered := s.gridOf(names, func(v int) (string, string) { return cutChain(names[v]) })
	runs := s.gridOf(names, func(v int) (string, string) { return cutNumber(runFirst, names[v]) })
	copied := s.gridOf(names, asCopies(names))
	switch {
	case numbered.isWhole(names):
		numbered.stack(p)
	case copied.isWhole(names) && len(copied.variables) > 1:
		copied.stack(p)
	case runs.isWhole(names):
		runs.stack(p)
		s.doubt(`Columns such as %.60q look like chains side by side, and were read so. If they are not, add a column named "chain".`, names[0])
	case s.isStans():
	case len(numbered.columns) > len(numbered.variables), copied.isWhole(names), len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names):
		s.doubt(`The names of the columns suggest chains side by side, but they were read as the variables of one chain. ` +
			`If they are chains, name every column like "chain1.mu" and "chain2.mu"; if not, add a column named "chain".`)
	}
}

// asCopies parts the names if the first of them come again and again: as they are, as mu.1 and mu.2, or by place, as mu...3.
func asCopies(names []string) func(column int) (variable, chain string) {
	nameAt := func(column int) string {
		name, _, _ := strings.Cut(names[column], "...")
		return name
	}
	isCopy := func(column, original, number int) bool {
		suffix, found := strings.CutPrefix(nameAt(column), nameAt(original))
		return found && (suffix == "" || suffix == fmt.Sprint(".", number))
	}
	width := 1
	for width < len(names) && !isCopy(width, 0, 1) {
		width++
	}
	return func(column int) (string, string) {
		if width == len(names) || !isCopy(column, column%width, column/width) {
			return names[column], ""
		}
		return nameAt(column % width), fmt.Sprint(column/width + 1)
	}
}

// grid places columns by their variable and their chain.
type grid struct {
	variables, chains []string
	columns           map[[2]string]int
}

// gridOf leaves out the columns to which cut gives no chain.
func (s *sheet) gridOf(names []string, cut func(column int) (variable, chain string)) grid {
	g, seenVariable, seenChain := grid{columns: map[[2]string]int{}}, map[string]bool{}, map[string]bool{}
	for column := range names {
		s.budget.Yield.Every(1024, column)
		variable, chain := cut(column)
		if chain == "" {
			continue
		}
		s.budget.Take(bytesPerColumn)
		if !seenVariable[variable] {
			seenVariable[variable], g.variables = true, append(g.variables, variable)
		}
		if !seenChain[chain] {
			seenChain[chain], g.chains = true, append(g.chains, chain)
		}
		g.columns[[2]string{variable, chain}] = column
	}
	return g
}

// isWhole says whether each of several chains has every variable, and no column is left over.
func (g grid) isWhole(names []string) bool {
	return len(g.chains) > 1 && len(g.columns) == len(names) && len(names) == len(g.variables)*len(g.chains)
}

func (g grid) stack(p *part) {
	columns := p.variables
	p.variables, p.labels, p.basis = nil, nil, "the names of the columns, which have them side by side"
	for _, chain := range g.chains {
		p.labels = append(p.labels, fmt.Sprintf("chain %.40s", chain))
	}
	for _, name := range g.variables {
		variable := Variable{Name: name}
		for _, chain := range g.chains {
			variable.Chains = append(variable.Chains, columns[g.columns[[2]string{name, chain}]].Chains[0])
		}
		p.variables = append(p.variables, variable)
	}
}
