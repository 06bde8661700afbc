// Package choice gives a user's table its model. It compares a few candidates by their marginal likelihood, within
// what the user has set, and says in words what it found. Its work is budgeted by the table's size and never by a
// clock, so a table always gets the same model.
package choice

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/evidence"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/turn"
)

// search holds what stays the same while a model is chosen.
type search struct {
	data   *datasets.Dataset
	asked  datasets.Constraints
	budget turn.Budget
	// kernels is nil unless the sum is settled. plain is the family with the least spread that may be taken, and wide
	// is the one with more, if that is open.
	kernels     []model.Kernel
	plain, wide model.Family
	// script is set where the plain family is one.
	script *scale
	inputs inputs
	// fair orders the rows so that every prefix is a representative sample.
	fair    []int
	reasons []string
	// failure is the first of a script's expected(x) or draw(x).
	failure error
	// The present stage reports its progress between these two shares of all the work.
	from, to float64
}

func newSearch(data *datasets.Dataset, asked datasets.Constraints, budget turn.Budget) (*search, error) {
	s := &search{data: data, asked: asked, budget: budget, to: 1}
	if err := cmp.Or(s.settleFamilies(), s.settleKernels()); err != nil {
		return nil, err
	}
	s.asked.Terms = slices.Clone(asked.Terms)
	for i, term := range asked.Terms {
		s.asked.Terms[i].Lengthscales = s.data.ForEveryIndicator(term.Lengthscales)
	}
	s.inputs = inputsOf(s.data, s.oneLengthscale())
	return s, nil
}

// Guess returns the data set with a model of the form that is asked for, and numbers that are only a guess. It costs
// next to nothing, so a spec can be checked on it before Choose.
func Guess(data *datasets.Dataset, asked datasets.Constraints) (*datasets.Dataset, error) {
	s, err := newSearch(data, asked, turn.Budget{})
	if err != nil {
		return nil, err
	}
	t := s.newTrainer(s.sample(s.order(), 100))
	kernels := s.kernels
	if kernels == nil {
		kernels = []model.Kernel{s.smoothKernel()}
		if s.wantsSeason() {
			kernels = append(kernels, model.Periodic)
		}
	}
	guess := s.apply(t.start(s.plain, kernels...), t)
	guess.Provisional = true
	return guess, nil
}

// Choose takes what Guess returned. It returns that data set with its model, and the reasons for it. The two share their rows.
func Choose(data *datasets.Dataset, budget turn.Budget) (*datasets.Dataset, error) {
	s, err := newSearch(data, data.Asked, budget)
	if err != nil {
		return nil, err
	}
	most := s.affordableRows()
	rows := min(most, len(data.Y))
	budget.Take(2*evidence.Bytes(min(rows, screeningRows), s.fields(), data.Scaled.Cols, s.mostFreeParameters()) +
		evidence.Bytes(rows, s.fields(), data.Scaled.Cols, s.mostFreeParameters()) + 64*len(data.Y))
	s.fair = s.order()
	best, t := s.chooseOn(s.sample(s.withFarRows(s.fair), most))
	if best.Failed() {
		return nil, errors.New("model: it cannot be fitted with these settings; leave some out, or bring them nearer to the size of the data")
	}
	s.explain(best, t)
	final := best.with(best.WithMeanVariances())
	chosen := s.apply(final, t)
	s.from, s.to = 0, 1
	s.report(0.92, "checking the fit")
	if canCheck(s.plain) {
		chosen.Check = t.checkChoice(final)
	}
	if s.script != nil {
		s.explainScript(chosen)
	}
	if data.Holdout != nil {
		s.report(0.95, "simple models, for the held-out rows")
		chosen.Holdout = t.baselines(best)
	}
	if s.failure != nil {
		return nil, plan.MistakeInSource(s.failure)
	}
	return chosen, nil
}

func (s *search) report(share float64, stage string) {
	s.budget.Report(s.from+share*(s.to-s.from), stage)
}

func (s *search) say(format string, args ...any) {
	s.reasons = append(s.reasons, fmt.Sprintf(format, args...))
}

func (s *search) fields() int { return s.data.Observations().Fields() }

// byHand says whether the covariance's numbers are the user's, or will be learnt.
func (s *search) byHand() bool { return s.asked.ByHand() || s.data.Table.Rows > 0 }

func (s *search) oneLengthscale() bool {
	main := s.asked.Terms.At(datasets.MainTerm)
	return main.Lengthscale != 0 || (s.asked.Learnt && !s.asked.Each && main.Lengthscales == nil)
}

// smoothKernel is the plain model's.
func (s *search) smoothKernel() model.Kernel {
	if s.data.Grid > 0 {
		return model.Exponential
	}
	return model.SquaredExponential
}

func (s *search) settleFamilies() error {
	if s.asked.Likelihood == model.ScriptName {
		return s.settleScript()
	}
	kind := s.data.Response()
	if s.asked.Likelihood != "" {
		if s.plain = model.FamilyNamed(s.asked.Likelihood); s.plain.Response != kind {
			return fmt.Errorf("model.likelihood: the response was read for %s, so it cannot take %.40q; add the file again with that likelihood", s.data.Likelihood, s.asked.Likelihood)
		}
		return nil
	}
	given := slices.Collect(maps.Keys(s.asked.Parameters))
	s.plain = model.PreferredFamily(func(f model.Family) bool { return f.Response == kind && f.TakesAll(given) })
	if s.plain.New == nil { // the spec's check refuses a parameter that none takes
		s.plain = model.DefaultFamily(kind)
	}
	if wider := model.FamiliesWhere(func(f model.Family) bool { return f.Widens == s.plain.Name }); len(wider) > 0 && given == nil && !s.byHand() && s.data.Grid == 0 {
		s.wide = wider[0]
	}
	return nil
}

func (s *search) settleKernels() (err error) {
	switch a := s.asked; {
	case a.Kernel != "":
		if s.kernels, err = model.KernelsOf(a.Kernel); err != nil {
			return fmt.Errorf("model.kernel: %w", err)
		}
	case s.data.Table.Rows > 0:
		s.kernels = []model.Kernel{model.Given}
	case (a.ByHand() || a.Each || s.data.Grid > 0) && s.wantsSeason():
		s.kernels = []model.Kernel{s.smoothKernel(), model.Periodic}
	case a.ByHand() || a.Each:
		s.kernels = []model.Kernel{s.smoothKernel()}
	}
	return nil
}
