package choice

import (
	"cmp"
	"math"
	"math/cmplx"
	"regexp"
	"slices"

	"gradlab/internal/engine/model"
)

// season is a period worth trying along an input, in the kernel's units. cycles counts those that it was picked from.
type season struct {
	along                 int
	period, cycles, power float64
}

// fewestCycles must lie within the data before a repeat is called a season.
const fewestCycles = 2.5

var timeName = regexp.MustCompile(`(?i)(^|[^a-z])(t|time|times|timestamp|date|second|minute|hour|day|doy|week|month|quarter|year)s?($|[^a-z])`)

// seasonalInputs lists those that may have a season: one that is asked for, or dates and times, or any of very few
// numbers. It has the data set's TimeInput at least.
func (s *search) seasonalInputs() (inputs []int) {
	const mostTried, veryFew = 3, 2
	d := s.data
	if along := slices.Index(d.InputNames, s.asked.Along); along >= 0 {
		return []int{along}
	}
	numbers := slices.DeleteFunc(d.NumberInputs(), func(input int) bool { return s.inputs.scales[input] >= model.Idle })
	inputs = slices.DeleteFunc(slices.Clone(numbers), func(input int) bool { return !d.DatedInput(input) && !timeName.MatchString(d.InputNames[input]) })
	inputs = slices.Clip(inputs)
	if len(inputs) == 0 && (len(numbers) <= veryFew || s.wantsSeason()) {
		inputs = slices.DeleteFunc(numbers, func(input int) bool { return !s.wantsSeason() && slices.Contains(s.inputs.place, input) })
	}
	if len(inputs) == 0 {
		return []int{d.TimeInput()}
	}
	return inputs[:min(len(inputs), mostTried)]
}

func (s *search) wantsSeason() bool {
	return s.asked.Period != 0 || s.asked.Along != "" || slices.ContainsFunc(s.kernels, model.Periodic.Is)
}

func (t *trainer) spanOf(input int) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for i := range t.points.Rows {
		low, high = min(low, t.points.Row(i)[input]), max(high, t.points.Row(i)[input])
	}
	return cmp.Or(high-low, 1)
}

// slowTrend is a straight line plus a slow curve, which leave a season in their residuals.
func (t *trainer) slowTrend(family model.Family, linear candidate) candidate {
	return t.start(family, model.SquaredExponential).plus(linear)
}

// seasons returns the few strongest peaks in the periodogram of a slow trend's residuals.
func (t *trainer) seasons(family model.Family) (found []season) {
	const mostTried = 3
	inputs, wanted := t.seasonalInputs(), t.wantsSeason()
	if t.kernels != nil && !slices.ContainsFunc(t.kernels, model.Periodic.Is) {
		return nil
	}
	if t.asked.Period != 0 {
		for _, input := range inputs {
			found = append(found, season{along: input, period: t.asked.Period / t.data.Spread[input]})
		}
		return found
	}
	d, first := t.data, inputs[0]
	likely := d.DatedInput(first) || timeName.MatchString(d.InputNames[first]) || (len(d.NumberInputs()) <= 2 && !slices.Contains(t.inputs.place, first))
	if !wanted && (!likely || d.Grid > 0 || d.SourceOf(first).Levels != nil) {
		return nil
	}
	trend := t.evaluate(t.start(family, model.SquaredExponential, model.Linear))
	if trend.Failed() {
		return nil
	}
	for _, input := range inputs {
		found = append(found, t.peaks(input, trend.Weights[:t.points.Rows])...)
	}
	slices.SortStableFunc(found, func(a, b season) int { return cmp.Compare(b.power, a.power) })
	if len(found) == 0 && wanted { // too few rows for a peak
		return []season{{along: first, period: t.spanOf(first) / fewestCycles}}
	} else if len(found) == 0 {
		return nil
	}
	strongest := found[0]
	found = slices.DeleteFunc(found, func(s season) bool {
		byChance := s.power < math.Log(1+s.cycles)+2.5
		return s != strongest && (byChance || s.power < strongest.power/3) || (byChance && !wanted)
	})
	return found[:min(len(found), mostTried)]
}

