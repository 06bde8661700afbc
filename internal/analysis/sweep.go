package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Measure picks one figure from a chain's ESS for every component, or else is the score.
type Measure struct {
	Name, Title string
	of          func(ess []float64) float64
}

// Measures lists the choices. The first is the paper's.
var Measures = []Measure{
	{"x₁", "ESS of x₁", func(ess []float64) float64 { return ess[0] }},
	{"median", "median ESS", func(ess []float64) float64 { return spreads([][]float64{ess})[0][1] }},
	{"minimum", "minimum ESS", slices.Min[[]float64]},
	{Name: "score", Title: "score, in effective draws a second"},
}

// IsScore says whether the measure is the one that verdicts go by.
func (m Measure) IsScore() bool { return m.of == nil }

// SweepPoint is one sampler at one target, averaged over chains. ESS is the measure, and Error its standard error.
type SweepPoint struct {
	Target     float64 `json:"target"`
	Acceptance Number  `json:"acceptance"`
	ESS        Number  `json:"ess"`
	Error      Number  `json:"ess_error"`
	Reliable   bool    `json:"reliable"`
	// Low and High are the ends of its bar: one Error each way, or the score's 95% interval.
	Low, High Number `json:"-"`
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
func Sweep(runs []*Analysis, measure Measure) (curves []SweepCurve) {
	type key struct {
		label  string
		target float64
	}
	type pool struct {
		run             int
		ess, acceptance []float64
		standings       []Standing
	}
	pools := map[key]*pool{}
	for index, run := range runs {
		for _, s := range run.Samplers {
			if !slices.ContainsFunc(curves, func(c SweepCurve) bool { return c.Label == s.Label }) {
				curves = append(curves, SweepCurve{Sampler: s.Sampler.Name, Label: s.Label})
			}
			a, k := s.Final(), key{s.Label, s.Target}
			if a == nil || !a.Ranked() {
				continue
			}
			if pools[k] == nil {
				pools[k] = &pool{run: index}
			}
			p := pools[k]
			p.standings = append(p.standings, s.Standing())
			for c, log := range s.Chains {
				acceptance, _ := s.rates(log, log.State())
				p.acceptance = append(p.acceptance, acceptance)
				if !measure.IsScore() {
					p.ess = append(p.ess, measure.of(a.ESS[c]))
				}
			}
		}
	}
	for k, p := range pools {
		point := SweepPoint{Target: k.target, Acceptance: Number(stat.Mean(p.acceptance, nil)), Run: p.run}
		point.Reliable = !slices.ContainsFunc(p.standings, func(s Standing) bool { return !s.Reliable })
		if measure.IsScore() {
			score := p.standings[0].Score
			point.ESS, point.Error, point.Low, point.High = score.Value, Undefined(), score.Low, score.High
		} else {
			mean, sd := stat.MeanStdDev(p.ess, nil)
			point.ESS, point.Error = Number(mean), Number(stat.StdErr(sd, float64(len(p.ess))))
			point.Low, point.High = point.ESS-point.Error, point.ESS+point.Error
		}
		if point.ESS.Defined() {
			c := &curves[slices.IndexFunc(curves, func(c SweepCurve) bool { return c.Label == k.label })]
			c.Points = append(c.Points, point)
		}
	}
	for _, c := range curves {
		slices.SortFunc(c.Points, func(a, b SweepPoint) int { return cmp.Compare(a.Target, b.Target) })
	}
	return curves
}

// TargetsVerdict races one sampler of a sweep against itself at each target.
func TargetsVerdict(runs []*Analysis, label string) string {
	var standings []Standing
	var alike []string
	for _, run := range runs {
		if s := run.Find(label); s != nil {
			if a := s.Final(); a == nil || !a.Over() {
				return "The verdict comes when its runs have ended."
			}
			standing := s.Standing()
			standing.Label = fmt.Sprintf("%.0f%%", 100*s.Target)
			standings = append(standings, standing)
			if s.atLargestDelta() {
				alike = append(alike, standing.Label)
			}
		}
	}
	switch {
	case len(alike) == len(standings):
		return "Every target takes δ to the largest that it allows, so the target makes no difference here."
	case len(alike) > 1:
		return fmt.Sprintf("%s all take δ to the largest that it allows, so they differ only by chance. %s", And(alike), Judge(standings, Seconds).Verdict)
	}
	return Judge(standings, Seconds).Verdict
}
