package server

import (
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

// listed names the data sets that a visitor may reopen, the newest first.
func listed(c testkit.Client) (names []string) {
	for _, match := range regexp.MustCompile(`/data/sets/(data-\w+)/reopen`).FindAllStringSubmatch(c.Expect(200, "GET", "/data", "").Body, -1) {
		names = append(names, match[1])
	}
	return names
}

// reopen returns the address of a data set's preview.
func reopen(c testkit.Client, name string) string {
	return c.Expect(303, "GET", "/data/sets/"+name+"/reopen", "").Header.Get("Location")
}

func salaries() (rows string) {
	for i := range 12 {
		rows += fmt.Sprintf("Ann Smith %d,%d,%d.5,%d.25\n", i, i, i*i%7, i+i%3)
	}
	return "who,x,bonus,salary\n" + rows
}

func TestADataSetIsReopenedAndChangedAfterARestart(t *testing.T) {
	s := newClass(t)
	ann, bob := s.Join(joinCode), s.Join(joinCode)
	old := added(t, ann, "name=pay.csv&input=x&kernel=matern32&variance=2", salaries())
	run := ann.Start(specOn(old))
	ann.Finish(run)
	posterior := ann.Expect(200, "GET", run+"/posterior.csv", "").Body
	ann.Expect(303, "POST", "/data/sets/"+old+"/rename", "title="+url.QueryEscape(" <b>Pay "))
	ann.Expect(400, "POST", "/data/sets/"+old+"/rename", "title=a%0Ab")
	ann.Expect(204, "POST", "/api/data/"+old+"/share", "")
	s.restart(t, joinCode, &ann, &bob)

	expectText(t, ann.Expect(200, "GET", "/data", "").Body, "&lt;b&gt;Pay<", "gaussian likelihood, matern32 kernel, on x; variance: 2.", "<time", "from pay.csv")
	expectText(t, bob.Expect(200, "GET", "/new", "").Body, "&lt;b&gt;Pay<")
	bob.Finish(bob.Start(specOn(old)))
	for _, c := range []testkit.Client{ann, bob} {
		expectText(t, c.Expect(200, "GET", "/runs", "").Body, "&lt;b&gt;Pay<")
	}
	bob.Expect(403, "POST", "/data/sets/"+old+"/rename", "title=Mine")
	for _, path := range []string{"/data/sets/" + old + "/reopen", "/data/sets/" + old + "/file", "/data/" + old} {
		bob.Expect(404, "GET", path, "") // the file has names that the data set lacks
	}

	preview := reopen(ann, old)
	expectText(t, ann.Expect(200, "GET", preview, "").Body, "Ann Smith 0", `value="matern32" selected`, `name="variance" value="2"`)
	if same := addWaitingFile(ann, preview+"&replace=on"); same != old || !slices.Equal(listed(ann), []string{old}) {
		t.Errorf("unchanged, it became %s, and the list has %v", same, listed(ann))
	}
	beside := addWaitingFile(ann, "/data/"+old+"?response=bonus&input=x")
	changed := addWaitingFile(ann, "/data/"+old+"?response=bonus&input=salary&replace=on")
	if got := listed(ann); !slices.Equal(got, []string{changed, beside}) {
		t.Errorf("the list has %v", got)
	}
	expectText(t, bob.Expect(200, "GET", "/data", "").Body, "&lt;b&gt;Pay<", "bonus in 12 rows", "on salary")
	expectText(t, ann.Expect(200, "GET", reopen(ann, changed), "").Body, "Ann Smith 0")
	if ann.Expect(200, "GET", run+"/posterior.csv", "").Body != posterior {
		t.Error("the earlier run lost its data")
	}
}

func TestDataSetsOfOneFileAreListedUnderDifferentNames(t *testing.T) {
	c := newClient(t).Browser()
	for _, query := range []string{"input=x", "input=bonus", "input=bonus", "input=x&kernel=linear"} {
		added(t, c, "name=pay.csv&"+query, salaries())
	}
	expectText(t, c.Expect(200, "GET", "/new", "").Body, ">pay.csv<", ">pay.csv (2)<", ">pay.csv (3)<")
	if got := listed(c); len(got) != 3 {
		t.Errorf("the list has %v", got)
	}
}

func TestAReopenedDataSetHasItsCovariance(t *testing.T) {
	c := newClient(t).Browser()
	old := added(t, c, "covariance_name=kin.csv&covariance="+url.QueryEscape("a,b,c\n2,1,0\n1,2,1\n0,1,2\n"), "line,y\na,1.5\nb,2\nc,4\na,1\n")
	changed := addWaitingFile(c, reopen(c, old)+"&likelihood=student&replace=on")
	expectText(t, c.Expect(200, "GET", reopen(c, changed), "").Body, "The prior is from “kin.csv”", "student likelihood")
}

func TestAPreviewWithNoInputTickedSaysSo(t *testing.T) {
	c := newClient(t).Browser()
	preview := strings.TrimSuffix(c.Expect(303, "POST", "/data", salaries()).Header.Get("Location"), "?")
	if page := c.Expect(200, "GET", preview+"?script_columns=,&input=", "").Body; !strings.Contains(page, "choose at least one") || strings.Contains(page, " checked") {
		t.Error("the page ticks an input, or does not say that one is needed")
	}
}
