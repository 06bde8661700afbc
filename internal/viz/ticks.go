package viz

import (
	"fmt"
	"math"
	"strings"

	"gradlab/internal/summary"
)

// RoundTicks finds from one to most round numbers on a linear axis, leaving a share of it clear at each end.
func RoundTicks(a Axis, most int, margin float64) []Tick {
	low, high := a.Min+margin*(a.Max-a.Min), a.Max-margin*(a.Max-a.Min)
	if drawable := high > low && !math.IsInf(high-low, 0); !drawable {
		return nil
	}
	for power := math.Floor(math.Log10((high - low) / float64(most+1))); ; power++ {
		for _, factor := range []float64{1, 2, 5} {
			step := factor * math.Pow(10, power)
			first, last := math.Ceil(low/step), math.Floor(high/step)
			if tooMany := last-first >= float64(most); tooMany {
				continue
			}
			if last < first { // the step before had too many, and this has none
				step, first = step/factor/2, math.Round((low+high)*factor/step)
				last, power = first, power-1
			}
			var ticks []Tick
			for k := range int(last-first) + 1 {
				at := (first+float64(k))*step + 0
				ticks = append(ticks, Tick{at, tickLabel(at, power)})
			}
			return ticks
		}
	}
}

// tickLabel writes a multiple of 10 to the given power.
func tickLabel(at, power float64) string {
	label := fmt.Sprintf("%.*f", int(max(0, -power)), at)
	if size := math.Abs(at); power < -5 && size < 1e-3 || size >= 1e9 {
		label = fmt.Sprintf("%.6g", at)
	} else if power >= 0 {
		label = summary.Count(int(math.Round(at)))
	}
	return strings.Replace(label, "-", "−", 1)
}
