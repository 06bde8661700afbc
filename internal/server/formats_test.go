package server

import (
	"database/sql"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gradlab/internal/outside"
	"gradlab/internal/store"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

var keepStore = flag.Bool("keep-store", false, "write testdata/store-N for a new format")

// kept is what a student was shown by the server that wrote a store.
type kept struct {
	Cookie, Dataset, Upload string
	// Answers maps paths to their bodies. Unfinished maps runs to the draws that they went on to end with.
	Answers, Unfinished map[string]string
	// Awaited is a run whose outside entry has had awaitedBatch(25).
	Awaited string
}

// awaitedBatch is the same on every processor.
func awaitedBatch(t *testing.T, draws int) outside.Batch {
	b := fixture.PriorBatch(fixture.Plan(t, outsideSpec("motorcycle")), 0, 0, draws)
	for k := range b.Draws.Rows {
		for i, v := range b.Draws.Row(k) {
			b.Draws.Row(k)[i] = math.Round(100 * v)
		}
	}
	return b
}

func storeFolder(version int) string { return fmt.Sprint("testdata/store-", version) }

func writeStore(t *testing.T, folder string) {
	dir := t.TempDir()
	s := openSite(t, dir, joinCode, Config{})
	k := kept{Answers: map[string]string{}, Unfinished: map[string]string{}}
	k.Cookie, _, _ = strings.Cut(s.Expect(303, "GET", "/join?code="+joinCode, "").Header.Get("Set-Cookie"), ";")
	c := s.With("Cookie", k.Cookie)
	k.Dataset, k.Upload = c.Upload("x,kind,y\n1,a,2.5\n2,b,3\n3,a,1\n4,b,0.5\n5,a,\n"), c.Expect(303, "POST", "/data", someRows).Header.Get("Location")
	grid := added(t, c, "grid=4", "a,b\n0,0\n1,2\n3,3\n2,2.5\n")
	for _, dataset := range []string{k.Dataset, grid} {
		spec := fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": "mgrad"}, {"name": "agrad-z-joint"}, %s], "burn_in": 10, "draws": 20`,
			dataset, fixture.Script("mine", fixture.Example("mala")))
		done, unfinished := c.Start(spec+"}"), c.Start(spec+`, "pace": 0.01}`)
		c.Finish(done)
		c.Expect(204, "PATCH", done, `{"name": "Übung"}`)
		for range 13 {
			c.Expect(200, "POST", unfinished+"/step", "")
		}
		for _, path := range []string{done, done + "/draws.csv?sampler=agrad-z-joint", done + "/draws.csv?sampler=mine", done + "/posterior.csv", unfinished} {
			k.Answers[path] = c.Expect(200, "GET", path, "").Body
		}
		k.Unfinished[unfinished] = c.Expect(200, "GET", done+"/draws.csv?sampler=mgrad", "").Body
	}
	// A model that was chosen on evidence, with all that it stores.
	seasons := "patient_id,month,lon,lat,y\n"
	for i := range 30 {
		seasons += fmt.Sprintf("%d,%d,%d,%d,%.2f\n", 100+i, i, (175+i%7*2+180)%360-180, i%5, float64(i)+3*math.Sin(float64(i))+float64(i*i%7)/10)
	}
	chosen := added(t, c, "holdout=0.2&kernel=se%2Blinear%2Bperiodic&likelihood=student", seasons)
	c.With("Content-Type", "application/x-www-form-urlencoded").Expect(303, "POST", "/data/sets/"+k.Dataset+"/rename", "title=Kinds")
	run := c.Start(fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": "split-hmc"}], "burn_in": 10, "draws": 20}`, chosen))
	c.Finish(run)
	for _, path := range []string{run, run + "/posterior.csv?sampler=split-hmc"} {
		k.Answers[path] = c.Expect(200, "GET", path, "").Body
	}
	// Scripts: samplers with each outcome, a table's likelihood with a column and a parameter, and a spec's own likelihood.
	weighed := added(t, c, url.Values{"likelihood": {"script"}, "source": {weighted}, "holdout": {"0.2"}}.Encode(), weightedRows())
	for _, spec := range []string{scriptsOn(k.Dataset) + "}", scriptedSpec(weighed, ""), scriptedSpec(c.Upload(weightedRows()), scriptFields(weighted))} {
		run := c.Start(spec)
		c.Finish(run)
		for _, path := range []string{run, run + "/posterior.csv?sampler="} {
			k.Answers[path] = c.Expect(200, "GET", path, "").Body
		}
	}
	// Outside entries: one that died with unequal chains, one of another target, one with no draws, and one that is still awaited.
	const outsiders = `{"dataset": "motorcycle", "burn_in": 10, "draws": 20, "samplers": [{"name": "mgrad"},
		{"name": "outside", "label": "mine", "chains": 3, "burn_in": 5}, {"name": "outside", "label": "other"}, {"name": "outside", "label": "none"}]}`
	p := fixture.Plan(t, outsiders)
	run, k.Awaited = c.Start(outsiders), c.Start(outsideSpec("motorcycle"))
	for chain, length := range []int{25, 22, 6} {
		c.Expect(200, "POST", run+"/entries/mine/draws", asJSON(t, fixture.ExactBatch(p, chain, 0, length)))
	}
	c.Expect(200, "POST", run+"/entries/other/draws", `{"log_density": [0, 0], "divergent": [0, 1], "tree_depth": [2, 3],`+asJSON(t, fixture.PriorBatch(p, 0, 0, 2))[1:])
	for _, label := range []string{"mine", "other", "none"} {
		c.Expect(200, "POST", run+"/entries/"+label+"/end", `{"error": "killed"}`)
	}
	c.Finish(run)
	for _, path := range []string{run, run + "/posterior.csv?sampler=mine"} {
		k.Answers[path] = c.Expect(200, "GET", path, "").Body
	}
	c.Expect(200, "POST", k.Awaited+"/entries/mine/draws", asJSON(t, awaitedBatch(t, 25)))
	s.close()
	for _, name := range []string{"lock", "reserve"} {
		testkit.Must(0, os.Remove(filepath.Join(dir, name)))(t)
	}
	testkit.Must(0, os.CopyFS(folder, os.DirFS(dir)))(t) // which refuses to replace one
	testkit.Must(0, os.WriteFile(folder+".json", testkit.Must(json.MarshalIndent(k, "", " "))(t), 0o644))(t)
}

var numeral = regexp.MustCompile(`-?\d+(\.\d+)?(e[-+]?\d+)?`)

// alike allows for another processor's rounding.
func alike(got, want string) bool {
	return numeral.ReplaceAllString(got, "0") == numeral.ReplaceAllString(want, "0") &&
		slices.EqualFunc(numeral.FindAllString(got, -1), numeral.FindAllString(want, -1), func(a, b string) bool {
			x, _ := strconv.ParseFloat(a, 64)
			y, _ := strconv.ParseFloat(b, 64)
			return a == b || testkit.Near(x, y, 1e-4*max(1, y, -y))
		})
}

// holds says whether decoded JSON has all that an earlier answer had. Sentences may be reworded.
func holds(got, was any) bool {
	switch was := was.(type) {
	case map[string]any:
		fields, _ := got.(map[string]any)
		for key, value := range was {
			if now, found := fields[key]; !found || (!slices.Contains([]string{"verdict", "notes", "agrees_message"}, key) && !holds(now, value)) {
				return false
			}
		}
		return true
	case []any:
		items, _ := got.([]any)
		return slices.EqualFunc(items, was, holds)
	}
	return alike(fmt.Sprint(got), fmt.Sprint(was))
}

// firstColumns cuts from a CSV file the columns that were added after those of an earlier one.
func firstColumns(got, was string) (cut string) {
	header, _, _ := strings.Cut(was, "\n")
	for line := range strings.Lines(got) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), ",")
		cut += strings.Join(cells[:min(len(cells), 1+strings.Count(header, ","))], ",") + "\n"
	}
	return cut
}

