package viz

import (
	"math"
	"regexp"
	"strings"
	"testing"
	"time"

	"gradlab/internal/datasets/days"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func tickLabels(ticks []Tick) string {
	var labels []string
	for _, tick := range ticks {
		labels = append(labels, tick.Label)
	}
	return strings.Join(labels, ", ")
}

func TestDateTicksSuitTheSpan(t *testing.T) {
	read := func(text string) float64 { return days.Of(testkit.Must(time.Parse(time.DateTime, text))(t)) }
	for _, c := range []struct{ from, to, title, ticks string }{
		{"1650-03-01 00:00:00", "2024-01-01 00:00:00", "t", "1700, 1800, 1900, 2000"},
		{"1967-06-01 00:00:00", "1971-02-01 00:00:00", "t", "1968, 1969, 1970, 1971"},
		{"2023-09-15 00:00:00", "2024-08-01 00:00:00", "t", "Oct 2023, Jan 2024, Apr 2024, Jul 2024"},
		{"2024-02-14 00:00:00", "2024-03-12 00:00:00", "t", "19 Feb 2024, 26 Feb 2024, 4 Mar 2024, 11 Mar 2024"},
		{"2024-02-28 15:00:00", "2024-02-29 13:00:00", "t (UTC)", "18:00, 29 Feb 2024, 06:00, 12:00"},
		{"1969-07-20 20:05:00", "1969-07-20 20:44:00", "t (20 Jul 1969, UTC)", "20:10, 20:20, 20:30, 20:40"},
		{"2024-01-31 09:59:58", "2024-01-31 10:00:01", "t (31 Jan 2024, UTC)", "09:59:58, 09:59:59, 10:00:00, 10:00:01"},
	} {
		axis := Axis{Title: "t", Min: read(c.from), Max: read(c.to)}.withDates()
		if got := tickLabels(RoundTicks(axis, 4, 0)); got != c.ticks || axis.Title != c.title {
			t.Errorf("%s to %s: %q has the ticks %s", c.from, c.to, axis.Title, got)
		}
	}
	if ticks := RoundTicks(Axis{Min: -1, Max: 366}.withDates(), 2, 0); ticks[0] != (Tick{0, "1970"}) || ticks[1] != (Tick{365, "1971"}) {
		t.Errorf("1970 has the ticks %v", ticks)
	}
}

func TestEverySpanOfDatesHasAFewDistinctTicksOnIt(t *testing.T) {
	for length := 1e-6; length < 2e6; length *= 1.07 {
		axis := Axis{Min: 19753.37 - length/4, Max: 19753.37 + length}.withDates()
		ticks := RoundTicks(axis, 5, 0)
		if axis.TickSets == nil || len(ticks) < 2 || len(ticks) > 5 || ticks[0].Label == ticks[1].Label ||
			ticks[0].At < axis.Min-1e-8 || ticks[len(ticks)-1].At > axis.Max+1e-8 {
			t.Fatalf("%g days have the ticks %v", length, ticks)
		}
	}
	for _, end := range []float64{1e7, 1e300, math.NaN()} {
		if (Axis{Max: end}).withDates().TickSets != nil {
			t.Errorf("day %g is taken for a date", end)
		}
	}
}

func TestEveryKindOfFitShowsDatesAsDates(t *testing.T) {
	fit := func(header string, rows ...string) Figure {
		run := fixture.FinishedOn(t, header+"\n"+strings.Join(rows, "\n"))
		return fitPlot.Build(NewBoard(run, nil), fitPlot.ViewOf(run.Plan, nil))
	}
	has := func(a Axis, label string) bool { return strings.Contains(tickLabels(RoundTicks(a, 7, 0)), label) }

	curve := fit("sown,ripe", "2001-04-01,2011-08-01", "2002-04-01,2012-08-01", "2003-04-01,2013-08-01", "2005-04-01,2015-08-01")
	if !has(curve.X, "2004") || !has(curve.Y, "2014") || !regexp.MustCompile(`from \d+ \w+ 201\d to \d+ \w+ 201\d`).MatchString(curve.Alt) {
		t.Errorf("a curve has the axes %v and %v, and is described as %q", curve.X, curve.Y, curve.Alt)
	}
	surface := fit("rain,sown,ripe", "1,2001-04-01,2011-08-01", "5,2002-04-01,2012-08-01", "2,2003-04-01,2013-08-01", "4,2005-04-01,2015-08-01")
	if bar := tickLabels(surface.Marks[0].Bar); surface.X.TickSets != nil || !has(surface.Y, "2004") || !strings.Contains(bar, "2014") {
		t.Errorf("a map has the axes %v and %v, and the bar %s", surface.X, surface.Y, bar)
	}
	scatter := fit("a,b,c,ripe", "1,2,3,2011-08-01", "5,1,2,2012-08-01", "2,7,1,2013-08-01", "4,4,9,2015-08-01")
	if !has(scatter.X, "2014") || !has(scatter.Y, "2014") {
		t.Errorf("observed against fitted has the axes %v and %v", scatter.X, scatter.Y)
	}
}

func TestTheLatentValuesOfDatesAreDates(t *testing.T) {
	run := fixture.FinishedOn(t, "x,ripe\n1,2011-08-01\n2,2014-08-01\n3,2012-08-01\n4,2015-08-01")
	build := func(p Plot) Figure { return p.Build(NewBoard(run, nil), p.ViewOf(run.Plan, nil)) }
	year := regexp.MustCompile(`\b201\d\b`)
	trace, marginal := tickLabels(build(componentPlot).Y.Ticks), tickLabels(RoundTicks(build(marginalPlot).X, 5, 0))
	if !year.MatchString(trace) || !year.MatchString(marginal) {
		t.Errorf("a trace has the ticks %s, and a marginal %s", trace, marginal)
	}
}
