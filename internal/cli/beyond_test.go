package cli

import (
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/testkit/fixture"
)

func TestOnlyYourOwnTableHasSplitHMCByDefault(t *testing.T) {
	t.Chdir(t.TempDir())
	rows := write(t, "rows.csv", fixture.Shape{Rows: 12, Inputs: 1}.CSV())
	for flags, want := range map[string][]string{
		"--data " + rows:                        {"mgrad", "pcnl", "ellipt", "split-hmc"},
		"--dataset regression-1 --data " + rows: {"mgrad", "pcnl", "ellipt"},
	} {
		var got []string
		for _, s := range asJSON[analysis.Result](t, "run --draws 20 --burn-in 20 "+flags).Samplers {
			got = append(got, s.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s runs %v", flags, got)
		}
	}
}

func TestPointsGoToTheCurveWhichThenHasNoDelta(t *testing.T) {
	const run = "run --dataset motorcycle --draws 30 --burn-in 30 "
	result := asJSON[analysis.Result](t, run+"--samplers mgrad,curve --points 1000:20,1:1")
	if entry := result.Spec.Samplers[1]; entry.Points.String() != "1:1,1000:20" || entry.Target != nil || result.Samplers[1].Delta.Defined() {
		t.Errorf("the entry is %+v, with δ = %v", entry, result.Samplers[1].Delta)
	}
	for flags, want := range map[string]string{
		"--points 1:1":                      "points: only curve takes them",
		"--samplers curve --points=":        "points",
		"--samplers curve --points 1,2":     "points: takes pairs γ:v",
		"--samplers curve --points 1:1,1:2": "points: γ = 1 is there twice",
		"--lengthscales wide":               "lengthscales: takes a number for each input",
		"--lengthscales 1 --lengthscale 1":  "not both",
	} {
		if code, _, messages := gradlab(run + flags); code == 0 || !strings.Contains(messages, want) || strings.Count(messages, "\n") != 1 {
			t.Errorf("%s: exit %d, with %q", flags, code, messages)
		}
	}
}

func TestEachLengthscaleIsReportedWithItsInput(t *testing.T) {
	t.Chdir(t.TempDir())
	run := "run --samplers agrad-z-joint --draws 40 --burn-in 40 --lengthscales each --data " + write(t, "rows.csv", fixture.Shape{Rows: 12, Inputs: 2}.CSV())
	var got []string
	for _, element := range asJSON[analysis.Result](t, run).Samplers[0].Theta {
		got = append(got, element.Name+" "+element.Input)
	}
	if !slices.Equal(got, []string{"log_lengthscale2 x1", "log_lengthscale2 x2", "log_variance "}) {
		t.Errorf("θ is %q", got)
	}
	if _, out, messages := gradlab(run); !strings.Contains(out, "log ℓ²     x2") || !strings.Contains(messages, "each input's log ℓ² has mean 0.693 and sd 1.5") {
		t.Errorf("it prints\n%s%s", messages, out)
	}
}