func unchanged(got, was string) bool {
	var now, before any
	if json.Unmarshal([]byte(got), &now) != nil || json.Unmarshal([]byte(was), &before) != nil {
		return alike(firstColumns(got, was), was)
	}
	return holds(now, before)
}

// copyKept returns a data folder that may be changed.
func copyKept(t *testing.T, version int) (dir string, k kept) {
	dir = t.TempDir()
	testkit.Must(0, os.CopyFS(dir, os.DirFS(storeFolder(version))))(t)
	testkit.Must(0, json.Unmarshal(testkit.Must(os.ReadFile(storeFolder(version)+".json"))(t), &k))(t)
	if version >= 4 { // its waiting file has gone stale since it was kept
		db := testkit.Must(sql.Open("sqlite", filepath.Join(dir, "gradlab.db")))(t)
		testkit.Must(db.Exec(`UPDATE uploads SET created = unixepoch()`))(t)
		testkit.Must(0, db.Close())(t)
	}
	return dir, k
}

func openKept(t *testing.T, version int) (testkit.Client, kept) {
	dir, k := copyKept(t, version)
	return openSite(t, dir, joinCode, Config{}).With("Cookie", k.Cookie), k
}

func TestAStoreOfEveryFormatOpensWhole(t *testing.T) {
	testkit.Long(t)
	if *keepStore {
		writeStore(t, storeFolder(store.Version()))
	}
	for version := 1; version <= store.Version(); version++ {
		c, k := openKept(t, version)
		for path, want := range k.Answers {
			if got := c.Expect(200, "GET", path, "").Body; !unchanged(got, want) {
				t.Errorf("format %d: %s is\n%s\nand was\n%s", version, path, got, want)
			}
		}
		for path, want := range k.Unfinished {
			c.Expect(200, "POST", path+"/pace", `{"pace": 0}`)
			c.Expect(200, "POST", path+"/resume", "")
			c.Finish(path)
			if got := c.Expect(200, "GET", path+"/draws.csv?sampler=mgrad", "").Body; !alike(got, want) {
				t.Errorf("format %d: %s ends with other draws", version, path)
			}
			// The first was paused with δ, κ and θ all in use. The second is a script.
			labels := []string{"agrad-z-joint"}
			if version >= 9 {
				labels = append(labels, "mine")
			}
			for _, label := range labels {
				got := c.Expect(200, "GET", path+"/draws.csv?sampler="+label, "").Body
				if !slices.ContainsFunc(slices.Collect(maps.Values(k.Answers)), func(whole string) bool { return alike(got, whole) }) {
					t.Errorf("format %d: %s ends with other draws of %s", version, path, label)
				}
			}
			c.Expect(200, "GET", path+"/figures/fit.svg", "")
		}
		if version >= 10 {
			c.Expect(200, "POST", k.Awaited+"/entries/mine/draws", asJSON(t, awaitedBatch(t, 40)))
			c.Expect(200, "POST", k.Awaited+"/entries/mine/end", "")
			if draws := resultOf(t, c.Finish(k.Awaited)).Samplers[0].Draws; draws != 40 {
				t.Errorf("format %d: an outside entry goes on to %d draws", version, draws)
			}
		}
		c.Expect(200, "GET", k.Upload, "")
		c.Finish(c.Start(specOn(k.Dataset)))
		expectReopens(t, c, version)
	}
}

