package server

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/account"
	"gradlab/internal/analysis"
	"gradlab/internal/live"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
)

func TestEverySweepRunsItsExampleAndIsKnownByItsRunsAlone(t *testing.T) {
	testkit.Long(t)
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

// startSweep returns the query that names its runs.
func startSweep(t *testing.T, c testkit.Client, fields string) url.Values {
	address := c.Expect(303, "POST", "/sweep", "dataset=motorcycle&burn_in=200&"+fields).Header.Get("Location")
	return url.Values{"run": testkit.Must(url.Parse(address))(t).Query()["run"]}
}

func statesOf(list live.RunList) (states []race.State) {
	for _, run := range list {
		states = append(states, run.Status().State)
	}
	return slices.Compact(states)
}

func TestASweepComparesOnlyPointsOfOneLength(t *testing.T) {
	testkit.Long(t)
	s := newClass(t)
	c := s.Join(joinCode)
	for over, setting := range map[string]string{"target": "10%", "noise": "5"} {
		named := startSweep(t, c, "sampler=mgrad&draws=400&over="+over)
		list := testkit.Must(s.dashboard.findRuns(named))(t)
		testkit.Eventually(t, "the sweep ends", list.Finished)
		curve := func() analysis.SweepCurve { return analysis.Sweep(list.Analyses(), analysis.Measures[0])[0] }
		if v := analysis.JudgeSweep(list.Analyses()); v.LeftOut != "" {
			t.Errorf("of equal runs it leaves out %s", v.LeftOut)
		}

		c.Expect(200, "POST", "/api/runs/"+list[0].ID()+"/extend", `{"draws": 9000}`)
		testkit.Eventually(t, "one point ends", list.Finished)
		v := analysis.JudgeSweep(list.Analyses())
		if !curve().Points[0].Apart || len(curve().Compared()) != len(list)-1 || curve().Best().Run == 0 {
			t.Errorf("over %s, the points are %+v", over, curve().Points)
		}
		text := v.Findings[0].Text
		if v.LeftOut != setting+" (9,000 draws, not 400)" || v.MoreDraws != 9000 || strings.Contains(text, "every setting") || strings.Contains(text, "10%") {
			t.Errorf("over %s, the verdict is %+v", over, v)
		}
		if figure := live.Sweep(list).Figure(nil); !strings.Contains(figure.Note, "another length") || len(figure.Marks[1].X) != len(list)-1 {
			t.Error("the figure does not mark the point")
		}

		c.Expect(204, "POST", "/api/sweep/extend?"+named.Encode(), `{"draws": 9000}`)
		testkit.Eventually(t, "the others catch up", list.Finished)
		if v := analysis.JudgeSweep(list.Analyses()); v.LeftOut != "" || len(curve().Compared()) != len(list) || curve().Points[3].Draws != 9000 {
			t.Errorf("over %s, it ends with %+v", over, v)
		}
	}
}

func TestASweepIsSteeredByItsOwnerAndAsAWhole(t *testing.T) {
	s := newClass(t)
	owner, other := s.Join(joinCode), s.Join(joinCode)
	named := startSweep(t, owner, "sampler=mgrad&draws=300&pace=1")
	list := testkit.Must(s.dashboard.findRuns(named))(t)
	steer := func(c testkit.Client, status int, action, body string, want ...race.State) {
		t.Helper()
		c.Expect(status, "POST", "/api/sweep/"+action+"?"+named.Encode()+"&run="+list[0].ID(), body)
		if got := statesOf(list); want != nil && !slices.Equal(got, want) {
			t.Errorf("after %s, the runs are %v", action, got)
		}
	}
	steer(owner, 409, "extend", `{"draws": 900}`)
	steer(owner, 204, "pause", "", race.Paused)
	for _, action := range []string{"pause", "resume", "stop", "extend"} {
		steer(other, 403, action, `{"draws": 900}`, race.Paused)
	}
	if page := other.Expect(200, "GET", "/sweep?"+named.Encode(), "").Body; !strings.Contains(page, "somebody else") {
		t.Error("another student is offered the controls")
	}

	var others []string
	for range account.StudentQuota.Runs - len(list) + 1 {
		others = append(others, owner.Start(slowSpec))
	}
	steer(owner, 429, "resume", "", race.Paused)
	owner.Expect(204, "DELETE", others[0], "")
	steer(owner, 204, "resume", "")
	if slices.Contains(statesOf(list), race.Paused) {
		t.Errorf("resumed, the runs are %v", statesOf(list))
	}

	steer(owner, 204, "stop", "", race.Stopped)
	testkit.Eventually(t, "the sweep ends", list.Finished)
	if v := analysis.JudgeSweep(list.Analyses()); !strings.HasSuffix(v.LeftOut, "90% (stopped early)") || !strings.HasPrefix(v.Findings[0].Text, "No verdict") || v.MoreDraws != 300 {
		t.Errorf("stopped in burn-in, its verdict is %+v", v)
	}
	extra := owner.Start(slowSpec)
	steer(owner, 429, "extend", `{"draws": 900}`, race.Stopped)
	owner.Expect(204, "DELETE", extra, "")
	steer(owner, 429, "extend", `{"draws": 500000}`, race.Stopped) // one such run would fit the disk
	steer(owner, 400, "extend", `{"draws": 0}`, race.Stopped)
	for range 2 {
		steer(owner, 204, "extend", `{"draws": 900}`)
	}
	for _, run := range list {
		if row := testkit.Must(s.dashboard.store.Run(run.ID()))(t); run.Analysis().Lengths()[0] != 900 || !strings.Contains(row.Spec, `"draws":900`) {
			t.Errorf("a run is stored as %s", row.Spec)
		}
	}
}
