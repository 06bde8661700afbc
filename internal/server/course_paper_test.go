package server

import (
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

// withKeptTables has two quick tables from an earlier version, and a damaged full one.
func withKeptTables(t *testing.T, s site) site {
	for _, name := range []string{"ripley", "theta"} {
		testkit.Must(0, s.dashboard.store.SetSetting("paper/quick/"+name, contentOf(t, "../teach/paper/testdata/format-1/"+name+".json")))(t)
	}
	testkit.Must(0, s.dashboard.store.SetSetting("paper/full/heart", "{"))(t)
	return s
}

func TestThePapersTablesOutliveFullAStopAndARestart(t *testing.T) {
	s := withKeptTables(t, newClient(t))
	before := s.Expect(200, "GET", "/api/paper/tables.json?scale=quick", "").Body
	if place := s.Browser().Expect(303, "POST", "/paper", "setting=full").Header.Get("Location"); place != "/paper?scale=full" {
		t.Errorf("Full leads to %s", place)
	}
	full := s.Expect(200, "GET", "/paper", "").Body
	expectText(t, full, "At the full scale", "2 tables kept", "See it at the quick scale", "copy of it is damaged", "Then 11 more tables")
	if strings.Contains(full, "v1.2.3") {
		t.Error("a quick table is among the full ones")
	}
	s.Browser().Expect(303, "POST", "/paper", "setting=stop")

	s = s.restart(t, "")
	expectText(t, s.Expect(200, "GET", "/paper", "").Body, "At the quick scale", "Quick scale, 2 repeats. Made on ", "by gradlab v1.2.3", "Run the 9 missing")
	if after := s.Expect(200, "GET", "/api/paper/tables.json?scale=quick", "").Body; after != before {
		t.Errorf("the tables were %s\nand are %s", before, after)
	}
	kept, blank := s.Expect(200, "GET", "/api/paper/figures/acf.svg?scale=quick&dataset=ripley", ""), s.Expect(200, "GET", "/api/paper/figures/acf.svg?scale=full&dataset=ripley", "")
	expectText(t, kept.Header.Get("Content-Disposition"), "paper-acf-ripley-quick.svg")
	if strings.Count(kept.Body, "<path") < strings.Count(blank.Body, "<path")+7 {
		t.Error("the kept figure lacks its seven curves")
	}
}

func TestAStudentDownloadsThePapersTablesAndRunsNone(t *testing.T) {
	s := withKeptTables(t, newClass(t))
	student := s.Join(joinCode)
	if page := student.Expect(200, "GET", "/paper", "").Body; strings.Contains(page, `action="/paper"`) || !strings.Contains(page, "tables.csv?scale=quick&amp;table=ripley") {
		t.Error("a student's page has a form, or lacks a download")
	}
	student.Expect(403, "POST", "/paper", "setting=quick&table=ripley")
	one := student.Expect(200, "GET", "/api/paper/tables.csv?scale=quick&table=ripley", "")
	expectText(t, one.Header.Get("Content-Disposition"), "paper-ripley-quick.csv")
	all := student.Expect(200, "GET", "/api/paper/tables.csv?scale=quick", "")
	if strings.Count(one.Body, "\n") != 1+7 || strings.Count(all.Body, "\n") != 1+7+4 {
		t.Errorf("one table is\n%s\nand all are\n%s", one.Body, all.Body)
	}
	expectText(t, student.Expect(200, "GET", "/api/paper/tables.txt", "").Body, "ripley. The paper's rows.", "Learning θ on pima", "Corrections")
}

func TestAMistakenRequestAboutThePaperSaysWhyAndStartsNothing(t *testing.T) {
	s := withKeptTables(t, newClient(t))
	for body, cause := range map[string]string{
		"": "quick, full", "setting=fast": "quick, full", "setting=quick&table=iris": "iris", "setting=quick&table=ripley&table=australian": "australian.dat",
	} {
		expectText(t, s.Browser().Expect(400, "POST", "/paper", body).Body, cause)
	}
	if queue := s.dashboard.paper.Status().Queue; queue != nil {
		t.Errorf("the queue is %v", queue)
	}
	for address, want := range map[string]struct {
		status int
		cause  string
	}{
		"csv?scale=full": {404, "no table is kept at the full scale"}, "csv?table=heart": {404, "heart is not kept at the quick scale"},
		"csv?table=iris": {400, "iris"}, "csv?scale=huge": {400, "huge"}, "xls": {404, "csv, json or txt"},
	} {
		expectText(t, s.Expect(want.status, "GET", "/api/paper/tables."+address, "").Body, want.cause)
	}
}
