package analysis

import "fmt"

// Reading says in plain words what the diagnostics of a file of draws show.
type Reading struct {
	Worst    Concern
	Headline string
	Details  []string
}

// ReadDiagnoses takes at least one diagnosis, and the number of chains.
func ReadDiagnoses(diagnoses []Diagnosis, chains int) Reading {
	groups, order := map[Concern][]Diagnosis{}, WorstFirst(diagnoses)
	for _, i := range order {
		concern := diagnoses[i].Concern()
		groups[concern] = append(groups[concern], diagnoses[i])
	}
	r := Reading{Worst: diagnoses[order[0]].Concern()}
	r.Headline = headline(r.Worst, chains)
	for concern := Disagreeing; concern <= Constant; concern++ {
		// Beside a real fault, the milder findings would only distract.
		if group := groups[concern]; group != nil && (concern == r.Worst || (concern != Borderline && concern != NoConcern)) {
			r.Details = append(r.Details, detail(concern, group, len(diagnoses)))
		}
	}
	if r.Worst == NoConcern {
		r.Details = append(r.Details, "That is no proof of convergence: no diagnostic sees a region that the draws never reached.")
	}
	if chains == 1 && r.Worst != Constant {
		r.Details = append(r.Details, "With one chain, R-hat only compares its two halves; several chains from different starts are a stronger test.")
	}
	return r
}

func headline(worst Concern, chains int) string {
	switch {
	case worst == Disagreeing && chains == 1:
		return "The chain has not converged."
	case worst == Disagreeing:
		return "The chains have not converged."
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

// detail describes the variables that share a concern, the worst of which is first.
func detail(concern Concern, group []Diagnosis, all int) string {
	first := group[0]
	name := fmt.Sprintf("%.60s", first.Variable)
	which := name
	if len(group) > 1 {
		which = fmt.Sprintf("%s of the %s variables", Count(len(group)), Count(all))
	}
	example := func(figure string) string {
		if len(group) == 1 {
			return "it is " + figure
		}
		return fmt.Sprintf("the worst is %s, for %s", figure, name)
	}
	switch concern {
	case Disagreeing:
		return fmt.Sprintf("R-hat is above %g for %s: %s.", ConvergedRhat, which, example(FormatRhat(first.Rhat)))
	case Unchecked:
		if len(group) > 1 {
			which += ", such as " + name
		}
		return fmt.Sprintf("There is no R-hat for %s (%s).", which, first.Reason)
	case Scarce:
		return fmt.Sprintf("The bulk or tail ESS is under %d for %s: %s.", TrustedESS, which, example(Count(int(first.leastESS()))))
	case Borderline:
		return fmt.Sprintf("The usual advice is an R-hat of at most %g and an ESS of at least %d, which is not met for %s.", AdvisedRhat, AdvisedESS, which)
	case Constant:
		return fmt.Sprintf("Every draw is the same for %s, which is a fault unless the model fixes the value.", which)
	}
	return fmt.Sprintf("Wherever they are defined, R-hat is at most %g and the bulk and tail ESS are at least %d.", AdvisedRhat, AdvisedESS)
}
