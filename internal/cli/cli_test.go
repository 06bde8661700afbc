package cli

import (
	"bytes"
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
)

func gradlab(line string) (code int, out, messages string) {
	var stdout, stderr bytes.Buffer
	code = Main(strings.Fields(line), &stdout, &stderr)
	return code, stdout.String(), stderr.String()
}

func asJSON[T any](t *testing.T, line string) (value T) {
	t.Helper()
	code, out, messages := gradlab(line + " --json")
	if code != 0 {
		t.Fatalf("%s: %s", line, messages)
	}
	testkit.Must(0, json.Unmarshal([]byte(out), &value))(t)
	return value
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
	code, out, messages := gradlab("run --samplers mgrad --burn-in 20 --draws 20 --kernel se --target 55% --holdout 25% --json --data " + write(t, "crash.csv", example))
	if code != 0 || !strings.Contains(out, `"target":0.55`) || !strings.Contains(messages, "33 of the 133 rows") {
		t.Errorf("exit %d, printed %.300s, said %s", code, out, messages)
	}
}

func TestFilesComeFromAReliableSamplerOrWithAWarning(t *testing.T) {
	t.Chdir(t.TempDir())
	const run = "run --dataset motorcycle --burn-in 300 --draws 1500 "
	_, _, messages := gradlab(run + "--samplers mala,mgrad --posterior race.csv --out draws")
	if !strings.Contains(messages, "race.csv: from mgrad, for the posterior with θ fixed. It is reliable.") || !strings.Contains(messages, "mala.csv: not reliable") {
		t.Errorf("it said %q", messages)
	}
	gradlab(run + "--samplers mgrad --posterior alone.csv")
	if !bytes.Equal(testkit.Must(os.ReadFile("race.csv"))(t), testkit.Must(os.ReadFile("alone.csv"))(t)) {
		t.Error("the race's posterior is not mgrad's")
	}
	code, out, messages := gradlab(run + "--samplers mala --posterior stuck.csv --report stuck.html --per products")
	if code != 0 || !strings.Contains(messages, "No sampler is reliable") || !strings.Contains(out, "for 1,000 products") || !strings.Contains(out, "No winner: mala has") {
		t.Errorf("exit %d, %s%s", code, out, messages)
	}
	if report := string(testkit.Must(os.ReadFile("stuck.html"))(t)); !strings.Contains(report, "No winner: mala has") {
		t.Error("the report lacks the verdict")
	}
}

func TestARunGoesOnUntilItsESS(t *testing.T) {
	s := asJSON[analysis.Result](t, "run --dataset motorcycle --samplers mgrad --burn-in 300 --draws 50 --start prior --until-ess 400 --max-seconds 100").Samplers[0]
	if !s.Reliable || !testkit.Near(s.ESSMin, 1000.0, 600) {
		t.Errorf("it ends at %d draws, with an ESS of %v", s.Draws, s.ESSMin)
	}
}
