package server

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"mime/multipart"
	"reflect"
	"strings"
	"testing"

	"gradlab/internal/account"
	"gradlab/internal/fit"
	"gradlab/internal/plan"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func trendTable(t *testing.T) string { return contentOf(t, "../fit/choice/testdata/trend.csv") }

func modelOf(t *testing.T, c testkit.Client, dataset, fields string) plan.ModelSpec {
	t.Helper()
	spec := fmt.Sprintf(`{"dataset": %q, "model": {%s}, "samplers": [{"name": "pcn"}], "burn_in": 2, "draws": 2}`, dataset, fields)
	return resultOf(t, c.Finish(c.Start(spec))).Spec.Model
}

func TestARunFitsWhatItsSpecLeavesOpen(t *testing.T) {
	c := newClient(t).Client
	trend := added(t, c, "", trendTable(t))
	chosen := modelOf(t, c, trend, "")
	if again := modelOf(t, c, trend, strings.Trim(string(testkit.Must(json.Marshal(chosen))(t)), "{}")); chosen.Kernel != "linear+periodic" || !reflect.DeepEqual(again, chosen) {
		t.Errorf("the model %+v, given again, is %+v", chosen, again)
	}
	if m := modelOf(t, c, trend, `"lengthscale": 0.3`); m.Kernel != "se" || *m.Lengthscale != 0.3 || *m.Variance == *chosen.Variance {
		t.Errorf("with a lengthscale the model is %+v", m)
	}
	if m := modelOf(t, c, trend, `"kernel": "se+linear", "likelihood": "student"`); len(m.Further) != 1 || m.Period != nil || m.Parameters["df"] == 0 {
		t.Errorf("with another kernel and likelihood the model is %+v", m)
	}
	if m := modelOf(t, c, "motorcycle", `"kernel": "matern32"`); *m.Lengthscale != 0.4 {
		t.Errorf("a built-in data set lost its lengthscale: %v", *m.Lengthscale)
	}
	if m := modelOf(t, c, "ripley", `"lengthscales": "each"`); len(m.Lengthscales.Values) != 2 || m.Lengthscales.Values[0] == m.Lengthscales.Values[1] {
		t.Errorf("the lengthscales were not fitted: %+v", m.Lengthscales)
	}
	wrong := fmt.Sprintf(`{"dataset": %q, "model": {"likelihood": "poisson"}, "samplers": [{"name": "pcn"}]}`, trend)
	expectText(t, c.Expect(400, "POST", "/api/runs", wrong).Body, "model.likelihood", "add the file again")
}

func TestAnUploadsSettingsLastAndTheEarlierDataSetKeepsItsModel(t *testing.T) {
	c := newClient(t).Client
	first, second := added(t, c, "", trendTable(t)), added(t, c, "kernel=se+periodic&period=6&noise=4", trendTable(t))
	if added(t, c, "", trendTable(t)) != first || second == first || modelOf(t, c, first, "").Kernel != "linear+periodic" {
		t.Errorf("the names are %s and %s", first, second)
	}
	if m := modelOf(t, c, second, `"variance": 9`); m.Kernel != "se+periodic" || *m.Period != 6 || m.Parameters["noise"] != 4 {
		t.Errorf("the model is %+v", m)
	}
	expectText(t, c.Expect(200, "GET", strings.TrimPrefix(c.Start(specOn(second)), "/api"), "").Body, "--kernel se+periodic --noise 4 --period 6")
	expectText(t, c.Expect(400, "POST", "/api/data?variance=-1", someRows).Body, "model.variance")
}

func TestADataSetFromTheReleaseKeepsItsModelWhenItsFileIsAddedAgain(t *testing.T) {
	c, k := openKept(t, 1)
	before := modelOf(t, c, k.Dataset, "")
	if again := c.Upload("x,kind,y\n1,a,2.5\n2,b,3\n3,a,1\n4,b,0.5\n5,a,\n"); again == k.Dataset || !reflect.DeepEqual(modelOf(t, c, k.Dataset, ""), before) || before.Likelihood != "" {
		t.Errorf("it had %+v, and the file was added as %s", before, again)
	}
}

