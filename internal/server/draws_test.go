package server

import (
	"fmt"
	"io"
	"mime/multipart"
	"strings"
	"testing"

	"gradlab/internal/account"
	"gradlab/internal/testkit"
)

func sendDraws(c testkit.Client, status int, files ...string) testkit.Answer {
	c.T.Helper()
	return sendFiles(c, "/data/draws", status, files...)
}

// sendFiles takes names and contents in turn.
func sendFiles(c testkit.Client, path string, status int, files ...string) testkit.Answer {
	c.T.Helper()
	var body strings.Builder
	form := multipart.NewWriter(&body)
	for i := 0; i < len(files); i += 2 {
		testkit.Must(io.WriteString(testkit.Must(form.CreateFormFile("draws", files[i]))(c.T), files[i+1]))(c.T)
	}
	testkit.Must(0, form.Close())(c.T)
	return c.With("Content-Type", form.FormDataContentType()).Expect(status, "POST", path, body.String())
}

func expectOnPage(t *testing.T, page testkit.Answer, parts ...string) {
	t.Helper()
	_, content, _ := strings.Cut(page.Body, "<main")
	expectText(t, content, parts...)
}

func TestDrawsAreDiagnosedForTheirOwnerAlone(t *testing.T) {
	s := newClass(t)
	student, file := s.Join(joinCode), contentOf(t, "../datasets/chains/testdata/draws-cmdstanpy.csv")
	page := sendDraws(student, 303, "fit.csv", file).Header.Get("Location")
	expectOnPage(t, student.Expect(200, "GET", page, ""), "The chains have not converged.", "1.683", "6.86", "Found 4 chains of 100 draws", "Trace of mu")
	expectOnPage(t, student.Expect(200, "GET", page+"?number=1", ""), "Trace of lp__")
	expectOnPage(t, student.Expect(200, "GET", page+"?variable=lp__", ""), "Trace of lp__")
	expectOnPage(t, student.Expect(200, "GET", page+"?variable=nu", ""), "no variable is named", "Trace of mu")
	s.Join(joinCode).Expect(404, "GET", page, "")
	sendDraws(s.Client, 401, "fit.csv", file)

	asTable := student.Expect(303, "POST", "/data", file).Header.Get("Location")
	expectOnPage(t, student.Expect(200, "GET", strings.Replace(asTable, "/data/", "/data/draws/", 1), ""), "1.683")
}

func TestSeveralFilesOfDrawsAreOneUploadAndTheirNamesStayText(t *testing.T) {
	c := newClient(t).Client
	page := sendDraws(c, 303, "<b>é.csv", "</script><i>\n1\n2\n", "b.csv", "</script><i>\n3\n4\n").Header.Get("Location")
	answer := c.Expect(200, "GET", page, "")
	expectOnPage(t, answer, "&lt;b&gt;é.csv and b.csv", "2 chains of 2 draws, one in each file", "too few draws")
	if strings.Contains(answer.Body, "<i>") || strings.Contains(answer.Body, "<b>") {
		t.Errorf("a name became markup: %s", answer.Body)
	}
}

func TestDrawsThatCannotBeReadOrPassALimitSayWhy(t *testing.T) {
	student := newClass(t).Join(joinCode)
	expectOnPage(t, sendDraws(student, 400), "choose one or more files")
	expectOnPage(t, sendDraws(student, 400, strings.Fields(strings.Repeat("a.csv 1 ", 129))...), "limit of 128 files")
	expectOnPage(t, sendDraws(student, 429, "a.csv", strings.Repeat("1", account.StudentQuota.FileBytes+1<<17)), "quota of 5 MB")
	for cause, content := range map[string]string{
		"b.csv: line 3, column":    "mu\n1\nx\n",
		"limit of 100,000 columns": strings.Repeat("1,", mostDrawColumns+1),
	} {
		page := sendDraws(student, 303, "a.csv", "mu\n1\n2\n", "b.csv", content).Header.Get("Location")
		expectOnPage(t, student.Expect(400, "GET", page, ""), cause)
	}
}

func TestAVariableBeyondTheTableIsListedOnceChosen(t *testing.T) {
	c, header := newClient(t).Client, "x0"
	for v := 1; v < 300; v++ {
		header += fmt.Sprint(",x", v)
	}
	page := sendDraws(c, 303, "wide.csv", header+"\n"+strings.Repeat("0.5,", 300)).Header.Get("Location")
	expectOnPage(t, c.Expect(200, "GET", page+"?variable=x299", ""), "worst 200 of 300", `aria-current="true">x299<`)
}

func TestThePageWarnsOfWhatTheFiguresDoNotShow(t *testing.T) {
	c := newClient(t).Client
	pageOf := func(name, file string) testkit.Answer {
		content := contentOf(t, "../cli/testdata/draws/"+file)
		return c.Expect(200, "GET", sendDraws(c, 303, name, content).Header.Get("Location"), "")
	}
	expectOnPage(t, pageOf("fit.csv", "divergent.csv"), "troubled", "Too many paths diverged", "200 of 1,000 paths")
	expectOnPage(t, pageOf("<b>.csv", "stuck-chain.csv"), "have not converged", "Chain 4 (&lt;b&gt;.csv) is stuck")
	heavy := sendDraws(c, 303, "heavy.txt", "weight minuslogpost a\n3e6 1.5 2.5\n").Header.Get("Location")
	expectOnPage(t, c.Expect(400, "GET", heavy, ""), "the weights add up to 3,000,000 draws")
}
