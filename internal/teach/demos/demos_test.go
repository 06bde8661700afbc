package demos

import (
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"regexp"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/engine/sampler"
	"gradlab/internal/judge"
)

var rawValue = regexp.MustCompile(`NaN|Inf\b|%!`)

func TestEveryDemoDrawsAtBothEndsOfEachControlAndEachControlMatters(t *testing.T) {
	for _, d := range All {
		shown := func(query url.Values) string {
			p, text := d.Show(query), ""
			if len(p.Figures) != len(d.Panels) {
				t.Fatalf("%s has %d figures for %d panels", d.Name, len(p.Figures), len(d.Panels))
			}
			for _, f := range p.Figures {
				if !json.Valid(f.JSON()) || f.Marks == nil || f.Alt == "" || rawValue.MatchString(fmt.Sprint(f.Note, f.X, f.Y, p.Working)) {
					t.Errorf("%s at %v: %s %v", d.Name, query, f.Note, p.Working)
				}
				text += string(f.JSON())
			}
			return text
		}
		standard := shown(nil)
		for _, c := range d.Controls {
			low, high := url.Values{c.Name: {fmt.Sprint(c.Min)}}, url.Values{c.Name: {fmt.Sprint(c.Max)}}
			if shown(low) == shown(high) || d.Key(low) == d.Key(high) {
				t.Errorf("%s of %s changes nothing", c.Name, d.Name)
			}
			if shown(url.Values{c.Name: {"NaN"}, "shape": {"x"}}) != standard {
				t.Errorf("%s of %s takes nonsense for a value", c.Name, d.Name)
			}
		}
	}
	for _, d := range sampler.All {
		if _, found := Find(OfSampler(d.Name)); !found {
			t.Errorf("%s has no picture", d.Name)
		}
	}
}

func TestAnyCurveThatIsDrawnHasAPicture(t *testing.T) {
	for _, points := range []string{"1:1", "1e-60:1e-60,1e60:1e60", "1:1e-60", "1:1,1:2", "0:0", "-1:1", "x", "NaN:1"} {
		if note := OwnCurve.Show(url.Values{"points": {points}}).Figures[1].Note; rawValue.MatchString(note) {
			t.Errorf("%s: %s", points, note)
		}
	}
}

func TestAProcessHasTheEnginesExactPosteriorAndDrawsFromIt(t *testing.T) {
	const count = 4000
	p := Small()
	mean, sd := p.Posterior()
	m, draws := p.Model(), p.Draws(count, 1)
	for i := range mean {
		exactMean, exactSD, _ := m.ExactMarginal(i)
		var values []float64
		for _, draw := range draws {
			values = append(values, (draw[i]-exactMean)/exactSD)
		}
		if !(math.Abs(mean[i]-exactMean) < 1e-6 && math.Abs(sd[i]-exactSD) < 1e-6) {
			t.Errorf("place %d has %v ± %v, want %v ± %v", i, mean[i], sd[i], exactMean, exactSD)
		}
		if off, spread := stat.MeanStdDev(values, nil); !(math.Abs(off) < 4/math.Sqrt(count) && math.Abs(spread-1) < 4/math.Sqrt(2*count)) {
			t.Errorf("the draws at place %d are off by %v, with a spread of %v", i, off, spread)
		}
	}
}

func TestTheWorkedStepMakesUpForALean(t *testing.T) {
	// From 1 to 2 the posterior rises by exp(0.5). A lean of 0.5 makes the way back exp(−1) times as likely.
	working := Ratio.Show(url.Values{"from_x": {"1"}, "to_x": {"2"}, "lean": {"0.5"}}).Working
	if got := []string{working[3][3], working[4][3]}; !slices.Equal(got, []string{number(math.Exp(-1)), number(math.Exp(-0.5))}) {
		t.Errorf("got %v", working)
	}
}

func TestBurnInIsWhatBringsRhatWithinItsLimit(t *testing.T) {
	for burnIn, passes := range map[string]bool{"0": false, "100": true, "150": true, "200": true} {
		var rhat float64
		note := Starts.Show(url.Values{"thrown": {burnIn}}).Figures[0].Note
		if _, err := fmt.Sscanf(note, "R-hat is %f,", &rhat); err != nil || (rhat <= judge.ConvergedRhat) != passes {
			t.Errorf("after %s: %s", burnIn, note)
		}
	}
}

func BenchmarkDemos(b *testing.B) {
	for _, d := range All {
		b.Run(d.Name, func(b *testing.B) {
			for b.Loop() {
				d.Show(nil)
			}
		})
	}
}