func TestACovarianceComesWithAnUploadAndSurvivesARestart(t *testing.T) {
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for _, part := range [][2]string{{"file", "region,y\nnorth,2\nsouth,-1.5\nnorth,1\n"}, {"covariance", ",south,north\nsouth,1,0\nnorth,0,4\n"}} {
		testkit.Must(testkit.Must(parts.CreateFormFile(part[0], part[0]+".csv"))(t).Write([]byte(part[1])))(t)
	}
	testkit.Must(0, parts.Close())(t)
	s := newClient(t)
	name := added(t, s.With("Content-Type", parts.FormDataContentType()), "noise=1&prior_mean=0", body.String())
	s = s.restart(t, "")
	run := s.Start(fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": "split-hmc"}]}`, name))
	got := resultOf(t, s.Finish(run)).Samplers[0]
	if !testkit.Near(got.Mean[0], 3/2.25, 0.05) || !testkit.Near(got.Mean[1], -0.75, 0.05) || !testkit.Near(got.SD[2], math.Sqrt(1/2.25), 0.05) {
		t.Errorf("the posterior is %v ± %v", got.Mean, got.SD)
	}
	s.Expect(200, "GET", run+"/report.html", "")
}

func TestALongTablesPreviewComesBeforeItsModel(t *testing.T) {
	c, table := newClient(t), "x,y\n"
	for i := range 800 {
		table += fmt.Sprintf("%d,%.3f\n", i, float64(i)/100+math.Sin(float64(i*i)))
	}
	address, _, _ := strings.Cut(c.Expect(303, "POST", "/data", table).Header.Get("Location"), "?")
	if page := c.Expect(200, "GET", address, "").Body; !strings.Contains(page, `id="choosing"`) || strings.Contains(page, "The model:") {
		t.Error("the page does not leave the model to a later request")
	}
	expectText(t, c.Expect(200, "GET", address+"/model", "").Body, `"stage":"a trend"`, `{"html":`, "The kernel is linear")
	expectText(t, c.Expect(200, "GET", address, "").Body, "The kernel is linear")
}

func TestARunThatIsTooLargeIsRefusedBeforeItsModelIsFitted(t *testing.T) {
	testkit.Long(t)
	s := newClient(t)
	rows := fixture.Shape{Rows: 2001, Inputs: 1}.CSV()
	name := added(t, s.Client, "kernel=linear&likelihood=gaussian", rows)
	text := `{"dataset": "` + name + `", "model": {"kernel": "se"}, "samplers": [{"name": "pcnl-gibbs"}]}`
	expectText(t, s.Expect(400, "POST", "/api/runs", text).Body, "up to 2000 rows")
	data := testkit.Must(s.dashboard.rowsNamed(account.User{}, name))(t)
	guess := testkit.Must(fit.Guess(testkit.Must(plan.ParseSpec([]byte(text)))(t), data))(t)
	if !guess.Provisional || s.dashboard.knownModel(account.User{}, guess) != nil {
		t.Error("it asks for no new model, or that was fitted in vain")
	}
}

func TestAPoorFitIsToldWhereverItsResultsAre(t *testing.T) {
	testkit.Long(t)
	c := newClient(t).Client
	table := contentOf(t, "../fit/fitcheck/testdata/subjects-text.csv")
	preview, dataset := c.Expect(303, "POST", "/data", table).Header.Get("Location"), added(t, c, "", table)
	// The second model is chosen afresh from the stored rows, which must have kept their labels.
	for _, fields := range []string{"", `"kernel": "linear"`} {
		run := c.Start(fmt.Sprintf(`{"dataset": %q, "model": {%s}, "samplers": [{"name": "split-hmc"}], "draws": 50}`, dataset, fields))
		c.Finish(run)
		for _, path := range []string{preview, run, strings.TrimPrefix(run, "/api"), run + "/report.html"} {
			if body := c.Expect(200, "GET", path, "").Body; !strings.Contains(body, "intervals cannot be trusted") || !strings.Contains(body, "miss alike") {
				t.Errorf("%s has no warning, with the model {%s}", path, fields)
			}
		}
	}
}
