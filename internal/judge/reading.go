package judge

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"gradlab/internal/num"
	"gradlab/internal/trace"
)

// Reading says in plain words what the diagnostics of a file of draws show.
type Reading struct {
	Worst    Concern
	Headline string
	Details  []string
	// Warnings are what the variables' figures do not show.
	Warnings []string
}

// ReadDraws adds what the files tell to the diagnoses: where a chain came from, its paths, and any doubts of their layout.
func ReadDraws(diagnoses []Diagnosis, chains []trace.Origin, doubts []string) Reading {
	return ReadSomeChains(diagnoses, chains, len(chains), doubts)
}

// ReadSomeChains is ReadDraws where the diagnoses are of only so many of the chains. The paths of all of them count.
func ReadSomeChains(diagnoses []Diagnosis, chains []trace.Origin, compared int, doubts []string) Reading {
	r := ReadDiagnoses(diagnoses, compared)
	if r.Worst == Disagreeing {
		r.Warnings = chainsApart(diagnoses, chains)
	}
	for _, doubt := range doubts {
		r.warn(DoubtfulLayout, doubt)
	}
	r.warnOfPaths(chains)
	r.Headline = headline(r.Worst, compared)
	return r
}

func (r *Reading) warn(concern Concern, warning string) {
	r.Worst, r.Warnings = min(r.Worst, concern), append(r.Warnings, warning)
}

// chainsApart names those that stand apart for the most variables.
func chainsApart(diagnoses []Diagnosis, chains []trace.Origin) (sentences []string) {
	const mostNamed = 3
	var numbers []int
	groups := map[int][]Diagnosis{}
	for _, d := range diagnoses {
		if d.Apart == 0 {
			continue
		}
		if groups[d.Apart] == nil {
			numbers = append(numbers, d.Apart)
		}
		groups[d.Apart] = append(groups[d.Apart], d)
	}
	slices.SortStableFunc(numbers, func(a, b int) int { return len(groups[b]) - len(groups[a]) })
	for _, number := range numbers[:min(len(numbers), mostNamed)] {
		group, fault := groups[number], "stands apart from the others"
		if !slices.ContainsFunc(group, func(d Diagnosis) bool { return !d.stuck }) {
			fault = "is stuck"
		}
		sentences = append(sentences, fmt.Sprintf("Chain %s %s for %s.", chains[number-1].Name(number), fault, withExample(group, len(diagnoses))))
	}
	return sentences
}

// ReadDiagnoses takes at least one diagnosis, and the number of chains.
func ReadDiagnoses(diagnoses []Diagnosis, chains int) Reading {
	groups, order := map[Concern][]Diagnosis{}, WorstFirst(diagnoses)
	for _, i := range order {
		concern := diagnoses[i].Concern()
		groups[concern] = append(groups[concern], diagnoses[i])
	}
	r := Reading{Worst: diagnoses[order[0]].Concern()}
	for concern := Disagreeing; concern <= Constant; concern++ {
		// Beside a real fault, the milder findings would only distract.
		if group := groups[concern]; group != nil && (concern == r.Worst || (concern != Borderline && concern != NoConcern)) {
			r.Details = append(r.Details, detail(concern, group, len(diagnoses)))
		}
	}
	if r.Worst == Disagreeing && allByChance(groups[Disagreeing], len(diagnoses), chains) {
		r.Worst, r.Details = Scarce, append(r.Details, "Among so many variables, chance alone can give such an R-hat in so few draws.")
	}
	r.Headline = headline(r.Worst, chains)
	if r.Worst == NoConcern {
		r.Details = append(r.Details, "That is no proof of convergence: no diagnostic sees a region that the draws never reached.")
	}
	if chains == 1 && r.Worst != Constant {
		r.Details = append(r.Details, "With one chain, R-hat only compares its two halves; several chains from different starts are a stronger test.")
	}
	return r
}

// allByChance says that each high R-hat is of a variable that mixes, and is no more than the largest of so many may be.
// Where chains agree, the spread of the means of their halves is a χ², on a scale that the ESS sets.
func allByChance(high []Diagnosis, variables, chains int) bool {
	const manyVariables, level = 20, 0.01
	halves := float64(2 * chains)
	for _, d := range high {
		ess := float64(d.Geyer) * float64(chains)
		spread := float64(d.Rhat*d.Rhat-1) * ess * (halves - 1) / halves
		if likely := ess >= TrustedESS && (distuv.ChiSquared{K: halves - 1}).Survival(spread)*float64(variables) > level; !likely || d.stuck {
			return false
		}
	}
	return variables >= manyVariables
}

