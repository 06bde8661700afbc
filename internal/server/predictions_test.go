package server

import (
	"net/url"
	"regexp"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestNewRowsComeFromTheirOwnSheetOrTheOneChosen(t *testing.T) {
	s, workbook := newClient(t), caseFile(t, "history_and_next_year.xlsx")
	run := s.Start(specOn(s.Upload(workbook)))
	s.Finish(run)
	for query, rows := range map[string]int{"": 12, "?sheet=History": 108} {
		answer := s.Expect(200, "POST", run+"/predictions.csv"+query, workbook)
		notes := testkit.Must(url.PathUnescape(answer.Header.Get("X-Gradlab-Notes")))(t)
		if got := strings.Count(answer.Body, "\n") - 1; got != rows || !strings.Contains(notes, "was read") || strings.Contains(notes, "--") {
			t.Errorf("%q gave %d rows, want %d, with the notes %s", query, got, rows, notes)
		}
	}
	if got := s.Expect(400, "POST", run+"/predictions.csv?sheet=none", workbook).Header.Get("X-Gradlab-Sheets"); got != "History,Next%20year" {
		t.Errorf("after a refusal, the sheets are %q", got)
	}
	const doubtful = "month\n01/02/2025\n"
	if body := s.Expect(400, "POST", run+"/predictions.csv", doubtful).Body; !strings.Contains(body, "dmy or mdy") || strings.Contains(body, "--") {
		t.Errorf("the refusal is %s", body)
	}
	expectText(t, s.Expect(200, "POST", run+"/predictions.csv?dates=dmy", doubtful).Body, "2025-02-01")
}

func TestAPreviewAdvisesFieldsAndNoFlags(t *testing.T) {
	s, flag := newClient(t), regexp.MustCompile(`[ (]--[a-z]+`)
	for content, want := range map[string]string{
		"d,y\n01/02/2024,1.5\n02/03/2024,2":           "set dates to dmy or mdy",
		"x,y\n1,1\n2,2\n3,3\n4,1\n5,2\n6,3\n7,1\n8,3": "“Likelihood: gaussian” reads it as a scale",
		"x,y\n1,1.5\n2,2\n3,4\n4,4.5":                 "“Kernel” overrules that",
	} {
		page := s.Expect(200, "GET", strings.TrimSuffix(s.Expect(303, "POST", "/data", content).Header.Get("Location"), "?"), "").Body
		if _, page, _ = strings.Cut(page, `id="recipe"`); !strings.Contains(page, want) || flag.MatchString(page) {
			t.Errorf("the page of %q lacks %q, or has %q", content, want, flag.FindString(page))
		}
	}
}
