package cli

import (
	"html"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/testkit"
)

const motorcycle = "run --dataset motorcycle --prior-mean 2 "

func TestOurOwnFilesEnterARaceAndComeOutUnchanged(t *testing.T) {
	t.Chdir(t.TempDir())
	first := asJSON[analysis.Result](t, motorcycle+"--samplers split-hmc --chains 2 --burn-in 100 --draws 300 --out out --stan stan.zip").Samplers[0]
	write(t, "a,b.json", `{"label": "mine", "files": ["out/split-hmc.csv"], "gradients": [1000, 3000]}`)
	line := motorcycle + "--samplers split-hmc --burn-in 50 --draws 100 --outside a,b.json --outside stan.zip --outside out/split-hmc.csv --out again"
	entries := asJSON[analysis.Result](t, line).Samplers[1:]
	for i, want := range []struct {
		label    string
		reported []string
	}{{"mine", []string{"gradients"}}, {"stan", []string{"seconds", "gradients"}}, {"split-hmc-2", nil}} {
		s := entries[i]
		if s.Label != want.label || !slices.Equal(s.Reported, want.reported) || s.Draws != 300 || s.BurnIn != 0 || s.Agrees == nil || !*s.Agrees ||
			!testkit.Near(s.ESSMin, first.ESSMin, 1e-3) || !testkit.Near(s.Mean[7], first.Mean[7], 1e-9) {
			t.Errorf("%s is %+v", want.label, s)
		}
	}
	if entries[0].Work.Gradients != 2000 || !testkit.Near(entries[1].Seconds, first.Seconds, 1e-5) {
		t.Errorf("the costs are %v gradients and %v s", entries[0].Work.Gradients, entries[1].Seconds)
	}
	if out, again := cellsOf(t, "out/split-hmc.csv"), cellsOf(t, "again/mine.csv"); len(again) != 601 || !slices.Equal(out[0], again[0]) || out[600][9] != again[600][9] {
		t.Errorf("the draws came out as %v", again[600])
	}
	out, _ := succeed(t, motorcycle+"--samplers none --outside a,b.json --per gradients")
	testkit.ExpectText(t, "the ranking", out, "mine", "†")
	result := asJSON[analysis.Result](t, motorcycle+"--samplers none --outside a,b.json --per gradients")
	if s := result.Samplers[0]; result.Per != "gradients" || s.Place == nil || s.Score != result.Rankings["gradients"].Samplers[0].Score ||
		result.Verdict != result.Rankings["gradients"].Verdict || result.Rankings["seconds"].Samplers[0].Place != nil {
		t.Errorf("by gradients, its score is %v, and the verdict is: %s", s.Score, result.Verdict)
	}
}

func TestASamplerThatLearnsThetaLeavesAnOutsideEntryItsTarget(t *testing.T) {
	t.Chdir(t.TempDir())
	run := "run --data " + seasonalTable(t) + " --burn-in 20 "
	alone := asJSON[analysis.Result](t, run+"--samplers split-hmc --draws 500 --out out")
	beside := asJSON[analysis.Result](t, run+"--samplers site-joint --draws 20 --outside out/split-hmc.csv")
	if s := beside.Samplers[1]; s.Agrees == nil || !*s.Agrees || beside.Spec.Model.Kernel != alone.Spec.Model.Kernel {
		t.Errorf("the kernel %s became %s, and %s", alone.Spec.Model.Kernel, beside.Spec.Model.Kernel, s.AgreesMessage)
	}
}

func TestAReportsCommandGivesTheSameEntriesAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, motorcycle+"--samplers mgrad --burn-in 100 --draws 60 --out out")
	write(t, "e.json", `{"label": "mine", "files": "out/mgrad.csv", "seconds": 1}`)
	first := asJSON[analysis.Result](t, motorcycle+"--samplers mgrad --burn-in 10 --draws 20 --outside out/mgrad.csv --outside e.json --report report.html")
	command := regexp.MustCompile(`echo '(.*)' \| gradlab run --spec -([^<]*)`).FindStringSubmatch(html.UnescapeString(contentOf(t, "report.html")))
	again := asJSON[analysis.Result](t, "run --spec "+write(t, "spec.json", command[1])+strings.ReplaceAll(command[2], "'", ""))
	for i, s := range first.Samplers {
		if other := again.Samplers[i]; len(again.Samplers) != 3 || other.Label != s.Label || other.Draws != s.Draws || !slices.Equal(other.Mean, s.Mean) {
			t.Errorf("%s came again as %+v", s.Label, other)
		}
	}
	expectRefusal(t, "run --spec spec.json --outside e.json", `the entry "mgrad-2" is another program's; give its draws with --outside`)

	write(t, "spec.json", `{"samplers": [{"name": "outside", "label": "warm", "burn_in": 15}]}`)
	if s := asJSON[analysis.Result](t, motorcycle+"--spec spec.json --burn-in 3 --outside out/mgrad.csv").Samplers[0]; s.Label != "warm" || s.BurnIn != 15 || s.Draws != 45 {
		t.Errorf("a declared burn-in gave %+v", s)
	}
}

func TestAWrongOutsideEntryIsRefusedBeforeAnySampling(t *testing.T) {
	t.Chdir(t.TempDir())
	file(t, "x.csv", "x[1],x[2] .1,.2 .3,.4")
	file(t, "v.csv", "v[1],v[2] .1,.2 .3,.4")
	file(t, "many.csv", "chain,v[1] "+strings.ReplaceAll("a b c d e f g h i j k l m n o p q ", " ", ",.5 "))
	write(t, "clash.json", `{"label": "MGRAD", "files": ["x.csv"]}`)
	write(t, "unsafe.json", `{"label": "../mine", "files": ["x.csv"]}`)
	for flags, cause := range map[string]string{
		"--outside x.csv":                 "--outside: x.csv: each draw has 2 values of x, and this target's x has 133",
		"--outside v.csv":                 "--outside: v.csv: each draw has 2 values of v",
		"--outside many.csv":              "it has 17 chains, and an entry may have 16",
		"--outside clash.json":            `the label "MGRAD" is another entry's too`,
		"--outside unsafe.json":           `not "../mine"`,
		"--outside none.json":             "none.json",
		"--outside v.csv --outside v.csv": "given twice",
		"--outside v.csv --out .":         "--outside",
	} {
		expectRefusal(t, motorcycle+"--samplers mgrad --draws 1000000 --stan draws.zip "+flags, cause)
	}
	if _, err := os.Stat("draws.zip"); err == nil {
		t.Error("a refused run left a file")
	}
}
