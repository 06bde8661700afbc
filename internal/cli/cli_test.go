package cli

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/num"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func gradlab(line string) (code int, out, messages string) {
	var stdout, stderr bytes.Buffer
	code = Main(strings.Fields(line), &stdout, &stderr)
	return code, stdout.String(), stderr.String()
}

// succeed runs a line that must not fail.
func succeed(t *testing.T, line string) (out, messages string) {
	t.Helper()
	code, out, messages := gradlab(line)
	if code != 0 {
		t.Fatalf("%s: %s", line, messages)
	}
	return out, messages
}

func asJSON[T any](t *testing.T, line string) T {
	t.Helper()
	out, _ := succeed(t, line+" --json")
	return testkit.Decode[T](t, testkit.Answer{Body: out})
}

// expectRefusal checks that a line prints nothing, and ends its messages with one line that has the cause.
func expectRefusal(t *testing.T, line, cause string) {
	t.Helper()
	code, out, messages := gradlab(line)
	if _, refusal, _ := strings.Cut(messages, "gradlab: "); code != 1 || out != "" || strings.Count(refusal, "\n") != 1 || !strings.Contains(refusal, cause) {
		t.Errorf("%s: exit %d, printed %q, said %q", line, code, out, messages)
	}
}

func contentOf(t *testing.T, path string) string { return string(testkit.Must(os.ReadFile(path))(t)) }

func cellsOf(t *testing.T, path string) [][]string {
	return testkit.Must(csv.NewReader(strings.NewReader(contentOf(t, path))).ReadAll())(t)
}

// file takes rows with spaces between them.
func file(t *testing.T, name, rows string) string {
	return write(t, name, strings.ReplaceAll(rows, " ", "\n"))
}

func write(t *testing.T, name, content string) string {
	testkit.Must(0, os.WriteFile(name, []byte(content), 0o600))(t)
	return name
}

func TestDiagnoseAgreesWithTheRunThatWroteTheDraws(t *testing.T) {
	t.Chdir(t.TempDir())
	result := asJSON[analysis.Result](t, "run --dataset ripley --samplers mgrad,mgrad,ellipt --target 0.4 --chains 2 --burn-in 300 --draws 201 --prior-mean -1 --out draws")
	if s := result.Spec.Samplers; s[1].Label != "mgrad-2" || *s[1].Target != 0.4 || s[2].Target != nil {
		t.Errorf("the spec is %+v", s)
	}
	if text := testkit.Must(os.ReadFile("draws/ellipt.csv"))(t); !bytes.HasPrefix(text, []byte(".chain,.iteration,lp__,x[1],x[2],")) {
		t.Errorf("the file begins %.40s", text)
	}
	s, rhat := result.Samplers[1], num.Float(0)
	for i, d := range asJSON[[]diagnosis](t, "diagnose draws/mgrad-2.csv")[1:] {
		rhat = max(rhat, d.Rhat)
		if !testkit.Near(d.MCSE, s.MCSE[i], 1e-9) {
			t.Fatalf("%s has MCSE %v, and the run said %v", d.Variable, d.MCSE, s.MCSE[i])
		}
	}
	if !testkit.Near(rhat, s.RhatMax, 1e-9) {
		t.Errorf("R-hat is %v, and the run said %v", rhat, s.RhatMax)
	}

	again := asJSON[analysis.Result](t, "run --spec "+write(t, "spec.json", string(testkit.Must(json.Marshal(result.Spec))(t))))
	if !slices.Equal(again.Samplers[1].Mean, s.Mean) {
		t.Error("the result's spec gives other draws")
	}
}

func TestOtherRowsAndATableForPeople(t *testing.T) {
	t.Chdir(t.TempDir())
	code, out, messages := gradlab("run --dataset regression-1 --draws 3 --data " + write(t, "rows.csv", "\ufeffs1,y\r\n0,1\r\n1,2\r\n"))
	if code != 0 || messages != "" || !strings.Contains(out, "n = 2,") || !strings.Contains(out, "–") || !strings.Contains(out, "too few draws") {
		t.Errorf("exit %d, %s%s", code, out, messages)
	}
}

