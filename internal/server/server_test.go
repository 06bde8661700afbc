package server

import (
	"encoding/json"
	"net/url"
	"strings"
	"testing"

	"gradlab/internal/live"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
)

func TestARunsLifeThroughTheAPI(t *testing.T) {
	c := newClient(t)
	c.Expect(200, "GET", "/healthz", "")
	path := c.Start(slowSpec)
	paused := testkit.Decode[runDescription](t, c.Expect(200, "POST", path+"/pause", ""))
	stepped := testkit.Decode[runDescription](t, c.Expect(200, "POST", path+"/step", ""))
	if paused.State != race.Paused || paused.Result != nil || stepped.Iterations != paused.Iterations+1 {
		t.Errorf("paused: %+v; stepped: %+v", paused, stepped)
	}
	c.Expect(400, "POST", path+"/pace", `{"pace": -1}`)
	c.Expect(200, "POST", path+"/pace", `{"pace": 30}`)
	c.Expect(200, "POST", path+"/resume", "")
	if d := testkit.Decode[runDescription](t, c.Expect(200, "POST", path+"/stop", "")); d.State != race.Stopped || d.Pace != 30 || d.Result == nil {
		t.Errorf("stopped: %+v", d)
	}
	c.Expect(204, "DELETE", path, "")
	c.Expect(404, "GET", path, "")
	c.Expect(404, "GET", strings.TrimPrefix(path, "/api"), "")
}

func TestAResultHasItsFieldsAndNullForWhatIsUndefined(t *testing.T) {
	c := newClient(t)
	path := c.Start(quickSpec)
	c.Finish(path)
	result := testkit.Decode[struct{ Result map[string]any }](t, c.Expect(200, "GET", path, "")).Result
	mgrad, ellipt := result["samplers"].([]any)[0].(map[string]any), result["samplers"].([]any)[1].(map[string]any)
	for field := range strings.FieldsSeq("delta acceptance seconds ess_min ess_median ess_max min_ess_per_second rhat_max") {
		if v, ok := mgrad[field].(float64); !ok || v <= 0 {
			t.Errorf("%s is %v", field, mgrad[field])
		}
	}
	if delta, present := ellipt["delta"]; !present || delta != nil || len(mgrad["mean"].([]any)) != 250 || result["n"] != 250.0 {
		t.Errorf("ellipt's δ is %v, n is %v", delta, result["n"])
	}
}

func TestBadInputIsRefusedWithItsCause(t *testing.T) {
	c := newClient(t)
	for spec, cause := range map[string]string{
		`{"dataset": "iris", "samplers": [{"name": "mgrad"}]}`: "is not one of regression-1,",
		`{"dataset": "pima", "samplers": [], "x": 1}`:          "unknown field",
		``: "not valid JSON",
	} {
		if got := testkit.Decode[map[string]string](t, c.Expect(400, "POST", "/api/runs", spec))["error"]; !strings.Contains(got, cause) {
			t.Errorf("%s: got %q", spec, got)
		}
	}
	c.Expect(413, "POST", "/api/runs", strings.Repeat(" ", maxBody+1))

	typed := url.Values{"dataset": {"pima"}, "sampler": {"pcn"}, "target.pcn": {`"><script>`}}
	page := c.With("Content-Type", "application/x-www-form-urlencoded").Expect(400, "POST", "/runs", typed.Encode()).Body
	if !strings.Contains(page, `value="&#34;&gt;&lt;script&gt;"`) || strings.Contains(page, `"><script>`) {
		t.Error("the form lost what was typed, or let it loose as markup")
	}
}

func TestAnotherSiteCanNeitherDriveNorRead(t *testing.T) {
	c := newClient(t)
	path := c.Start(slowSpec)
	foreign := c.With("Origin", "https://elsewhere.example")
	foreign.Expect(403, "POST", "/api/runs", quickSpec)
	foreign.Expect(403, "POST", "/runs", "")
	foreign.Expect(403, "DELETE", path, "")
	c.With("Sec-Fetch-Site", "same-site").Expect(403, "POST", path+"/stop", "")
	c.With("Host", "elsewhere.example").Expect(403, "GET", path, "")
	if _, status := foreign.Dial(path + "/ws"); status != 403 {
		t.Errorf("a foreign websocket got %d", status)
	}
	if _, status := c.With("Origin", c.URL).Dial(path + "/ws"); status != 101 {
		t.Errorf("our own websocket got %d", status)
	}
}

func TestFramesStaySmallAndAStalledSocketHoldsNothingUp(t *testing.T) {
	c := newClient(t)
	frameSize := func(draws, awaited string) int {
		path := c.Start(`{"dataset": "regression-1", "samplers": [{"name": "mgrad"}], "burn_in": 2000, "draws": ` + draws + `}`)
		stalled, _ := c.Dial(path + "/ws")
		testkit.Must(0, stalled.WriteJSON(live.Message{Drawn: true}))(t)
		testkit.Eventually(t, "the chain ends", func() bool {
			d := c.Describe(path)
			return d.Iterations == d.Total
		})
		var frame []byte
		var err error
		testkit.Eventually(t, "a late visitor's frame has "+awaited, func() bool { // it may be given one from a moment ago
			late, _ := c.Dial(path + "/ws")
			defer func() { _ = late.Close() }()
			_, frame, err = late.ReadMessage()
			return err != nil || strings.Contains(string(frame), awaited)
		})
		if err != nil || !json.Valid(frame) || !strings.Contains(string(frame), `"shrinkage"`) {
			t.Fatalf("a late visitor got %.200s, %v", frame, err)
		}
		c.Expect(204, "DELETE", path, "")
		return len(frame)
	}
	if short, long := frameSize("2000", `"finished":true`), frameSize("200000", `"status"`); long > short*5/4 {
		t.Errorf("a frame grew from %d to %d bytes", short, long)
	}
}
