package server

import (
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"path"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

const weighted = `def log_likelihood(x, y, se, kernel=1.0):  # <b>
    return -((y - x) / se) ** 2 / (2 * kernel) - log(kernel) / 2
def expected(x):
    return x
def draw(x, se, kernel):
    return x + se * sqrt(kernel) * normal(1)
`

func weightedRows() string {
	table := "t,se,y\n"
	for i := range 24 {
		table += fmt.Sprintf("%d,%d,%.2f\n", i, 1+i%3, 100+float64(i)+float64(1+i%3)*math.Sin(float64(i*i)))
	}
	return table
}

func scriptedSpec(dataset, model string) string {
	return fmt.Sprintf(`{"dataset": %q, "model": {%s}, "samplers": [{"name": "mgrad"}], "burn_in": 50, "draws": 50}`, dataset, model)
}

func scriptFields(source string) string {
	quoted, _ := json.Marshal(source) // a string has no error
	return `"likelihood": "script", "source": ` + string(quoted)
}

func TestAScriptedLikelihoodIsKeptThroughARestart(t *testing.T) {
	s := newClient(t)
	query := url.Values{"likelihood": {"script"}, "source": {weighted}}.Encode()
	name := testkit.Decode[receipt](t, s.Expect(201, "POST", "/api/data?"+query, weightedRows())).Dataset
	run := s.Start(scriptedSpec(name, ""))
	spec := resultOf(t, s.Finish(run)).Spec
	if spec.Model.Source != weighted || !(spec.Model.Parameters["kernel"] > 0) || spec.Model.Kernel == "" {
		t.Errorf("the model is %+v", spec.Model)
	}
	const newRows = "t,se\n5,1\n5,100\n"
	before := s.Expect(200, "POST", run+"/predictions.csv", newRows).Body

	s = s.restart(t, "")
	if after := s.Expect(200, "POST", run+"/predictions.csv", newRows).Body; after != before {
		t.Errorf("the predictions were\n%s\nand are\n%s", before, after)
	}
	expectText(t, s.Expect(400, "POST", run+"/predictions.csv", "t\n5\n").Body, `no column is named \"se\"`)
	s.Expect(200, "POST", run+"/extend", `{"draws": 100}`)
	s.Finish(run)
	expectText(t, s.Expect(200, "GET", strings.TrimPrefix(run, "/api"), "").Body, "# &lt;b&gt;", "fitted by marginal likelihood", "From the table it reads se.")
	expectText(t, s.Expect(200, "GET", run+"/report.html", "").Body, "# &lt;b&gt;", "gradlab run --spec -")
	expectText(t, s.Expect(200, "GET", reopen(s.Client, name), "").Body, `value="script" selected`, "# &lt;b&gt;", "which is not an input")

	fixed := s.Start(scriptedSpec(name, `"parameters": {"kernel": 3}`))
	if got := resultOf(t, s.Finish(fixed)).Spec.Model.Parameters["kernel"]; got != 3 {
		t.Errorf("the fixed parameter is %v", got)
	}
}

func TestAScriptReadsAColumnOfADataSetThatWasAddedWithoutIt(t *testing.T) {
	s := newClient(t)
	name := s.Upload(weightedRows())
	run := s.Start(scriptedSpec(name, scriptFields(weighted)))
	s.Finish(run)
	expectText(t, s.Expect(200, "GET", run+"/report.html", "").Body, "--aside &#39;se&#39;")
	expectText(t, s.Expect(200, "GET", strings.TrimPrefix(run, "/api"), "").Body, "that is set aside")
	for model, cause := range map[string]string{
		`"likelihood": "script"`:                                "model.source: the likelihood is a script",
		`"source": "x"`:                                         "model.source: goes with",
		`"parameters": {"sigma": 1}`:                            "no such parameter",
		`"parameters": {"sigma": "1"}`:                          "takes a finite number",
		scriptFields("def log_likelihood(x, y):\n    return z"): "model.source: line 2: ",
		scriptFields(strings.ReplaceAll(weighted, "se", "w")):   "add the file again with the script",
	} {
		expectText(t, s.Expect(400, "POST", "/api/runs", scriptedSpec(name, model)).Body, cause)
	}
}

func TestClassesThatWereNumbersAreNumbersAgainUnderAScript(t *testing.T) {
	s := newClient(t)
	run := s.Start(scriptedSpec(s.Upload("t,y\n1,-1\n2,-1\n3,1\n4,-1\n5,1\n6,1\n"), scriptFields("def log_likelihood(x, y):\n    return log_ndtr(y * x)\n")))
	s.Finish(run)
	_, columns := columnsOf(t, s.Expect(200, "GET", run+"/posterior.csv", "").Body)
	page := s.Expect(200, "GET", strings.TrimPrefix(run, "/api"), "").Body
	if columns["observed"][0] != "-1" || !strings.Contains(page, "as they are, and not as classes") || strings.Contains(page, "--likelihood") {
		t.Errorf("the responses are %v, or the command names the likelihood that they were read for", columns["observed"])
	}
}

func TestAnExpectedThatFailsAtSomeDrawsIsNotTheServersFault(t *testing.T) {
	s := newClient(t)
	const source = "def log_likelihood(x, y):\n    return -(y - x) ** 2\ndef expected(x):\n    return sqrt(x - 105)\n"
	run := s.Start(scriptedSpec(s.Upload(weightedRows()), scriptFields(source)))
	s.Finish(run)
	for _, file := range []string{"/posterior.csv", "/effects.csv"} {
		expectText(t, s.Expect(409, "GET", run+file, "").Body, "line 3: expected gives NaN")
	}
}

func TestRunsWithDifferentScriptsShareNoModel(t *testing.T) {
	s := newClient(t)
	name := s.Upload(weightedRows())
	var ids []string
	var fitted []float64
	for _, source := range []string{weighted, strings.Replace(weighted, "/ se)", "/ se * 10)", 1)} {
		run := s.Start(scriptedSpec(name, scriptFields(source)))
		ids, fitted = append(ids, path.Base(run)), append(fitted, resultOf(t, s.Finish(run)).Spec.Model.Parameters["kernel"])
	}
	if ratio := fitted[1] / fitted[0]; !testkit.Near(ratio, 100.0, 10) {
		t.Errorf("the parameters are %v, want one 100 times the other", fitted)
	}
	if page := s.Expect(200, "GET", "/compare?"+url.Values{"run": ids}.Encode(), "").Body; strings.Count(page, ">script ") < 2 {
		t.Error("the comparison does not tell the scripts apart")
	}
}

func TestThePreviewUnticksAColumnOnceTheScriptReadsIt(t *testing.T) {
	s := newClient(t)
	preview := strings.TrimSuffix(s.Expect(303, "POST", "/data", weightedRows()).Header.Get("Location"), "?")
	fields := url.Values{"likelihood": {"script"}, "source": {weighted}, "input": {"t", "se"}}
	for readBefore, want := range map[string]string{",": "which is not an input", ",se": "an input too, as you listed it"} {
		fields.Set("script_columns", readBefore)
		expectText(t, s.Expect(200, "GET", preview+"?"+fields.Encode(), "").Body, want)
	}
}
