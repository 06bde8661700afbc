package server

import (
	entities "html"
	"mime"
	"path"
	"regexp"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

// In mixedSpec the first sampler is stuck, the second is reliable, and the third has another posterior.
const mixedSpec = `{"dataset": "motorcycle", "samplers": [{"name": "mala"}, {"name": "mgrad", "draws": 2000}, {"name": "agrad-z-gibbs"}], "burn_in": 300, "draws": 100}`

func TestABadExtensionNamesItsFieldAndHarmsNothing(t *testing.T) {
	c := newClient(t)
	run := c.Start(quickSpec)
	c.Finish(run)
	before := c.Expect(200, "GET", run, "").Body
	for _, body := range []string{
		``, `{}`, `null`, `[]`, `200`, `{"draws": null}`, `{"draws": "many"}`, `{"draws": 150.5}`, `{"draws": -1}`, `{"draws": 0}`, `{"draws": 100}`,
		`{"draws": 10000001}`, `{"draws": 1e30}`, `{"draws": 99999999999999999999}`, `{"draws": 200`, `draws=200`,
	} {
		if a := c.Call("POST", run+"/extend", body); a.Status != 400 || !strings.Contains(a.Body, "draws") {
			t.Errorf("%s: answered %d %s", body, a.Status, a.Body)
		}
	}
	expectText(t, c.Expect(400, "POST", run+"/extend", `{"draws": 200, "burn_in": 5}`).Body, "burn_in")
	if c.Expect(200, "GET", run, "").Body != before {
		t.Error("the run has changed")
	}
	c.Expect(404, "POST", "/api/runs/none/extend", `{"draws": 200}`)
	c.Expect(409, "POST", c.Start(slowSpec)+"/extend", `{"draws": 9000}`)

	c.Expect(200, "POST", run+"/extend", `{"draws": 200}`)
	if longer := c.Finish(run); longer.Total != 600 || *resultOf(t, longer).Spec.Draws != 200 {
		t.Errorf("it has %d iterations in all", longer.Total)
	}
}

func TestFilesSayWhereTheyComeFromAndHowFarToTrustIt(t *testing.T) {
	testkit.Long(t)
	c := newClient(t)
	run := c.Start(mixedSpec)
	result := resultOf(t, c.Finish(run))
	provenance := func(a testkit.Answer) string {
		warning := testkit.Must(new(mime.WordDecoder).DecodeHeader(a.Header.Get("X-Gradlab-Warning")))(t)
		return strings.Join([]string{a.Header.Get("X-Gradlab-Sampler"), a.Header.Get("X-Gradlab-Posterior"), a.Header.Get("X-Gradlab-Reliable"), warning}, " ")
	}
	for _, a := range []testkit.Answer{
		c.Expect(200, "GET", run+"/posterior.csv", ""), c.Expect(200, "GET", run+"/draws.zip", ""), c.Expect(200, "POST", run+"/predictions.csv", "times\n20\n"),
	} {
		if got := provenance(a); got != "mgrad fixed true " {
			t.Errorf("a file comes from %q", got)
		}
	}
	if got := provenance(c.Expect(200, "GET", run+"/draws.csv?sampler=agrad-z-gibbs", "")); got != "agrad-z-gibbs learnt false "+result.Samplers[2].Warning {
		t.Errorf("the chosen file comes from %q", got)
	}
	for _, file := range []string{"ranking.md", "report.html"} {
		body := entities.UnescapeString(c.Expect(200, "GET", run+"/"+file, "").Body)
		if !strings.Contains(body, result.Verdict) || !strings.Contains(body, result.Samplers[0].Warning) {
			t.Errorf("%s lacks the verdict or a warning", file)
		}
	}
}

func TestAReportStandsAloneAndItsCommandHasTheDrawsThatTheRunCameTo(t *testing.T) {
	c := newClient(t)
	run := c.Start(specOn("motorcycle"))
	c.Finish(run)
	c.Expect(200, "POST", run+"/extend", `{"draws": 75}`)
	c.Finish(run)
	report := c.Expect(200, "GET", run+"/report.html", "").Body
	if outside := regexp.MustCompile(`<script|<link|\b(src|href)="(?:[^#d]|d[^a])|url\([^#]|@import`).FindString(report); outside != "" {
		t.Errorf("it needs something else: %s", outside)
	}
	if !strings.Contains(report, "gradlab run --samplers mgrad --burn-in 50 --dataset motorcycle --draws 75") || strings.Count(report, "<svg") < 8 {
		t.Errorf("it has %d figures, and the command %q", strings.Count(report, "<svg"), regexp.MustCompile(`gradlab run[^<]*`).FindString(report))
	}
	c.Expect(409, "GET", c.Start(slowSpec)+"/report.html", "")
}

func TestTheListAndTheComparisonSayWhatDiffers(t *testing.T) {
	c := newClient(t)
	first := c.Start(specOn("motorcycle"))
	second := c.Start(`{"dataset": "motorcycle", "model": {"noise": 123}, "samplers": [{"name": "mgrad", "target": 0.31}], "burn_in": 50, "draws": 50, "pace": 5000}`)
	expectText(t, wordsAt(c.Client, "/runs"), "motorcycle noise 123 mgrad's target 0.31 ")
	comparison := c.Expect(200, "GET", "/compare?run="+path.Base(first)+"&run="+path.Base(second), "").Body
	if !strings.Contains(comparison, ">0.31<") || !strings.Contains(comparison, ">123<") || strings.Contains(comparison, ">seed<") {
		t.Error("the comparison does not list just what differs")
	}
}

func TestALearntNoiseIsAPosteriorOfItsOwnFromTheFormToTheFiles(t *testing.T) {
	c := newClient(t)
	const fields = "dataset=motorcycle&sampler=site-joint&sampler=pcnl-gibbs&burn_in=20&draws=30&noise="
	learnt := "/api" + c.Browser().Expect(303, "POST", "/runs", fields).Header.Get("Location")
	result := resultOf(t, c.Finish(learnt))
	if theta := result.Samplers[0].Theta; len(theta) != 3 || theta[2].Name != "log_noise" || !strings.Contains(result.Verdict, "With θ and the noise variance learnt,") {
		t.Errorf("θ is %+v, and the verdict %q", theta, result.Verdict)
	}
	if got := c.Expect(200, "GET", learnt+"/draws.csv?sampler=site-joint", "").Header.Get("X-Gradlab-Posterior"); got != "learnt-with-parameters" {
		t.Errorf("the draws are from the posterior %q", got)
	}
	c.Expect(200, "GET", learnt+"/figures/noise-boxes.svg", "")

	given := resultOf(t, c.Finish("/api"+c.Browser().Expect(303, "POST", "/runs", fields+"400").Header.Get("Location")))
	if s := given.Samplers; len(s[0].Theta) != 2 || s[0].Posterior != s[1].Posterior {
		t.Errorf("with the noise given, θ is %+v, in the posterior %s", s[0].Theta, s[0].Posterior)
	}
}
