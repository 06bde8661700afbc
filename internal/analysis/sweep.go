package analysis

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/judge"
	"gradlab/internal/num"
	"gradlab/internal/plan"
)

// Measure picks one figure from a chain's ESS for every component, or else is the score.
type Measure struct {
	Name, Title string
	of          func(ess []float64) float64
}

// Measures lists the choices. The first is the paper's.
var Measures = []Measure{
	{"x₁", "ESS of x₁", func(ess []float64) float64 { return ess[0] }},
	{"median", "median ESS", judge.Median},
	{"minimum", "minimum ESS", slices.Min[[]float64]},
	{Name: "score", Title: "score, in effective draws a second"},
}

// IsScore says whether the measure is the one that verdicts go by.
func (m Measure) IsScore() bool { return m.of == nil }

// SweepPoint is one sampler at one setting, averaged over chains. ESS is the measure, and Error its standard error.
type SweepPoint struct {
	Target     float64   `json:"target"`
	Acceptance num.Float `json:"acceptance"`
	ESS        num.Float `json:"ess"`
	Error      num.Float `json:"ess_error"`
	Reliable   bool      `json:"reliable"`
	// Low and High are the ends of its bar: one Error each way, or the score's 95% interval.
	Low, High num.Float `json:"-"`
	// At is the setting that is swept.
	At float64 `json:"-"`
	// Run is the index of the first run that the point comes from.
	Run int `json:"-"`
	// Draws is each chain's. Apart says that this length keeps it from being compared.
	Draws int  `json:"-"`
	Apart bool `json:"-"`
}

// SweepCurve is one sampler's points, by rising setting.
type SweepCurve struct {
	Sampler string       `json:"sampler"`
	Label   string       `json:"label"`
	Points  []SweepPoint `json:"points"`
}

// Compared lists the points that can be set against each other.
func (c SweepCurve) Compared() []SweepPoint {
	return slices.DeleteFunc(slices.Clone(c.Points), func(p SweepPoint) bool { return p.Apart })
}

// Best is the compared point with the largest ESS, or if there is none, the largest of all.
func (c SweepCurve) Best() SweepPoint {
	points := c.Compared()
	if len(points) == 0 {
		points = c.Points
	}
	return slices.MaxFunc(points, func(a, b SweepPoint) int { return cmp.Compare(a.ESS, b.ESS) })
}

// SweptIn returns the setting that some runs go through.
func SweptIn(runs []*Analysis) plan.Sweep {
	var plans []*plan.Plan
	for _, run := range runs {
		plans = append(plans, run.Plan)
	}
	return plan.SweepOf(plans)
}

// Sweep gathers the samplers that have been ranked, pooling the runs that share a label, a setting and a length.
func Sweep(runs []*Analysis, measure Measure) (curves []SweepCurve) {
	type key struct {
		label string
		at    float64
		length
	}
	type pool struct {
		target          float64
		run             int
		apart           bool
		ess, acceptance []float64
		standings       []judge.Standing
	}
	over, pools := SweptIn(runs), map[key]*pool{}
	for index, run := range runs {
		for _, s := range run.Samplers {
			if !slices.ContainsFunc(curves, func(c SweepCurve) bool { return c.Label == s.Label }) {
				curves = append(curves, SweepCurve{Sampler: s.Sampler.Name, Label: s.Label})
			}
			a, k := s.Final(), key{s.Label, over.At(run.Plan), s.length()}
			if a == nil || !a.Ranked() || k.draws == 0 || s.Failure() != "" {
				continue
			}
			if pools[k] == nil {
				pools[k] = &pool{target: s.Target, run: index, apart: s.isApart(runs)}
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
		point := SweepPoint{Target: p.target, At: k.at, Acceptance: num.Float(stat.Mean(p.acceptance, nil)), Run: p.run}
		point.Draws, point.Apart = k.draws, p.apart
		point.Reliable = !slices.ContainsFunc(p.standings, func(s judge.Standing) bool { return !s.Reliable })
		if measure.IsScore() {
			score := p.standings[0].Score
			point.ESS, point.Error, point.Low, point.High = score.Value, num.Undefined(), score.Low, score.High
		} else {
			mean, sd := stat.MeanStdDev(p.ess, nil)
			point.ESS, point.Error = num.Float(mean), num.Float(stat.StdErr(sd, float64(len(p.ess))))
			point.Low, point.High = point.ESS-point.Error, point.ESS+point.Error
		}
		if point.ESS.Defined() {
			c := &curves[slices.IndexFunc(curves, func(c SweepCurve) bool { return c.Label == k.label })]
			c.Points = append(c.Points, point)
		}
	}
	for _, c := range curves {
		slices.SortFunc(c.Points, func(a, b SweepPoint) int { return cmp.Or(cmp.Compare(a.At, b.At), a.Run-b.Run) })
	}
	return curves
}

// SettingInWords writes a value of a swept setting.
func SettingInWords(over plan.Sweep, value float64) string {
	if over.Name == plan.Sweeps[0].Name {
		return num.Percent(num.Float(value))
	}
	return strconv.FormatFloat(value, 'g', 4, 64)
}
