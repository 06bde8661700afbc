package server

import (
	"encoding/json"
	"fmt"
	"mime"
	"net/url"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets/table"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
	"gradlab/internal/viz"
)

func TestEveryPlotAndTableDownloads(t *testing.T) {
	testkit.Long(t)
	c := newClient(t)
	signatures := map[string]string{"svg": "<?xml", "pdf": "%PDF", "png": "\x89PNG"}
	for k, dataset := range []string{"motorcycle", "ripley", "mnist-small"} {
		spec := `{"dataset": "` + dataset + `", "samplers": [{"name": "mgrad"}, {"name": "agrad-z-joint"}], "burn_in": 60, "draws": 60}`
		path := c.Start(spec)
		c.Finish(path)
		for _, plot := range viz.PlotsOf(fixture.Plan(t, spec)) {
			for format, signature := range signatures {
				if plot.Name != "fit" && (k > 0 || (format != "svg" && plot.Name != "shrinkage")) {
					continue // only the fit differs between data sets, and formats share their drawing
				}
				if a := c.Expect(200, "GET", path+"/figures/"+plot.Name+"."+format+"?show=ratio+to+t&from=5", ""); !strings.HasPrefix(a.Body, signature) || len(a.Body) < 5000 {
					t.Errorf("%s.%s on %s: %d bytes, %.20q", plot.Name, format, dataset, len(a.Body), a.Body)
				}
			}
		}
		for format, part := range map[string]string{"csv": "sampler,delta,acceptance,", "md": "\n| mgrad | ", "tex": `\% & `} {
			expectText(t, c.Expect(200, "GET", path+"/ranking."+format, "").Body, part)
		}
		c.Expect(404, "GET", path+"/figures/trace.gif", "")
		c.Expect(400, "GET", path+"/posterior.csv?sampler=pcn", "")
	}
	c.Expect(409, "GET", c.Start(slowSpec)+"/draws.zip", "")
}

func TestAUsersTextStaysTextEverywhere(t *testing.T) {
	const hostile = `<script>"x'`
	c := newClient(t)
	name := testkit.Decode[map[string]any](t, c.Expect(201, "POST", "/api/data?name="+url.QueryEscape(hostile+"\r\nX: y.csv"), hostile+",<b>\n1,2.5\n2,3\n3,1\n"))["dataset"]
	path := c.Start(fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": "mgrad"}], "burn_in": 100, "draws": 100}`, name))
	c.Finish(path)
	c.Expect(204, "PATCH", path, fmt.Sprintf(`{"name": %q}`, hostile))
	id := strings.TrimPrefix(path, "/api/runs/")
	for _, page := range []string{"/", "/runs", "/runs?q=" + url.QueryEscape(hostile), "/runs/" + id, "/data", "/sweep", "/compare?run=" + id, path + "/figures/fit.svg", path + "/report.html"} {
		if body := c.Expect(200, "GET", page, "").Body; strings.Contains(body, hostile) || strings.Contains(body, "<b>") {
			t.Errorf("%s has the text as markup", page)
		}
	}
	_, fields, err := mime.ParseMediaType(c.Expect(200, "GET", path+"/figures/fit.pdf", "").Header.Get("Content-Disposition"))
	if err != nil || fields["filename"] != fmt.Sprint(name, "-fit.pdf") {
		t.Errorf("the file is named %v, %v", fields, err)
	}
	expectText(t, c.Expect(400, "POST", path+"/predictions.csv", "other\n1\n").Body, "no column is named")
}

func TestAnUploadPastTheLimitIsRefused(t *testing.T) {
	if body := newClient(t).Expect(400, "POST", "/api/data", strings.Repeat("1", table.MaxBytes+1)).Body; !strings.Contains(body, "50 MB") {
		t.Errorf("got %s", body)
	}
}

func TestAnEqualTimeRaceCanBeRepeatedFromItsSpec(t *testing.T) {
	testkit.Long(t)
	c := newClient(t)
	race := func(spec string) analysis.Result { return resultOf(t, c.Finish(c.Start(spec))) }
	result := race(`{"dataset": "ripley", "samplers": [{"name": "pcn"}, {"name": "mgrad2"}], "equal_seconds": 0.03}`)
	cheap, costly := result.Spec.Samplers[0], result.Spec.Samplers[1]
	if result.Spec.EqualSeconds != nil || *cheap.Draws <= *costly.Draws {
		t.Errorf("pcn got %d draws, and mgrad2 %d", *cheap.Draws, *costly.Draws)
	}
	if again := race(string(testkit.Must(json.Marshal(result.Spec))(t))); !slices.Equal(again.Samplers[0].Mean, result.Samplers[0].Mean) {
		t.Error("the spec gives other draws")
	}
}
