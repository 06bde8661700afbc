package reference

import (
	"math"
	"slices"
	"sync"

	"gradlab/internal/engine"
	"gradlab/internal/linalg"
	"gradlab/internal/record"
)

// checkedComponents is how many components of x are held against the truth.
const checkedComponents = 64

// FirstMark is the fewest draws whose error is given.
const FirstMark = 4

// moments are the mean and variance of each checked component over some draws.
type moments struct {
	draws          int
	mean, variance []float64
}

func momentsOf(m engine.Moments) moments { return moments{m.Count, m.Means(), m.Variances()} }

// runningMoments follows a chain's draws, and keeps their moments at ever longer intervals.
type runningMoments struct {
	sums  engine.Moments
	marks []moments
}

// upTo returns the marks among a chain's first draws, and the moments of them all. It reads each draw only once.
func (r *runningMoments) upTo(log *record.Log, components []int, draws int) ([]moments, error) {
	const longestRead = 2048
	all := linalg.Indices(len(components))
	for r.sums.Count < draws {
		block := linalg.NewDense(len(components), min(longestRead, draws-r.sums.Count))
		if err := log.ReadKept(block, components, r.sums.Count); err != nil {
			return nil, err
		}
		block = block.Transposed()
		for k := range block.Rows {
			r.sums.Add(block.Row(k), all)
			if r.sums.Count == FirstMark || (r.marks != nil && 4*r.sums.Count >= 5*r.marks[len(r.marks)-1].draws) {
				r.marks = append(r.marks, momentsOf(r.sums))
			}
		}
	}
	if r.marks == nil || r.marks[len(r.marks)-1].draws == r.sums.Count {
		return r.marks, nil
	}
	return append(slices.Clip(r.marks), momentsOf(r.sums)), nil
}

// ErrorPoint is how far off one chain's estimates are after some draws: the root mean square over the chains and
// the checked components, in posterior standard deviations.
type ErrorPoint struct {
	Draws int
	// Seconds is a chain's computing time for those draws, and BurnInSeconds that before them.
	Seconds, BurnInSeconds float64
	Mean, SD               float64
}

// Accuracy follows one sampler's chains. Any number of goroutines may use it.
type Accuracy struct {
	mu sync.Mutex
	// running has an element for each chain.
	running []runningMoments
}

// Errors holds the sampler's estimates against the truth as its draws add up.
func (a *Accuracy) Errors(s *record.ChainSet, truth Truth) (points []ErrorPoint, err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.running == nil {
		a.running = make([]runningMoments, len(s.Chains))
	}
	kept, chains := s.Kept(), float64(len(s.Chains))
	for c, log := range s.Chains {
		marks, err := a.running[c].upTo(log, linalg.Spread(s.Model.N(), checkedComponents), kept)
		if err != nil {
			return nil, err
		}
		if points == nil {
			points = make([]ErrorPoint, len(marks))
		}
		state := log.State()
		perDraw := (state.Seconds - state.BurnInSeconds) / float64(state.Iteration-s.BurnIn)
		for k, mark := range marks {
			p := &points[k]
			p.Draws = mark.draws
			p.Seconds += perDraw * float64(mark.draws) / chains
			p.BurnInSeconds += state.BurnInSeconds / chains
			for i, sd := range truth.SD {
				offMean, offSD := (mark.mean[i]-truth.Mean[i])/sd, math.Sqrt(mark.variance[i])/sd-1
				p.Mean += offMean * offMean
				p.SD += offSD * offSD
			}
		}
	}
	for k := range points {
		count := chains * float64(len(truth.SD))
		points[k].Mean, points[k].SD = math.Sqrt(points[k].Mean/count), math.Sqrt(points[k].SD/count)
	}
	return points, nil
}