// expectReopens holds each data set of a kept store to the rows that it had. Its file is kept from format 8 on.
func expectReopens(t *testing.T, c testkit.Client, version int) {
	list := c.Expect(200, "GET", "/data", "").Body
	if kept := version >= 8; strings.Contains(list, ">Kinds<") != kept || strings.Contains(list, "<time") != kept {
		t.Errorf("format %d: the list has the wrong names or dates", version)
	}
	for _, name := range listed(c) {
		page := c.Expect(200, "GET", reopen(c, name), "").Body
		rows := regexp.MustCompile(`<li>([^<,]*),[^<]*</li>`).FindStringSubmatch(page)
		if rows == nil || !strings.Contains(list, rows[1]) || strings.Contains(page, "was not kept") != (version < 8) {
			t.Errorf("format %d: %s reopens as %q", version, name, rows)
		}
	}
}

func TestARunOfEveryFormatCanBeTakenOn(t *testing.T) {
	testkit.Long(t)
	for version := 1; version <= store.Version(); version++ {
		c, k := openKept(t, version)
		extended := 0
		for address := range k.Answers {
			path, finished := strings.CutSuffix(address, "/posterior.csv")
			if !finished {
				continue
			}
			c.Expect(200, "POST", path+"/extend", `{"draws": 45}`)
			result := resultOf(t, c.Finish(path))
			whole := c.Start(string(testkit.Must(json.Marshal(result.Spec))(t)))
			c.Finish(whole)
			const draws = "/draws.csv?sampler=mgrad"
			if result.Samplers[1].Draws != 45 || !alike(c.Expect(200, "GET", path+draws, "").Body, c.Expect(200, "GET", whole+draws, "").Body) {
				t.Errorf("format %d: %s goes on with other draws than a longer run's", version, path)
			}
			if counted := result.Samplers[0].Work.Products.Defined(); counted != (version > 1) {
				t.Errorf("format %d: the work is %+v; only format 1 has no counts", version, result.Samplers[0].Work)
			}
			extended++
		}
		if extended != 2 {
			t.Errorf("format %d: %d runs were extended", version, extended)
		}
	}
}