func TestMistakesExitWithOneLine(t *testing.T) {
	t.Chdir(t.TempDir())
	busy := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer busy.Close()
	for line, cause := range map[string]string{
		"run":                                       "--dataset",
		"run --dataset iris":                        "is not one of",
		"run --dataset ripley --samplers slice":     "is not one of",
		"run --dataset ripley --target 1.5":         "target: takes",
		"run --dataset ripley --target half":        "--target: takes a share",
		"run --dataset ripley --delta -1":           "delta: takes",
		"run --dataset ripley --delta NaN":          "delta: takes",
		"run --dataset ripley --delta 1 --target 1": "not both",
		"run --dataset ripley --chains many":        "--chains",
		"run --dataset ripley --colour":             "--colour",
		"run --dataset ripley --start middle":       "start: ",
		"run --dataset ripley --until-ess 0":        "until_ess: ",
		"run --dataset ripley --max-seconds NaN":    "max_seconds: ",
		"run --dataset ripley --per watts":          "--per",
		"run --spec missing.json":                   "missing.json",

		"run --dataset motorcycle --points 1:1":                      "points: only curve takes them",
		"run --dataset motorcycle --samplers curve --points=":        "points",
		"run --dataset motorcycle --samplers curve --points 1,2":     "points: takes pairs γ:v",
		"run --dataset motorcycle --samplers curve --points 1:1,1:2": "points: γ = 1 is there twice",
		"run --dataset motorcycle --lengthscales wide":               "lengthscales: takes a number for each input",
		"run --dataset motorcycle --lengthscales 1 --lengthscale 1":  "not both",

		"run --dataset ripley --data " + write(t, "label.csv", "a,b,y\n1,2,0\n1,2,3\n"):           "row 3",
		"run --dataset ripley --data " + write(t, "narrow.csv", "a,y\n1,0\n"):                     "2 input columns",
		"diagnose " + write(t, "text.csv", "a\n1\nx\n"):                                           `line 3, column "a"`,
		"diagnose " + write(t, "ragged.csv", ".chain,a\n1,1\n1,2\n2,1\n"):                         "chain 2 has 1 draws",
		"diagnose " + write(t, "empty.csv", "") + " " + filepath.Join("not", "reached", "at.all"): "no rows",
		"serve --addr " + busy.Addr().String():                                                    "choose another port",
		"serve --addr 0.0.0.0:8080":                                                               "not a loopback address",
	} {
		if code, out, messages := gradlab(line); code == 0 || out != "" || strings.Count(messages, "\n") != 1 || !strings.Contains(messages, cause) {
			t.Errorf("%s: exit %d, printed %q, said %q", line, code, out, messages)
		}
	}
}

func TestAShareMayBeAPercentage(t *testing.T) {
	t.Chdir(t.TempDir())
	_, example, _ := gradlab("example")
	out, messages := succeed(t, "run --samplers mgrad --burn-in 20 --draws 20 --kernel se --target 55% --holdout 25% --json --data "+write(t, "crash.csv", example))
	testkit.ExpectText(t, "the JSON", out, `"target":0.55`)
	testkit.ExpectText(t, "the messages", messages, "33 of the 133 rows")
}

func TestFilesComeFromAReliableSamplerOrWithAWarning(t *testing.T) {
	t.Chdir(t.TempDir())
	const run = "run --dataset motorcycle --burn-in 300 --draws 1500 "
	_, messages := succeed(t, run+"--samplers mala,mgrad --posterior race.csv --out draws")
	testkit.ExpectText(t, "a race", messages, "race.csv: from mgrad, for the posterior with θ fixed. It is reliable.", "mala.csv: not reliable")
	gradlab(run + "--samplers mgrad --posterior alone.csv")
	if contentOf(t, "race.csv") != contentOf(t, "alone.csv") {
		t.Error("the race's posterior is not mgrad's")
	}
	out, messages := succeed(t, run+"--samplers mala --posterior stuck.csv --report stuck.html --per products")
	testkit.ExpectText(t, "the messages", messages, "No sampler is reliable")
	testkit.ExpectText(t, "the ranking", out, "for 1,000 products", "No winner: mala has")
	testkit.ExpectText(t, "the report", contentOf(t, "stuck.html"), "No winner: mala has")
}

func TestARunGoesOnUntilItsESS(t *testing.T) {
	s := asJSON[analysis.Result](t, "run --dataset motorcycle --samplers mgrad --burn-in 300 --draws 50 --start prior --until-ess 400 --max-seconds 100").Samplers[0]
	if !s.Reliable || !testkit.Near(s.ESSMin, 1000.0, 600) {
		t.Errorf("it ends at %d draws, with an ESS of %v", s.Draws, s.ESSMin)
	}
}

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
	result := asJSON[analysis.Result](t, "run --dataset motorcycle --draws 30 --burn-in 30 --samplers mgrad,curve --points 1000:20,1:1")
	if entry := result.Spec.Samplers[1]; entry.Points.String() != "1:1,1000:20" || entry.Target != nil || result.Samplers[1].Delta.Defined() {
		t.Errorf("the entry is %+v, with δ = %v", entry, result.Samplers[1].Delta)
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
