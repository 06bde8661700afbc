package server

import (
	"fmt"
	entities "html"
	"net/url"
	"path"
	"regexp"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

var tags = regexp.MustCompile(`(?s)<svg.*?</svg>|<pre.*?</pre>|<[^>]*>`)

// wordsAt is the text of a page but for its command, with single spaces.
func wordsAt(c testkit.Client, address string) string {
	c.T.Helper()
	return strings.Join(strings.Fields(entities.UnescapeString(tags.ReplaceAllString(c.Expect(200, "GET", address, "").Body, " "))), " ")
}

func pageOf(run string) string { return strings.TrimPrefix(run, "/api") }

func TestEveryPageGivesTheSettingsThatARunUsedAlsoAfterARestart(t *testing.T) {
	testkit.Long(t)
	c := newClient(t)
	plain := c.Start(specOn("motorcycle"))
	c.Finish(plain)
	stopped := c.Start(`{"dataset": "motorcycle", "samplers": [{"name": "mgrad", "burn_in": 1}, {"name": "site-joint"}], "pace": 0.01}`)
	c.Expect(200, "POST", stopped+"/pause", "")
	expectText(t, wordsAt(c.Client, "/runs"), "burn-in 1 for mgrad; 1,000 for site-joint", "for mgrad; learnt for site-joint", "noise 500 for mgrad; learnt", "draws 5,000")
	for range 4 {
		c.Expect(200, "POST", stopped+"/step", "")
	}
	made := resultOf(t, testkit.Decode[testkit.Description](t, c.Expect(200, "POST", stopped+"/stop", ""))).Samplers
	burnIn, draws := fmt.Sprintf("1 for mgrad; %d for site-joint", made[1].Iterations), fmt.Sprintf("%d for mgrad; 0 for site-joint", made[0].Draws)
	testkit.Eventually(t, "it has a report", func() bool { return c.Call("GET", stopped+"/report.html", "").Status == 200 })
	expectText(t, wordsAt(c.Client, stopped+"/report.html"), burnIn, draws, "site-joint ended in burn-in", "or as learnt by site-joint")

	after := c.restart(t, "")
	for _, address := range []string{"/runs", "/api/runs", stopped, pageOf(stopped), "/compare?run=" + path.Base(plain) + "," + path.Base(stopped)} {
		expectText(t, wordsAt(after.Client, address), burnIn, draws)
	}
}

func TestTheListGivesASweepsRange(t *testing.T) {
	c := newClient(t)
	c.Browser().Expect(303, "POST", "/sweep", "over=noise&dataset=motorcycle&sampler=mgrad&burn_in=5&draws=5")
	expectText(t, wordsAt(c.Client, "/runs"), "a sweep of 7 runs noise 5 to 5,000")
}

func TestAComparisonTakesThreeSweepsAndSaysWhatItLeavesOut(t *testing.T) {
	c := newClient(t)
	var ids []string
	for range 3 {
		sweep := c.Browser().Expect(303, "POST", "/sweep", "dataset=motorcycle&sampler=mgrad&burn_in=5&draws=5").Header.Get("Location")
		ids = append(ids, testkit.Must(url.Parse(sweep))(t).Query()["run"]...)
	}
	all := "run=" + strings.Join(ids, ",")
	expectText(t, wordsAt(c.Client, "/compare?"+all+",gone"), "[27]", "Left out: 1 run")
	c.Expect(200, "GET", "/api/compare/figures/ranking.svg?"+all, "")
	c.Expect(404, "GET", "/compare?run=gone", "")

	tooMany := strings.Join([]string{all, all, all}, "&")
	expectText(t, c.Expect(400, "GET", "/compare?"+tooMany, "").Body, "up to 60 runs", "Compare runs 61 to 81")
	c.Expect(400, "GET", "/api/compare/figures/ranking.svg?"+tooMany, "")
}

func TestAnExtensionMayBeRepeatedAndTypedWithAComma(t *testing.T) {
	c := newClient(t)
	run := c.Start(specOn("motorcycle"))
	c.Finish(run)
	expectText(t, c.Expect(400, "POST", run+"/extend", `{"draws": "1,5"}`).Body, "takes a whole number")
	c.Expect(200, "POST", run+"/extend", `{"draws": "1,000"}`)
	c.Expect(200, "POST", run+"/extend", `{"draws": 1000}`)
	c.Finish(run)
	c.Expect(200, "POST", run+"/extend", `{"draws": 1000}`)
	if draws := resultOf(t, c.Finish(run)).Samplers[0].Draws; draws != 1000 {
		t.Errorf("it has %d draws", draws)
	}
}

func TestAModelIsStatedWithItsExposureAndItsInputsAsTheUserKnowsThem(t *testing.T) {
	testkit.Long(t)
	c := newClient(t)
	table := "age,region,years,claims\n"
	for i := range 24 {
		table += fmt.Sprintf("%d,%s,%d,%d\n", 20+i, []string{"north", "south", "west"}[i%3], 1+i%4, (1+i%4)*(1+i/8))
	}
	name := added(t, c.Client, "response=claims&exposure=years", table)
	spec := `{"dataset": "` + name + `", "model": {"lengthscales": %s}, "samplers": [{"name": "mgrad"}], "burn_in": 5, "draws": 5}`
	expectText(t, c.Expect(400, "POST", "/api/runs", fmt.Sprintf(spec, "[1, 2, 3]")).Body, `has 2 (\"age\", \"region\"), not 3`)
	run := c.Start(fmt.Sprintf(spec, "[1.5, 2]"))
	c.Finish(run)
	for _, address := range []string{pageOf(run), run + "/report.html"} {
		words := wordsAt(c.Client, address)
		expectText(t, words, "from 2 inputs", "exposure “years”", "lengthscale 1.5 (age), 2 (region)")
		if flag := regexp.MustCompile(` --\w+`).FindString(words); flag != "" {
			t.Errorf("%s advises%s", address, flag)
		}
	}
}
