package server

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/linalg"
	"gradlab/internal/outside"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// outsideSpec has one entry, "mine", of two chains.
func outsideSpec(dataset string) string {
	return fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": "outside", "label": "mine", "chains": 2, "draws": 40}]}`, dataset)
}

func rowsOf(draws linalg.Dense) (rows [][]float64) {
	for t := range draws.Rows {
		rows = append(rows, draws.Row(t))
	}
	return rows
}

// asJSON takes a batch of v.
func asJSON(t testing.TB, b outside.Batch) string {
	fields := map[string]any{"chain": b.Chain + 1, "from": b.From, "v": rowsOf(b.Draws), "seconds": b.Seconds, "gradients": b.Gradients}
	return string(testkit.Must(json.Marshal(fields))(t))
}

func asBytes(t testing.TB, rows [][]float64) string {
	return string(testkit.Must(binary.Append(nil, binary.LittleEndian, slices.Concat(rows...)))(t))
}

func TestDrawsArePostedAsJSONOrAsBareNumbers(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "burn_in": 20, "draws": 40, "samplers": [{"name": "mgrad"}, {"name": "outside", "label": "é (a+b)", "chains": 2}]}`
	c, p := newClient(t), fixture.Plan(t, spec)
	run := c.Start(spec)
	entry := run + "/entries/%C3%A9%20%28a%2Bb%29"
	var waiting runDescription
	testkit.Eventually(t, "ours has finished", func() bool {
		waiting = testkit.Decode[runDescription](t, c.Expect(200, "GET", run, ""))
		return waiting.Reason != ""
	})
	if waiting.State != race.Running || waiting.Reason != "this run waits for the draws of é (a+b)" || !slices.Equal(waiting.Awaits, []string{"é (a+b)"}) {
		t.Errorf("it is described as %+v", waiting)
	}

	first := asJSON(t, fixture.ExactBatch(p, 0, 0, 25))
	for range 2 {
		if got := testkit.Decode[chainLength](t, c.Expect(200, "POST", entry+"/draws", first)); got != (chainLength{"", 1, 25}) {
			t.Errorf("the answer is %+v", got)
		}
	}
	gap := testkit.Decode[chainLength](t, c.Expect(409, "POST", entry+"/draws", asJSON(t, fixture.ExactBatch(p, 0, 30, 40))))
	if gap.Iterations != 25 || !strings.Contains(gap.Error, "from 25 on") {
		t.Errorf("a gap is answered with %+v", gap)
	}
	if other := c.Expect(409, "POST", entry+"/draws", asJSON(t, fixture.PriorBatch(p, 0, 0, 30))).Body; strings.Contains(other, `"iterations"`) {
		t.Errorf("other draws look like a gap: %s", other)
	}

	bare := c.With("Content-Type", "application/octet-stream")
	for chain, from := range []int{20, 0} { // the first overlaps what came as JSON
		rows := rowsOf(fixture.ExactBatch(p, chain, from, 40).Draws)
		for k, row := range rows {
			rows[k] = append(slices.Clone(row), 3)
		}
		query := fmt.Sprintf("?chain=%d&from=%d&of=v&width=%d&seconds=2&extra=tree_depth", chain+1, from, len(rows[0]))
		bare.Expect(200, "POST", entry+"/draws"+query, asBytes(t, rows))
	}
	if mine := resultOf(t, c.Finish(run)).Samplers[1]; mine.Draws != 40 || mine.Seconds != 2 || !slices.Equal(mine.Reported, []string{"seconds"}) {
		t.Errorf("its result is %+v", mine)
	}
}

func TestAWrongBatchIsRefusedWithItsCauseAndLosesNothing(t *testing.T) {
	const spec = `{"dataset": "motorcycle", "burn_in": 5, "draws": 40, "samplers": [{"name": "pcn"}, {"name": "outside", "label": "mine"}]}`
	c, p := newClient(t), fixture.Plan(t, spec)
	run := c.Start(spec)
	draws := run + "/entries/mine/draws"
	c.Expect(200, "POST", draws, asJSON(t, fixture.ExactBatch(p, 0, 0, 10)))
	x := func(third string) string { return "[0, 1," + third + strings.Repeat(",0", p.Model.N()-3) + "]" }
	next := `{"chain": 1, "from": 10, `
	for body, cause := range map[string]string{
		next + `"x": [[1, 2]]}`:                                          fmt.Sprintf("x: each draw has 2 numbers, but on this target a draw of x has 133 and a draw of v has %d", p.Model.Rank()),
		next + `"v": [` + x("0") + `]}`:                                  "v: each draw has 133 numbers",
		next + `"x": [` + x("0") + `, [1]]}`:                             "draw 12 of chain 1 has 1 number, but the one before has 133",
		next + `"x": [` + x("0") + "," + x("NaN") + `]}`:                 "draw 12 of chain 1 has NaN at x[3]",
		next + `"x": [` + x("null") + `]}`:                               "draw 11 of chain 1 has NaN at x[3]",
		next + `"x": [` + x("-Infinity") + `]}`:                          "has -Inf at x[3]",
		next + `"x": ` + x("0") + `}`:                                    "x: takes a list of draws",
		next + `"x": [` + x(`"]"`) + `]}`:                                "x: takes a list of draws",
		next + `"x": [[` + x("0") + `]]}`:                                "x: takes a list of draws",
		next + `"x": [` + x("0") + `], "seconds": 0.001}`:                "has fallen from 0.01 to 0.001",
		next + `"x": [` + x("0") + `], "gradients": 19}`:                 "has fallen from 20 to 19",
		next + `"x": [` + x("0") + `], "seconds": -1}`:                   "cannot be negative",
		next + `"x": [` + x("0") + `], "divergent": [true, false]}`:      "divergent: has 2 values, for 1 draw",
		next + `"x": [` + x("0") + `], "log_density": [NaN]}`:            "log_density: takes a finite number",
		next + `"x": [` + x("0") + `], "target": "0123-45"}`:             "target",
		next + `"x": [` + strings.Repeat(x("0")+",", 30) + x("0") + `]}`: "at most 40 iterations a chain",
		next + `"draws": []}`:                                            `unknown field "draws"`,
		`{"chain": 0, "from": 0}`:                                        "numbered from 1, so there is no chain 0",
		`{"chain": 2, "from": 0}`:                                        "there is no chain 2",
		`{"chain": 1.5, "from": 0}`:                                      "chain: takes",
		`{"chain": 1}`:                                                   "from: is missing",
		`{"chain": 1, "from": -1}`:                                       "from: takes",
		`[]`:                                                             "not a JSON object",
	} {
		testkit.ExpectText(t, fmt.Sprintf("%.60s", body), testkit.Decode[chainLength](t, c.Expect(400, "POST", draws, body)).Error, cause)
	}
	for query, cause := range map[string]string{
		"of=w&width=2": "of: takes x or v", "of=x": "width: is missing", "of=x&width=3": "not whole rows of 3",
		"of=x&width=1&extra=divergent": "must be above 1", "of=x&width=2&extra=energy": "extra: takes",
	} {
		answer := c.With("Content-Type", "application/octet-stream").Expect(400, "POST", draws+"?chain=1&from=10&"+query, asBytes(t, [][]float64{{1, 2}}))
		testkit.ExpectText(t, query, answer.Body, cause)
	}
	testkit.ExpectText(t, "ours", c.Expect(400, "POST", run+"/entries/pcn/draws", next+`"x": []}`).Body, "runs itself")
	testkit.ExpectText(t, "a label", c.Expect(404, "POST", run+"/entries/other/end", "").Body, "takes draws for mine")
	c.With("Origin", "https://elsewhere.example").Expect(403, "POST", draws, asJSON(t, fixture.ExactBatch(p, 0, 10, 20)))

	c.Expect(200, "POST", run+"/stop", "")
	testkit.ExpectText(t, "a late batch", c.Expect(409, "POST", draws, asJSON(t, fixture.ExactBatch(p, 0, 10, 20))).Body, "was stopped")
	if mine := resultOf(t, c.Describe(run)).Samplers[1]; mine.Draws != 10 || mine.Work.Gradients != 20 {
		t.Errorf("its result is %+v", mine)
	}
	c.Expect(204, "DELETE", run, "")
	c.Expect(404, "POST", draws, next+`"x": []}`)
}

func TestAStudentsScriptPostsWithTheRunsTokenAndWithinTheLimitOnFiles(t *testing.T) {
	script := newClass(t).With("X-Join-Code", joinCode)
	start := func() (entry string, owner testkit.Client) {
		made := testkit.Decode[map[string]string](t, script.Expect(201, "POST", "/api/runs", outsideSpec("motorcycle")))
		return "/api/runs/" + made["id"] + "/entries/mine", script.With("Authorization", "Bearer "+made["token"])
	}
	entry, owner := start()
	_, other := start()
	batch := asJSON(t, fixture.ExactBatch(fixture.Plan(t, outsideSpec("motorcycle")), 0, 0, 5))
	for _, stranger := range []testkit.Client{script, other} {
		stranger.Expect(403, "POST", entry+"/draws", batch)
		stranger.Expect(403, "POST", entry+"/end", "")
	}
	owner.Expect(200, "POST", entry+"/draws", batch+strings.Repeat(" ", 2*maxBody))
	owner.Expect(http.StatusRequestEntityTooLarge, "POST", entry+"/draws", batch+strings.Repeat(" ", 5*maxBody))
	owner.Expect(400, "POST", entry+"/end", `{"cause": "?"}`)
	owner.Expect(200, "POST", entry+"/end", `{"error": "out of <memory>"}`)
	mine := resultOf(t, owner.Finish(strings.TrimSuffix(entry, "/entries/mine"))).Samplers[0]
	testkit.ExpectText(t, "the notes", strings.Join(mine.Notes, "\n"), "ended with an error: out of <memory>", "the first 5 of chain 1")
}
