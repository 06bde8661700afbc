package exactness

import (
	"cmp"
	"math"
	"slices"
)

// bound is the z that shows a sampler wrong. It is Bonferroni's for one false alarm in 400, over every finding.
const bound = 4.4

// finding is the drift of one quantity at one δ.
type finding struct {
	*trial
	size, quantity int
	z              float64
}

// findingsOf has those of each problem, and those of both together. One of both goes to the problem that shows it better.
func findingsOf(trials []*trial) (findings []finding) {
	for size := range stepSizes {
		for q := range quantities {
			var each []finding
			for _, t := range trials {
				if size < len(t.samples) {
					each = append(each, finding{t, size, q, t.samples[size].drifts[q].z()})
				}
			}
			if findings = append(findings, each...); len(each) == 2 {
				both := strongest(each)
				both.z = (each[0].z + each[1].z) / math.Sqrt2
				findings = append(findings, both)
			}
		}
	}
	return findings
}

func strongest(findings []finding) finding {
	return slices.MaxFunc(findings, func(a, b finding) int { return cmp.Compare(math.Abs(a.z), math.Abs(b.z)) })
}

func (f finding) isFault() bool { return math.Abs(f.z) > bound }

// clearest is the finding to speak of. Among faults that are nearly the strongest, it prefers those at the sampler's
// own δ, and then those of the plainer quantities. With no fault it is the first, which is of the log density.
func clearest(findings []finding) finding {
	best := strongest(findings)
	if !best.isFault() {
		return findings[0]
	}
	enough := max(bound, 0.7*math.Abs(best.z))
	for _, isUnwanted := range []func(finding) bool{
		func(f finding) bool { return math.Abs(f.z) <= enough },
		func(f finding) bool { return f.size != ownStep },
		func(f finding) bool { return f.quantity > priorDistance },
	} {
		if wanted := slices.DeleteFunc(slices.Clone(findings), isUnwanted); len(wanted) > 0 {
			findings = wanted
		}
	}
	return strongest(findings)
}