func headline(worst Concern, chains int) string {
	switch {
	case worst == Disagreeing && chains == 1:
		return "The chain has not converged."
	case worst == Disagreeing:
		return "The chains have not converged."
	case worst == ManyDivergences:
		return "Too many paths diverged to trust these draws."
	case worst == SomeDivergences:
		return "Some paths diverged, so these draws may be biased."
	case worst == DoubtfulLayout:
		return "Check how these draws were read before you trust them."
	case worst == SaturatedDepth:
		return "Many paths were cut short, which slows the sampler."
	case worst == Unchecked:
		return "Not all of these draws can be checked."
	case worst == Scarce:
		return "There are too few effective draws to trust."
	case worst == Borderline:
		return "No clear fault shows, but more draws would be safer."
	case worst == Constant:
		return "Nothing varies in these draws."
	}
	return "These diagnostics show no fault."
}

// nameOrCount speaks of some of all the variables.
func nameOrCount(group []Diagnosis, all int) string {
	if len(group) > 1 {
		return fmt.Sprintf("%s of the %s variables", num.Count(len(group)), num.Count(all))
	}
	return fmt.Sprintf("%.60s", group[0].Variable)
}

func withExample(group []Diagnosis, all int) string {
	if len(group) > 1 {
		return fmt.Sprintf("%s, such as %.60s", nameOrCount(group, all), group[0].Variable)
	}
	return nameOrCount(group, all)
}

// detail describes the variables that share a concern, the worst of which is first.
func detail(concern Concern, group []Diagnosis, all int) string {
	first, which := group[0], nameOrCount(group, all)
	example := func(figure string) string {
		if len(group) == 1 {
			return "it is " + figure
		}
		return fmt.Sprintf("the worst is %s, for %.60s", figure, first.Variable)
	}
	switch concern {
	case Disagreeing:
		above := slices.DeleteFunc(slices.Clone(group), func(d Diagnosis) bool { return !d.Rhat.Defined() || d.Rhat <= ConvergedRhat })
		switch {
		case len(above) == 0:
			return fmt.Sprintf("The draws do not mix for %s (%s).", withExample(group, all), first.Reason)
		case len(above) < len(group):
			return detail(concern, above, all)
		}
		return fmt.Sprintf("R-hat is above %g for %s: %s.", ConvergedRhat, which, example(FormatRhat(first.Rhat)))
	case Unchecked:
		return fmt.Sprintf("There is no R-hat for %s (%s).", withExample(group, all), first.Reason)
	case Scarce:
		return fmt.Sprintf("The bulk or tail ESS is under %d for %s: %s.", TrustedESS, which, example(num.Count(int(first.leastESS()))))
	case Borderline:
		return fmt.Sprintf("The usual advice is an R-hat of at most %g and an ESS of at least %d, which is not met for %s.", AdvisedRhat, AdvisedESS, which)
	case Constant:
		return fmt.Sprintf("Every draw is the same for %s, which is a fault unless the model fixes the value.", which)
	}
	return fmt.Sprintf("Wherever they are defined, R-hat is at most %g and the bulk and tail ESS are at least %d.", AdvisedRhat, AdvisedESS)
}

func (r *Reading) warnOfPaths(chains []trace.Origin) {
	faults := reportedFaults(chains...)
	if faults.Diverged.Count > 0 {
		concern := SomeDivergences
		if faults.TooManyDiverged() {
			concern = ManyDivergences
		}
		r.warn(concern, fmt.Sprintf("%s diverged%s, so the results may be biased. Raise the target acceptance rate (Stan's adapt_delta), "+
			"or reparameterise the model; more draws do not help.", faults.Diverged, mostlyIn(chains, faults.Diverged)))
	}
	if faults.TooManyCut() {
		warning := faults.Cut.String() + " reached the limit on tree depth, which slows the sampler but does not bias it. Raise that limit, or rescale the model."
		if faults.assumedDepth > 0 {
			warning += fmt.Sprintf(" The draws do not give the limit, so it was taken to be %g.", faults.assumedDepth)
		}
		r.warn(SaturatedDepth, warning)
	}
}

// mostlyIn names a chain that has nearly all the divergences, unless they are so few that it may be chance, or it is
// far longer than the rest.
func mostlyIn(chains []trace.Origin, all PathCount) string {
	const fewest, share = 10, 0.8
	for c, chain := range chains {
		switch own := reportedFaults(chain).Diverged; {
		case len(chains) == 1 || own.Count < fewest || (own.Of < all.Of && 3*own.Of > 2*all.Of):
		case own.Count == all.Count:
			return ", all in chain " + chain.Name(c+1)
		case float64(own.Count) >= share*float64(all.Count):
			return fmt.Sprintf(", %s of them in chain %s", num.Count(own.Count), chain.Name(c+1))
		}
	}
	return ""
}
