package record

import (
	"math"
	"slices"

	"gradlab/internal/datasets"
	"gradlab/internal/plan"
)

// Planned is the draws that each chain is to have. It starts as the entry's, and changes when the run is taken on.
func (s *ChainSet) Planned() int { return int(s.planned.Load()) }

// Iterations is the length that each chain is to have. Once one has failed, the others go only as far as it did, so
// that the draws do not depend on which was ahead.
func (s *ChainSet) Iterations() int {
	if failed := s.failed.Load(); failed != nil {
		return failed.Iteration
	}
	return s.BurnIn + s.Planned()
}

// SetPlanned changes the draws that each chain is to have. The chains must be standing still.
func (s *ChainSet) SetPlanned(draws int) {
	s.planned.Store(int64(draws))
	s.gaveUp.Store(nil)
	for _, log := range s.Chains {
		log.kept.SetCapacity(draws)
		log.traceStore.SetCapacity(s.BurnIn + draws)
	}
	s.record.Touch()
}

// Lengths returns each sampler's planned draws.
func (r *Record) Lengths() (draws []int) {
	for _, s := range r.ChainSets {
		draws = append(draws, s.Planned())
	}
	return draws
}

// CurrentPlan is the plan with the draws that its samplers are now to have.
func (r *Record) CurrentPlan() *plan.Plan {
	p := r.WithDraws(r.Lengths())
	if r.extended.Load() {
		p.Spec = p.Spec.AsLongAsItIs()
	}
	return p
}

// CurrentSpec is CurrentPlan's.
func (r *Record) CurrentSpec() plan.Spec { return r.CurrentPlan().Spec }

// Used is what the run is planned to use, or once it has ended, what it did use.
func (r *Record) Used(ended bool) plan.Used {
	spec := r.CurrentSpec()
	if ended {
		var done []int
		for _, s := range r.ChainSets {
			done = append(done, s.counted().Done())
		}
		spec = spec.CutTo(done)
	}
	return plan.Used{Spec: spec, Data: r.Data}
}

// Repeat is the shortest spec that gives the run's planned draws: the one that was given, with the lengths that it came to.
func (r *Record) Repeat() plan.Spec { return r.repeat(r.Lengths()) }

// RepeatAsMade is Repeat with the draws that each sampler has. A spec cannot ask for none, so a sampler that has none keeps its plan.
// So does one that failed, which then fails again, and an outside entry.
func (r *Record) RepeatAsMade() plan.Spec {
	var lengths []int
	for _, s := range r.ChainSets {
		length := s.Kept()
		if length == 0 || s.Failure() != "" || s.IsOutside() {
			length = s.Planned()
		}
		lengths = append(lengths, length)
	}
	return r.repeat(lengths)
}

func (r *Record) repeat(lengths []int) plan.Spec {
	spec := r.Given.AsLongAsItIs()
	if spec.Grid != nil && r.Data.Chosen {
		// A server fits before it merges cells, and the command line after, so nothing is left to be fitted.
		spec = r.Spec.AsLongAsItIs()
	}
	if datasets.IsOwn(r.Data.Name) {
		spec = spec.Within(r.Data.Asked)
	}
	mightGoOn := datasets.IsOwn(r.Data.Name) && spec.Draws == nil
	if slices.Equal(lengths, spec.Lengths()) && !mightGoOn {
		return spec
	}
	spec.Draws, spec.Samplers = new(slices.Min(lengths)), slices.Clone(spec.Samplers)
	for i, draws := range lengths {
		spec.Samplers[i].Draws = nil
		if draws != *spec.Draws {
			spec.Samplers[i].Draws = &draws
		}
	}
	return spec
}

// Extension returns the plan that takes the run on to this many draws a chain. Samplers that have as many stay as
// they are, and so do outside entries. Its errors name the field draws.
func (r *Record) Extension(draws int) (*plan.Plan, error) {
	if draws < 1 || draws > plan.MaxIterations {
		return nil, plan.Mistake("draws", "takes a whole number from 1 to %d, not %d", plan.MaxIterations, draws)
	}
	var lengths, made []int
	for _, s := range r.ChainSets {
		switch {
		case s.IsOutside():
			lengths = append(lengths, s.Planned())
		case s.Failure() != "":
			lengths = append(lengths, max(draws, s.Planned()))
		default:
			lengths, made = append(lengths, max(draws, s.Kept())), append(made, s.Kept())
		}
	}
	if len(r.Spec.Ours()) == 0 {
		return nil, plan.Mistake("draws", "this run has outside entries alone, and gradlab cannot make their draws; start a run that declares more")
	}
	if made == nil {
		return nil, plan.Mistake("draws", "every sampler has stopped with an error, so none can make more")
	}
	if fewest := slices.Min(made); draws <= fewest {
		return nil, plan.Mistake("draws", "every sampler has %d or more already; give the new total, not the number to add", fewest)
	}
	p := r.WithDraws(lengths)
	p.Spec = p.Spec.AsLongAsItIs()
	return p, nil
}

// Extend adopts the lengths of an Extension. The run no longer decides its own length.
func (r *Record) Extend(p *plan.Plan) {
	r.extended.Store(true)
	for i, s := range r.ChainSets {
		s.SetPlanned(p.Entries[i].Draws)
	}
}

// ExtendedTo says whether the run's last extension asked for this many draws.
func (r *Record) ExtendedTo(draws int) bool {
	fewest := math.MaxInt
	for _, s := range r.ChainSets {
		if !s.IsOutside() {
			fewest = min(fewest, s.Planned())
		}
	}
	return r.extended.Load() && fewest == draws
}

// GoesOn says whether the run decides its own length, by until_ess, max_seconds and max_draws.
func (r *Record) GoesOn() bool { return r.Spec.GoesOn() && !r.extended.Load() }

// GiveUp records why the sampler ends short of the run's goal.
func (s *ChainSet) GiveUp(why error) {
	s.gaveUp.Store(new("stopped short of its goal: " + why.Error()))
	s.record.Touch()
}

// GaveUp returns that note, if there is one.
func (s *ChainSet) GaveUp() string {
	if why := s.gaveUp.Load(); why != nil {
		return *why
	}
	return ""
}
