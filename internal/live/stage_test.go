package live

import (
	"context"
	"strings"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/plan"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
)

const briefRace = "burn_in=300&draws=300&"

func TestARaceStartsPausedStepsAndReplaysTheSameDraws(t *testing.T) {
	const chains = 6
	p := openStage(t, Local{}, briefRace+"pace=full&paused=on")
	p.until("it stands at its first iteration", func() bool { return p.Status.Done == chains && p.Status.State == race.Paused })
	p.ask(briefRace + "pace=full&paused=on&steps=2")
	p.until("it has taken two steps", func() bool { return p.Status.Done == 3*chains })
	p.ask(briefRace + "pace=full&steps=2")
	p.until("it ends", func() bool { return p.Status.Finished })
	first := string(p.Figures["trace"])
	if p.finish(briefRace + "pace=full&steps=2&replays=1"); string(p.Figures["trace"]) != first || strings.Contains(p.Slots["ranking"], "Faint") {
		t.Error("a replay differs, or is set against itself")
	}
}

func TestTheLastRaceThatWasSeenStaysBehindTheNext(t *testing.T) {
	p := openStage(t, Local{}, briefRace+"pace=300")
	p.until("it ends", func() bool { return p.Status.Finished })
	alone := len(p.Figures["shrinkage"])
	for _, noise := range []string{"-0.3", "-1"} {
		p.ask(briefRace + "pace=300&log_noise=" + noise)
	}
	p.until("it has the new noise", func() bool { return strings.Contains(p.Slots["form"], "noise=50&") })
	if !strings.Contains(p.Slots["ranking"], "Faint: noise 500.") || len(p.Figures["shrinkage"]) < alone*5/4 {
		t.Errorf("the ranking is %s", p.Slots["ranking"])
	}
}

func TestAStageSaysWhatIsWrongAndRecovers(t *testing.T) {
	p := openStage(t, Local{}, "dataset=nothing")
	for view, cause := range map[string]string{
		"dataset=iris": "is not one of", "target=2": "Target", "pace=-1": "Pace", "dataset=ripley&noise=1": "Gaussian", "sampler=curve&points.curve=1": "pairs",
	} {
		p.ask(briefRace + view)
		p.until(view+" is refused", func() bool { return strings.Contains(p.Status.Problem, cause) })
	}
	p.ask(briefRace + "pace=full&dataset=ripley&log_noise=1&log_variance=NaN")
	p.until("it runs", func() bool { return p.Status.Finished })
}

func TestEverySamplerAndDataSetHasAPictureOnTheStage(t *testing.T) {
	testkit.Long(t)
	p, views := openStage(t, Local{}, briefRace), []string{}
	for _, d := range sampler.All {
		if d.MovesTheta {
			views = append(views, "sampler="+d.Name)
		} else {
			views = append(views, "burn_in=2000&sampler="+d.Name) // plain steps take long to become small enough
		}
	}
	for _, e := range datasets.Catalogue {
		if e.Needs == "" && e.Name != "mnist" && e.Name != "cox-64" {
			views = append(views, "chains=1&sampler=mgrad&dataset="+e.Name)
		}
	}
	p.until("it begins", func() bool { return p.Status.Race > 0 })
	for _, view := range views {
		p.finish(view + "&pace=full&burn_in=100&draws=100")
		for name, figure := range p.Figures {
			if p.Status.Problem != "" || strings.Contains(string(figure), `"empty"`) {
				t.Errorf("%s, %s: %s %.200s", view, name, p.Status.Problem, figure)
			}
		}
	}
}

// recording is a Runner that keeps the run that it last started.
type recording struct {
	Local
	last Run
}

func (r *recording) Start(ctx context.Context, draft *plan.Draft, options StartOptions) (run Run, err error) {
	r.last, err = r.Local.Start(ctx, draft, options)
	return r.last, err
}

func TestAStageWhosePageHasGoneLeavesNoRun(t *testing.T) {
	runner := &recording{}
	p := openStage(t, runner, "pace=20")
	p.until("it moves", func() bool { return p.Status.Done > 0 })
	p.close()
	testkit.Eventually(t, "its run is gone", func() bool { return runner.last.Status().Deleted })
}
