package server

import (
	"archive/zip"
	"encoding/json"
	"io/fs"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

type targetFile struct {
	ID    string
	Spec  map[string]any
	Model json.RawMessage
}

func targetIn(t *testing.T, archive string) targetFile {
	files := testkit.Must(zip.NewReader(strings.NewReader(archive), int64(len(archive))))(t)
	return testkit.Decode[targetFile](t, testkit.Answer{Body: string(testkit.Must(fs.ReadFile(files, "target.json"))(t))})
}

func TestASpecsTargetIsItsRuns(t *testing.T) {
	c := newClass(t).teacher()
	own := c.Upload(fixture.Shape{Rows: 40, Inputs: 2}.CSV())
	for _, fields := range []string{
		`"dataset": "finpines", "grid": 8`, `"dataset": "` + own + `"`, `"dataset": "` + own + `", "model": {"kernel": "se+linear", "lengthscales": "each"}`,
	} {
		before := c.Expect(200, "POST", "/api/target.zip", "{"+fields+"}").Body
		run := c.Start("{" + fields + `, "samplers": [{"name": "mgrad"}], "seed": 4, "burn_in": 5, "draws": 5}`)
		if c.Expect(200, "GET", run+"/target.zip", "").Body != before {
			t.Errorf("%s: the run has other files", fields)
		}
		written := targetIn(t, before)
		again := targetIn(t, c.Expect(200, "POST", "/api/target.zip", string(testkit.Must(json.Marshal(written.Spec))(t))).Body)
		if again.ID != written.ID {
			t.Errorf("%s: its own spec gives %s, and not %s", fields, again.Model, written.Model)
		}
		c.Finish(run)
	}
}

func TestATargetHasThetaFixed(t *testing.T) {
	c := newClass(t).teacher()
	own := c.Upload(fixture.Shape{Rows: 40, Inputs: 2}.CSV())
	spec := func(samplers string) string {
		return `{"dataset": "` + own + `", "burn_in": 5, "draws": 5, "samplers": [` + samplers + `]}`
	}
	learns, mixed := spec(`{"name": "site-joint"}`), spec(`{"name": "site-joint"}, {"name": "mgrad"}`)
	testkit.ExpectText(t, "a spec", c.Expect(400, "POST", "/api/target.zip", learns).Body, "all learn θ")
	testkit.ExpectText(t, "a run", c.Expect(409, "GET", c.Start(learns)+"/target.zip", "").Body, "all learn θ")
	posted, ofRun := c.Expect(200, "POST", "/api/target.zip", mixed), c.Expect(200, "GET", c.Start(mixed)+"/target.zip", "")
	if targetIn(t, posted.Body).ID != targetIn(t, ofRun.Body).ID {
		t.Error("beside a sampler that learns θ, a spec's target is not its run's")
	}
}
