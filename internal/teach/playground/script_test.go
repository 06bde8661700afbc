package playground

import (
	"errors"
	"math"
	"net/url"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"gradlab/internal/script/examples"
	"gradlab/internal/script/packed"
	"gradlab/internal/script/syntax"
	"gradlab/internal/testkit"
)

func example(name string) string {
	e, _ := examples.Sampler(name)
	return e.Source
}

// withScript is the part of a query that puts a script on the left.
func withScript(source string) string { return "&left=script&script_left=" + url.QueryEscape(source) }

func TestAScriptsStepIsDrawnAsWhatItIs(t *testing.T) {
	for name, want := range map[string]string{"random_walk": "", "mala": "gradient", "barker": "gradient", "hmc": "path", "elliptical_slice": "trials"} {
		g := groundOf(t, "log_noise=-2&log_delta_left=-2&step=9"+withScript(packed.Pack(example(name))))
		s, got := testkit.Must(g.Scene("left"))(t), ""
		switch {
		case s.Trail != nil:
			got = "path"
		case s.Gradient != nil:
			got = "gradient"
		case len(s.Visited) > 1:
			got = "trials"
		}
		if got != want || s.Proposal != nil || len(s.Cloud) < 100 || s.Proposed != s.Visited[len(s.Visited)-1] || s.Accepted != (s.Path[9] == s.Proposed) {
			t.Errorf("%s is drawn with %q, %d other proposals and the points %v", name, got, len(s.Cloud), s.Visited)
		}
	}
}

func TestACloudIsASampleOfTheProposal(t *testing.T) {
	const delta = 0.01
	s := testkit.Must(groundOf(t, "log_delta_left=-2&step=5"+withScript(example("random_walk"))).Scene("left"))(t)
	var squares []float64
	for _, p := range s.Cloud {
		jump := p.Minus(s.Path[4])
		squares = append(squares, (jump[0]*jump[0]+jump[1]*jump[1])/2)
	}
	// Each is exponential, so its sd is its mean.
	if got := stat.Mean(squares, nil); !testkit.Near(got, delta, 4*delta/math.Sqrt(float64(len(squares)))) {
		t.Errorf("its variance is %v", got)
	}
}

func TestAFaultIsShownWithItsLine(t *testing.T) {
	const late = "def step(here, delta):\n    there = at(here.w + normal())\n    if uniform(1) < 0.05:\n        return there, here.w[7]\n    return there, 0\n"
	for source, line := range map[string]int{
		"def step(here, delta):\n    return nowhere, 0\n":                      2,
		"def step(here, delta):\n    while True:\n        here = at(here.w)\n": 0,
		late: 4,
	} {
		p := groundOf(t, "step=5000&log_delta_left=tuned"+withScript(source)).Picture("left")
		fault, placed := errors.AsType[*syntax.Error](p.Failure)
		if !placed || (line > 0 && fault.Line != line) || !strings.Contains(p.Empty+p.Note, fault.Error()) || len(p.JSON()) == 0 {
			t.Errorf("%q gives %v, and says %q", source, p.Failure, p.Empty+p.Note)
		}
	}
	if s := testkit.Must(groundOf(t, "step=5000"+withScript(late)).Scene("left"))(t); s.Steps() == 0 || len(s.Visited) != 1 {
		t.Errorf("%d steps and %d points are drawn before the failure", s.Steps(), len(s.Visited))
	}
	if p := groundOf(t, withScript("~cut")).Picture("left"); !errors.Is(p.Failure, packed.ErrDamaged) {
		t.Errorf("a damaged link gives %v", p.Failure)
	}
}

func TestNaNRatiosAreCounted(t *testing.T) {
	f := groundOf(t, "step=7"+withScript("def step(here, delta):\n    return at(here.w + normal()), log(-uniform(1))\n")).Figure("left")
	if !strings.Contains(f.Note, "7 ratios were NaN") {
		t.Error(f.Note)
	}
}

func TestACostlyScriptIsCutShortByItsWork(t *testing.T) {
	const source = "def step(here, delta):\n    for i in range(2000):\n        there = at(here.w + sqrt(delta) * normal())\n    return there, there.log_density - here.log_density\n"
	p := playerOf(t, groundOf(t, withScript(source)))
	p.budget /= 100
	r := p.begin()
	scene := r.run(5000)
	r.describeStep(&scene)
	if perStep := r.work / (scene.Steps() + len(scene.Cloud)); !scene.CutShort || len(scene.Visited) != 2000 || r.work > p.budget*11/10+2*perStep {
		t.Errorf("it made %d steps with the work %d", scene.Steps(), r.work)
	}
}

func TestAScriptIsTunedToItsOwnTarget(t *testing.T) {
	g := groundOf(t, "step=5000&log_delta_left=tuned"+withScript(example("mala")))
	// Tuning sees 400 steps, whose mean acceptance has an sd of about 0.03.
	if s := testkit.Must(g.Scene("left"))(t); !testkit.Near(s.MeanAlpha, 0.574, 0.12) {
		t.Errorf("it accepts %v", s.MeanAlpha)
	}
	capped := groundOf(t, "log_delta_left=2"+withScript("MAX_DELTA = 0.5\n"+example("mala"))).Picture("left")
	if capped.Delta != 0.5 || !strings.Contains(capped.Note, "no higher than 0.5") {
		t.Errorf("it runs at %v: %s", capped.Delta, capped.Note)
	}
}

// BenchmarkScriptPicture is what /write waits for: tuning, and the picture of a thousand steps.
func BenchmarkScriptPicture(b *testing.B) {
	for _, e := range examples.Samplers {
		b.Run(e.Name, func(b *testing.B) {
			query := testkit.Must(url.ParseQuery("step=1000&log_delta_left=tuned" + withScript(e.Source)))(b)
			for b.Loop() {
				New(query, nil).Figure("left").JSON()
			}
		})
	}
}
