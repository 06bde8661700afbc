package choice

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/fit/fitcheck"
	"gradlab/internal/phrase"
)

// odds puts a lead in log evidence in words.
func odds(lead float64) string {
	if lead > math.Log(1e6) {
		return "the evidence is over a million to 1"
	}
	return fmt.Sprintf("the evidence is about %s to 1", humanize.Commaf(phrase.RoundedTo(1, math.Exp(lead))))
}

// explain puts the reasons for the kernel before those that were given on the way.
func (s *search) explain(c candidate, t *trainer) {
	later := s.reasons
	s.reasons = nil
	if len(t.freeParameters(c)) > 0 {
		s.explainKernel(c, t)
		s.explainInputs(c, t)
	}
	s.reasons = append(s.reasons, later...)
	s.nameFarInputs()
	if note := fitcheck.ExposureNote(s.data, s.budget.Yield); note != "" {
		s.say("%s", note)
	}
	if len(t.freeParameters(c)) == 0 {
		return
	}
	rows := "all the rows"
	if t.rows != nil && s.isLong() {
		rows = fmt.Sprintf("%s of the %s rows", humanize.Comma(int64(s.affordableRows())), humanize.Comma(int64(len(s.data.Y))))
	}
	s.say("What you did not set was fitted by marginal likelihood, on %s. With θ fixed, intervals do not allow for that choice.", rows)
}

func (s *search) explainKernel(c candidate, t *trainer) {
	sum := c.Covariance.Sum()
	switch {
	case c.rescaled:
		s.say("Your covariance is multiplied by %.3g, since the rows are far from it as it is. --variance 1 overrules that.", c.Covariance.Terms[datasets.MainTerm].Variance)
	case s.asked.Kernel == "" && s.asked.Learnt:
		s.say("A sampler learns θ, so the model is the plain one, with no trend or season. --kernel, --lengthscales each and --likelihood add to it.")
	case s.asked.Kernel == "" && s.asked.ByHand() && s.data.Table.Rows == 0:
		s.say("You set a lengthscale or a variance, so the kernel is %s, and no other was tried. --kernel names another.", sum)
	}
	if s.kernels != nil {
		if term := c.Covariance.Index(model.Periodic.Is); term >= 0 {
			s.say("The periodic term is %s.", s.termInWords(c.Covariance.Terms[term], t))
		}
		return
	}
	if s.data.Grid > 0 && !c.Covariance.Uses(0) {
		s.say("The points show no sign of clustering, so the intensity is the same everywhere. --kernel exponential lets it vary.")
		return
	}
	var parts []string
	for _, term := range c.Covariance.Terms {
		parts = append(parts, s.termInWords(term, t))
	}
	reason := fmt.Sprintf("The kernel is %s: %s.", sum, strings.Join(parts, ", plus "))
	s.say("%s%s --kernel overrules that.", reason, t.againstRival(c))
}

func (s *search) termInWords(term model.Term, t *trainer) string {
	switch kernel := term.Kernel; {
	case kernel.Is(model.Periodic):
		unit := ""
		if s.data.DatedInput(term.Along) {
			unit = " days"
		}
		return fmt.Sprintf("a season in %.60q that repeats every %.5g%s", s.data.InputNames[term.Along], term.Period*s.data.Spread[term.Along], unit)
	case len(t.activeGroups(term)) == 0:
		return "a constant"
	case kernel.Is(model.Linear):
		return "a straight trend that goes on beyond the data"
	case kernel.Is(model.SquaredExponential):
		return "a smooth field"
	case kernel.Is(model.Exponential):
		return "a jagged field"
	}
	return "a somewhat rough field"
}

// againstRival compares the choice with the best other kernel that was fitted on the same rows.
func (t *trainer) againstRival(c candidate) string {
	rivals := slices.DeleteFunc(t.contenders(), func(other candidate) bool {
		return other.Covariance.Sum() == c.Covariance.Sum() || other.Family.Name != c.Family.Name || other.Failed()
	})
	if len(rivals) == 0 {
		return ""
	}
	rival := t.best(rivals...)
	if lead := t.logPosterior(c) - t.logPosterior(rival); lead > math.Log(5) {
		return fmt.Sprintf(" Against the next best, %s, %s.", rival.Covariance.Sum(), odds(lead))
	}
	return fmt.Sprintf(" The rows hardly tell it from %s, which may forecast otherwise.", rival.Covariance.Sum())
}

func (s *search) explainInputs(c candidate, t *trainer) {
	const mostNamed = 12
	var idle []string
	for _, group := range s.inputs.groups {
		if len(group) > 0 && !c.Covariance.Uses(group[0]) && s.data.Table.Rows == 0 && s.data.Grid == 0 {
			for _, input := range group {
				idle = append(idle, fmt.Sprintf("%.60q", cmp.Or(s.data.SourceOf(input).Name, s.data.InputNames[input])))
			}
		}
	}
	idle = phrase.FirstOf(slices.Compact(idle), mostNamed)
	if len(idle) > 0 && s.kernels == nil {
		s.say("No effect was found for %s, so the kernel leaves %s out. A weak one can be missed; --lengthscales each keeps every input.",
			phrase.Or(idle), english.PluralWord(len(idle), "it", "them"))
	} else if len(idle) > 0 {
		s.say("The kernel has no part for %s.", phrase.Or(idle))
	}
	if term := c.Covariance.Index(model.Kernel.Isotropic); term >= 0 && len(s.inputs.place) > 1 && !t.lengthscalesAreGiven(term) && c.Covariance.Uses(s.inputs.place[0]) {
		var names []string
		for _, input := range s.inputs.place {
			names = append(names, fmt.Sprintf("%.60q", s.data.InputNames[input]))
		}
		if c.tyings[term] == byInput {
			s.say("%s were given a lengthscale each, and not the same distance.", strings.Join(names, " and "))
		} else {
			s.say("%s are coordinates, so the lengthscale is the same distance along both.", strings.Join(names, " and "))
		}
	}
}

// nameFarInputs points out a value that by itself makes up most of an input's spread, as a code for a missing one does.
func (s *search) nameFarInputs() {
	const mostNamed, furtherThanTheNext = 3, 10
	d, named := s.data, 0
	for _, input := range d.NumberInputs() {
		s.budget.Yield.Now()
		if named == mostNamed || d.Rows == nil || len(d.Y) < 10 {
			return
		}
		values := d.Column(input)
		for _, row := range []int{floats.MinIdx(values), floats.MaxIdx(values)} {
			others := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v == values[row] })
			if 2*len(others) < len(values) {
				continue
			}
			low, high := slices.Min(others), slices.Max(others)
			if high > low && max(low-values[row], values[row]-high) > furtherThanTheNext*(high-low) && d.SourceOf(input).Role != datasets.Longitude {
				named++
				s.say("In %.60q, row %d (%g) is far from all the others. If it stands for a missing value, empty its cell.", d.InputNames[input], d.Rows[row], values[row])
			}
		}
	}
}
