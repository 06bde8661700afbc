package server

import (
	"archive/zip"
	"html"
	"io/fs"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

const broughtForm = "dataset=motorcycle&pace=full&burn_in=50&draws=50&sampler=outside"

// bring uploads an entry's files, and returns the form's field for them.
func bring(c testkit.Client, files ...string) string {
	c.T.Helper()
	return "&upload.outside=" + testkit.Decode[struct{ ID string }](c.T, sendFiles(c, "/api/new/draws", 201, files...)).ID
}

// submit sends the form, and returns the path of its run in the API once that has finished.
func submit(c testkit.Client, fields string) string {
	c.T.Helper()
	run := "/api" + c.Expect(303, "POST", "/runs", fields).Header.Get("Location")
	c.Finish(run)
	return run
}

func linkIn(t *testing.T, page, id string) string {
	t.Helper()
	match := regexp.MustCompile(`id="` + id + `" href="([^"#]*)`).FindStringSubmatch(page)
	if match == nil {
		t.Fatalf("the page has no link %s", id)
	}
	return html.UnescapeString(match[1])
}

func TestAnUploadIsDescribedAsItIs(t *testing.T) {
	c, p := newClient(t).Browser(), fixture.Plan(t, specOn("motorcycle"))
	answer := sendFiles(c, "/api/new/draws", 201, "draws_1.csv", fixture.FileOf(fixture.ExactBatch(p, 0, 0, 30)), "draws_2.csv", fixture.FileOf(fixture.ExactBatch(p, 1, 0, 20)))
	expectText(t, answer.Body, "2 chains of 20 to 30 draws", `"label":"outside"`)
}

func TestFilesFromTheFormRaceAndLeaveAgain(t *testing.T) {
	c, p := newClient(t).Browser(), fixture.Plan(t, specOn("motorcycle"))
	upload := bring(c, "<b>nuts_1.csv", fixture.FileOf(fixture.ExactBatch(p, 0, 0, 200)), "<b>nuts_2.csv", fixture.FileOf(fixture.ExactBatch(p, 1, 0, 200)))
	run := submit(c, broughtForm+"&sampler=mgrad&burn_in.outside=20&seconds.outside=2,+4&gradients.outside=1,500"+upload)
	entry := resultOf(t, c.Describe(run)).Samplers[0]
	if entry.Label != "b_nuts" || entry.BurnIn != 20 || entry.Draws != 180 || entry.Seconds != 3 || entry.Work.Evaluations != 1500 {
		t.Errorf("the entry is %s, with %d + %d iterations, %v s and %v gradients", entry.Label, entry.BurnIn, entry.Draws, entry.Seconds, entry.Work.Evaluations)
	}

	page := c.Expect(200, "GET", strings.TrimPrefix(run, "/api"), "").Body
	expectText(t, page, "Complete, with 400 iterations.", "gradlab does not make the draws of b_nuts")
	again := testkit.Must(url.Parse(linkIn(t, page, "again")))(t)
	if fields := again.Query(); fields.Get("chains.outside") != "2" || fields.Get("label.outside") != "b_nuts" || strings.Contains(linkIn(t, page, "to-stage"), "outside") {
		t.Errorf("the form's link has %v, and the stage's is %s", fields, linkIn(t, page, "to-stage"))
	}
	expectOnPage(t, c.Expect(200, "GET", linkIn(t, page, "race-yours"), ""), `id="outside" value="outside" checked`, `id="mgrad" value="mgrad" checked`)

	for _, file := range []string{"posterior.csv", "draws.csv", "ranking.md", "figures/ranks.svg"} {
		if body := c.Expect(200, "GET", run+"/"+file+"?sampler=b_nuts", "").Body; strings.Contains(body, "NaN") {
			t.Errorf("%s has a NaN", file)
		}
	}
	packed := c.Expect(200, "GET", run+"/draws.zip?sampler=b_nuts", "").Body
	chain := testkit.Must(fs.ReadFile(testkit.Must(zip.NewReader(strings.NewReader(packed), int64(len(packed))))(t), "b_nuts-2.csv"))(t)
	expectText(t, string(chain), "\nlp__,x.1,", "4.000000 seconds (Total)")
	if back := resultOf(t, c.Describe(submit(c, broughtForm+bring(c, "draws.zip", packed)))).Samplers[0]; !testkit.Near(float64(back.Mean[5]), float64(entry.Mean[5]), 1e-9) {
		t.Errorf("raced again, its mean of %v is %v", entry.Mean[5], back.Mean[5])
	}
}

func TestDiagnosedDrawsLeadToTheForm(t *testing.T) {
	c, p := newClient(t).Browser(), fixture.Plan(t, specOn("motorcycle"))
	page := c.Expect(200, "GET", sendDraws(c, 303, "mine.csv", fixture.FileOf(fixture.ExactBatch(p, 0, 0, 30))).Header.Get("Location"), "")
	fields := testkit.Must(url.Parse(linkIn(t, page.Body, "race-them")))(t).Query()
	if entry := resultOf(t, c.Describe(submit(c, broughtForm+"&upload.outside="+fields.Get("upload.outside")))).Samplers[0]; entry.Label != "mine" || entry.Draws != 30 {
		t.Errorf("the entry is %s, with %d draws", entry.Label, entry.Draws)
	}
}

func TestFilesThatCannotRaceSayWhyAndLeaveNoRun(t *testing.T) {
	s, p := newClass(t), fixture.Plan(t, specOn("motorcycle"))
	student := s.Join(joinCode)
	expectText(t, sendFiles(student, "/api/new/draws", 400, "fit.csv", "mu,tau\n1,2\n3,5\n").Body, "fit.csv: no columns are named x[1]")
	expectText(t, sendFiles(student, "/api/new/draws", 429, "big.csv", strings.Repeat("1\n", 3_000_000)).Body, "larger than the quota")

	right, others := bring(student, "a.csv", fixture.FileOf(fixture.ExactBatch(p, 0, 0, 30))), bring(s.Join(joinCode), "a.csv", "x[1]\n1\n2\n")
	for fields, cause := range map[string]string{
		"":     "an outside entry has no files",
		others: "mine: its files are no longer waiting",
		bring(student, "x.csv", "x[1],x[2]\n1,2\n3,5\n"): "mine: each draw has 2 values of x",
		bring(student, "v.csv", "v[1],v[2]\n1,2\n3,5\n"): "mine: each draw has 2 values of v",
		right + "&burn_in.outside=30":                    "a burn-in of 30 leaves none of its 30 draws",
		right + "&seconds.outside=-1":                    "must be a positive number",
		right + "&seconds.outside=1,5":                   "seconds.outside: takes",
	} {
		page := student.Expect(400, "POST", "/runs", broughtForm+"&label.outside=mine"+fields)
		id, _, _ := strings.Cut(strings.TrimPrefix(fields, "&upload.outside="), "&")
		expectOnPage(t, page, cause, `name="label.outside" value="mine"`, `name="upload.outside" value="`+id+`"`)
	}
	expectOnPage(t, student.Expect(400, "POST", "/", broughtForm), "the stage runs every sampler itself")
	expectOnPage(t, student.Expect(400, "POST", "/sweep", broughtForm+"&over=noise"), "a sweep runs every sampler itself")
	expectOnPage(t, student.Expect(200, "GET", "/runs", ""), "There are none yet")
}

func TestFilesComeFromAWrongEntryOnlyByName(t *testing.T) {
	c, p := newClient(t).Browser(), fixture.Plan(t, specOn("motorcycle"))
	wrong := bring(c, "prior.csv", fixture.FileOf(fixture.PriorBatch(p, 0, 0, 400)))
	if from := c.Expect(200, "GET", submit(c, broughtForm+"&sampler=pcn"+wrong)+"/posterior.csv", "").Header.Get("X-Gradlab-Sampler"); from != "pcn" {
		t.Errorf("files come from %s", from)
	}
	alone := submit(c, broughtForm+wrong)
	expectText(t, c.Expect(409, "GET", alone+"/posterior.csv", "").Body, "prior has", "name it")
	c.Expect(200, "GET", alone+"/posterior.csv?sampler=prior", "")
}
