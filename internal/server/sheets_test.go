package server

import (
	"net/url"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func caseFile(t *testing.T, name string) string {
	return contentOf(t, "../datasets/intake/testdata/"+name)
}

func TestAWorkbooksSheetCanBeChosenEvenAfterARefusal(t *testing.T) {
	s := newClient(t)
	for query, want := range map[string]int{"": 30, "?sheet=old": 8} {
		if got := testkit.Decode[struct{ Rows int }](t, s.Expect(201, "POST", "/api/data"+query, caseFile(t, "hidden.xlsx"))).Rows; got != want {
			t.Errorf("%q gave %d rows, want %d", query, got, want)
		}
	}
	preview := strings.TrimSuffix(s.Expect(303, "POST", "/data", caseFile(t, "notes-sheet-first.xlsx")).Header.Get("Location"), "?")
	for query, want := range map[string]string{"": "proposed: Sheet1", "?sheet=Read+me": "no column is left", "?sheet=none": "no sheet is named"} {
		if page := s.Expect(200, "GET", preview+query, "").Body; !strings.Contains(page, want) || !strings.Contains(page, `<option value="Read me"`) {
			t.Errorf("the page for %q lacks %q, or the sheets", query, want)
		}
	}
	refusal := testkit.Decode[struct{ Notes []string }](t, s.Expect(400, "POST", "/api/data", caseFile(t, "empty-column.csv")))
	if len(refusal.Notes) == 0 {
		t.Error("a refusal has no notes")
	}
}

func TestAStoredDataSetConvertsNewPercentages(t *testing.T) {
	s := newClient(t)
	run := s.Start(specOn(s.Upload(caseFile(t, "percent.xlsx"))))
	s.Finish(run)
	answer := s.restart(t, "").Expect(200, "POST", run+"/predictions.csv", caseFile(t, "percent_new.csv"))
	notes := testkit.Must(url.PathUnescape(answer.Header.Get("X-Gradlab-Notes")))(t)
	if !strings.Contains(answer.Body, "\n2,0.05,") || !strings.Contains(notes, `"rate" was converted to the data's scale, where 5% is 0.05`) {
		t.Errorf("got %s\nwith the notes %s", answer.Body, notes)
	}
}
