package viz

import (
	"slices"
	"time"

	"gradlab/internal/datasets/days"
)

const (
	day       = 24 * time.Hour
	dayLayout = "2 Jan 2006"
	// mostDateTicks is more than fit across any screen.
	mostDateTicks = 24
)

// dateStep is the distance between ticks: a length of time, or else a number of months.
type dateStep struct {
	length time.Duration
	months int
	layout string
}

// dateSteps go from the longest to the shortest.
var dateSteps = slices.Concat(
	monthSteps(12, "2006", 5000, 2000, 1000, 500, 200, 100, 50, 20, 10, 5, 2, 1),
	monthSteps(1, "Jan 2006", 6, 3, 2, 1),
	clockSteps(day, dayLayout, 14, 7, 4, 2, 1),
	clockSteps(time.Hour, "15:04", 12, 6, 3, 2, 1),
	clockSteps(time.Minute, "15:04", 30, 15, 10, 5, 2, 1),
	clockSteps(time.Second, "15:04:05", 30, 15, 10, 5, 2, 1),
	clockSteps(time.Millisecond, "15:04:05.000", 500, 200, 100, 50, 20, 10, 5, 2, 1),
)

func monthSteps(months int, layout string, multiples ...int) (steps []dateStep) {
	for _, multiple := range multiples {
		steps = append(steps, dateStep{months: multiple * months, layout: layout})
	}
	return steps
}

func clockSteps(unit time.Duration, layout string, multiples ...time.Duration) (steps []dateStep) {
	for _, multiple := range multiples {
		steps = append(steps, dateStep{length: multiple * unit, layout: layout})
	}
	return steps
}

// floor returns the last tick up to t. Weeks begin on Mondays, as Go's zero time does.
func (s dateStep) floor(t time.Time) time.Time {
	if s.months == 0 {
		return t.Truncate(s.length)
	}
	months := 12*t.Year() + int(t.Month()-time.January)
	return time.Date(0, time.January+time.Month(months-months%s.months), 1, 0, 0, 0, 0, time.UTC)
}

func (s dateStep) next(t time.Time) time.Time { return t.AddDate(0, s.months, 0).Add(s.length) }

func (s dateStep) showsTime() bool { return s.months == 0 && s.length < day }

// ticks stops once it has more than mostDateTicks. Among times of day, a midnight is labelled with its date.
func (s dateStep) ticks(from, to time.Time) (ticks []Tick) {
	for t := s.floor(from); !t.After(to) && len(ticks) <= mostDateTicks; t = s.next(t) {
		layout := s.layout
		if s.showsTime() && t.Equal(t.Truncate(day)) {
			layout = dayLayout
		}
		if !t.Before(from) {
			ticks = append(ticks, Tick{days.Of(t), t.Format(layout)})
		}
	}
	return ticks
}

// withDates makes an axis over days since 1970 show dates. One that leaves the calendar keeps its numbers.
func (a Axis) withDates() Axis {
	if !days.IsDate(a.Min) || !days.IsDate(a.Max) {
		return a
	}
	from, to := days.Time(a.Min), days.Time(a.Max)
	var finest dateStep
	for _, step := range dateSteps {
		ticks := step.ticks(from, to)
		if len(ticks) > mostDateTicks {
			break
		}
		if len(ticks) > 1 { // one alone gives no scale
			a.TickSets, finest = append(a.TickSets, ticks), step
		}
	}
	switch hasMidnight := !to.Truncate(day).Before(from); {
	case a.TickSets == nil:
	case !hasMidnight:
		a.Title += " (" + from.Format(dayLayout) + ", UTC)"
	case finest.showsTime():
		a.Title += " (UTC)"
	}
	return a
}

// fittingTicks returns the finest of an axis's TickSets that has from one to most ticks between low and high.
// If none has, it returns the start of the coarsest.
func (a Axis) fittingTicks(most int, low, high float64) []Tick {
	for _, all := range slices.Backward(a.TickSets) {
		ticks := slices.DeleteFunc(slices.Clone(all), func(t Tick) bool { return t.At < low || t.At > high })
		if len(ticks) > 0 && len(ticks) <= most {
			return ticks
		}
	}
	return a.TickSets[0][:min(most, len(a.TickSets[0]))]
}

// inWords writes an axis's range, as "3 to 8".
func (a Axis) inWords() string {
	if a.TickSets == nil {
		return number(a.Min) + " to " + number(a.Max)
	}
	from, to := days.Time(a.Min), days.Time(a.Max)
	layout := dayLayout
	switch length := a.Max - a.Min; {
	case length < 1.0/24:
		layout += " 15:04:05"
	case length < 10:
		layout += " 15:04"
	}
	return from.Format(layout) + " to " + to.Format(layout)
}
