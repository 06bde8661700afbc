package viz

import (
	"fmt"
	"math"
	"strings"

	"gradlab/internal/num"
)

// RoundTicks finds from one to most round numbers on a linear axis, leaving a share of it clear at each end.
// An axis of dates gets round dates.
func RoundTicks(a Axis, most int, margin float64) []Tick {
	low, high := a.Min+margin*(a.Max-a.Min), a.Max-margin*(a.Max-a.Min)
	if a.TickSets != nil {
		return a.fittingTicks(most, low, high)
	}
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
		label = num.Count(int(math.Round(at)))
	}
	return strings.Replace(label, "-", "−", 1)
}

// LogTicks finds at most about room round numbers on a logarithmic axis.
func LogTicks(a Axis, room int) (ticks []Tick) {
	low, high := math.Log10(a.Min), math.Log10(a.Max)
	if high-low < 0.7 {
		return RoundTicks(a, room, 0)
	}
	factors := []float64{1}
	switch perDecade := float64(room) / (high - low); {
	case perDecade >= 3:
		factors = []float64{1, 2, 5}
	case perDecade >= 2:
		factors = []float64{1, 3}
	}
	raise := strings.NewReplacer(strings.Split("-,⁻,0,⁰,1,¹,2,²,3,³,4,⁴,5,⁵,6,⁶,7,⁷,8,⁸,9,⁹", ",")...)
	step := math.Ceil((high - low) / float64(room))
	for power := math.Floor(low/step) * step; power <= high; power += step {
		for _, factor := range factors {
			tick := Tick{At: factor * math.Pow(10, power)}
			tick.Label = tickLabel(tick.At, power)
			if len(factors) == 1 && (low < -4 || high > 6) {
				tick.Label = "10" + raise.Replace(fmt.Sprint(int(power)))
			}
			if tick.At >= a.Min && tick.At <= a.Max {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
