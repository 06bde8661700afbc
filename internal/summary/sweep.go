package summary

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine"
)

// Measure picks one figure from a chain's ESS for every component.
type Measure struct {
	Name, Title string
	of          func(ess []float64) float64
}

// Measures lists the choices. The first is the paper's.
var Measures = []Measure{
	{"x₁", "ESS of x₁", func(ess []float64) float64 { return ess[0] }},
	{"median", "median ESS", func(ess []float64) float64 { return spreads([][]float64{ess})[0][1] }},
	{"minimum", "minimum ESS", slices.Min[[]float64]},
}

// SweepPoint is one sampler at one target, averaged over chains. Error is the standard error of ESS.
type SweepPoint struct {
	Target     float64       `json:"target"`
	Acceptance engine.Number `json:"acceptance"`
	ESS        engine.Number `json:"ess"`
	Error      engine.Number `json:"ess_error"`
	// Run is the index of the first run that the point comes from.
	Run int `json:"-"`
}

// SweepCurve is one sampler's points, by rising target.
type SweepCurve struct {
	Sampler string       `json:"sampler"`
	Label   string       `json:"label"`
	Points  []SweepPoint `json:"points"`
}

// Best is the point with the largest ESS.
func (c SweepCurve) Best() SweepPoint {
	return slices.MaxFunc(c.Points, func(a, b SweepPoint) int { return cmp.Compare(a.ESS, b.ESS) })
}

// Sweep gathers the samplers that have been ranked, pooling the runs that share a label and a target.
func Sweep(runs []*Run, measure Measure) (curves []SweepCurve) {
	type key struct {
		label  string
		target float64
	}
	type pool struct {
		run             int
		ess, acceptance []float64
	}
	pools := map[key]*pool{}
	for index, run := range runs {
		for _, s := range run.Samplers {
			if !slices.ContainsFunc(curves, func(c SweepCurve) bool { return c.Label == s.Label }) {
				curves = append(curves, SweepCurve{Sampler: s.Sampler.Name, Label: s.Label})
			}
			a, k := s.Analysis(), key{s.Label, s.Target}
			if a == nil || !a.Ranked() {
				continue
			}
			if pools[k] == nil {
				pools[k] = &pool{run: index}
			}
			for c, log := range s.Chains {
				acceptance, _ := log.rates(log.State())
				pools[k].ess, pools[k].acceptance = append(pools[k].ess, measure.of(a.ESS[c])), append(pools[k].acceptance, acceptance)
			}
		}
	}
	for i := range curves {
		c := &curves[i]
		for k, p := range pools {
			if mean, sd := stat.MeanStdDev(p.ess, nil); k.label == c.Label && !math.IsNaN(mean) {
				n := engine.Numbers([]float64{stat.Mean(p.acceptance, nil), mean, stat.StdErr(sd, float64(len(p.ess)))})
				c.Points = append(c.Points, SweepPoint{k.target, n[0], n[1], n[2], p.run})
			}
		}
		slices.SortFunc(c.Points, func(a, b SweepPoint) int { return cmp.Compare(a.Target, b.Target) })
	}
	return curves
}