// peaks lists the periodogram's along one input. Power is 1 on average for noise.
func (t *trainer) peaks(input int, residuals []float64) (peaks []season) {
	const stepsInACycle, mostCycles = 6, 4000
	span := t.spanOf(input)
	cycles := min(span/(2*t.usualGap(input)), mostCycles)
	// Rows at the same value may share a disturbance, so they count as one.
	var values []float64
	sums := map[float64]float64{}
	for i, residual := range residuals {
		value := t.points.Row(i)[input]
		if _, seen := sums[value]; !seen {
			values = append(values, value)
		}
		sums[value] += residual
	}
	var waves, turns []complex128
	squares := 0.0
	for _, value := range values {
		angle := 2 * math.Pi * value / span
		waves, turns = append(waves, cmplx.Rect(sums[value], angle*(fewestCycles-0.5))), append(turns, cmplx.Rect(1, angle/stepsInACycle))
		squares += sums[value] * sums[value]
	}
	var powers []float64
	for step := 0; float64(step) <= (cycles-fewestCycles+1)*stepsInACycle && squares > 0; step++ {
		t.budget.Yield.Every(256, step)
		var sum complex128
		for i := range waves {
			sum, waves[i] = sum+waves[i], waves[i]*turns[i]
		}
		powers = append(powers, (real(sum)*real(sum)+imag(sum)*imag(sum))/squares)
	}
	for step := 1; step < len(powers)-1; step++ {
		before, power, after := powers[step-1], powers[step], powers[step+1]
		if power > before && power >= after {
			top := float64(step) + (after-before)/(2*(2*power-before-after)) // of the parabola through the three
			if frequency := fewestCycles - 0.5 + top/stepsInACycle; frequency >= fewestCycles {
				peaks = append(peaks, season{input, span / frequency, cycles, power})
			}
		}
	}
	return peaks
}

// usualGap is the median between an input's neighbouring values, in the whole table.
func (t *trainer) usualGap(input int) float64 {
	values := t.data.ScaledColumn(input)
	slices.Sort(values)
	values = slices.Compact(values)
	if len(values) < 2 {
		return math.Inf(1)
	}
	for i := range values[1:] {
		values[i] = values[i+1] - values[i]
	}
	gaps := values[:len(values)-1]
	slices.Sort(gaps)
	return gaps[len(gaps)/2]
}

// inSeason sets a candidate's periodic term, and adds one if it has none.
func (t *trainer) inSeason(c candidate, s season) candidate {
	if c.Covariance.Index(model.Periodic.Is) < 0 {
		c = c.plus(t.start(c.Family, model.Periodic))
	}
	c = c.changedTerm(c.Covariance.Index(model.Periodic.Is), func(term *model.Term) { term.Period, term.Along = s.period, s.along })
	c.cycles = s.cycles
	return c
}

// withRoundPeriod takes a week, a year or a whole number for the period, where the evidence hardly minds.
func (t *trainer) withRoundPeriod(c candidate) candidate {
	const hardly = 2.5
	term := c.Covariance.Index(model.Periodic.Is)
	if term < 0 || t.asked.Period != 0 {
		return c
	}
	periodic := c.Covariance.Terms[term]
	spread := t.data.Spread[periodic.Along]
	period := periodic.Period * spread
	round := []float64{math.Round(period)}
	if t.data.DatedInput(periodic.Along) {
		round = []float64{365.25, 365.25 / 12, 7, 1, math.Round(period)}
	}
	for _, days := range round {
		if math.Abs(days-period) > 0.05*period {
			continue
		}
		held := t.evaluate(c.changedTerm(term, func(c *model.Term) { c.Period = days / spread }))
		held.roundPeriod = true
		if held.LogZ > c.LogZ-hardly {
			return t.fit(held)
		}
	}
	return c
}
