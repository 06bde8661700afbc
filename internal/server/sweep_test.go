package server

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
)

func TestEverySweepRunsItsExampleAndIsKnownByItsRunsAlone(t *testing.T) {
	s := newClass(t)
	c := s.Join(joinCode)
	for _, over := range plan.Sweeps {
		example := testkit.Must(live.SweepForm(url.Values{"over": {over.Name}, "chains": {"1"}, "burn_in": {"200"}, "draws": {"300"}}, nil))(t)
		address := c.Expect(303, "POST", "/sweep", example.Encode()).Header.Get("Location")
		named := url.Values{"run": testkit.Must(url.Parse(address))(t).Query()["run"]}
		list := testkit.Must(s.dashboard.findRuns(named))(t)
		testkit.Eventually(t, "the sweep ends", list.Finished)
		points := analysis.Sweep(list.Analyses(), analysis.Measures[len(analysis.Measures)-1])[0].Points
		if len(points) != len(list) || len(list) < 4 || slices.ContainsFunc(points, func(p analysis.SweepPoint) bool { return !(p.Low < p.ESS && p.ESS < p.High) }) {
			t.Errorf("%s has %d runs, and the points %+v", over.Name, len(list), points)
		}
		if page := c.Expect(200, "GET", "/sweep?"+named.Encode(), "").Body; !strings.Contains(page, `name="over" value="`+over.Name+`"`) {
			t.Errorf("%s opens as another sweep", over.Name)
		}
		c.Expect(200, "GET", "/api/sweep/figures/sweep.svg?"+named.Encode(), "")
	}
	for fields, cause := range map[string]string{
		"over=noise&dataset=ripley": "no noise", "over=grid&dataset=ripley": "no grid", "over=p&dataset=ripley": "needs precond", "over=x&dataset=ripley": "not one of",
	} {
		if page := c.Expect(400, "POST", "/sweep", fields+"&sampler=mgrad").Body; !strings.Contains(page, cause) {
			t.Errorf("%s is not refused for %q", fields, cause)
		}
	}
}
