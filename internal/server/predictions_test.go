package server

import (
	"encoding/csv"
	"fmt"
	"math"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/viz"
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

// columnsOf reads a CSV file by its header.
func columnsOf(t *testing.T, file string) (header []string, columns map[string][]string) {
	lines, columns := testkit.Must(csv.NewReader(strings.NewReader(file)).ReadAll())(t), map[string][]string{}
	for _, line := range lines[1:] {
		for c, cell := range line {
			columns[lines[0][c]] = append(columns[lines[0][c]], cell)
		}
	}
	return lines[0], columns
}

func finishedOn(t *testing.T, query, table string) (testkit.Client, string) {
	c := newClient(t).Client
	run := c.Start(specOn(added(t, c, query, table)))
	c.Finish(run)
	return c, run
}

// monthly has sales that rise with the month, and depend on nothing else.
func monthly() string {
	rows := "month,region,rain,sales\n"
	for i := range 48 {
		rows += fmt.Sprintf("%d-%02d,%s,%d,%.2f\n", 2021+i/12, 1+i%12, []string{"north", "south"}[i/3%2], i*7%5, float64(i)+math.Sin(float64(i*i)))
	}
	return rows
}

func TestNewRowsNeedOnlyTheInputsThatTheModelUsesAndKeepTheirOwnColumns(t *testing.T) {
	c, run := finishedOn(t, "kernel=se&lengthscales=2,1e30,1e30,1e30", monthly())
	predict := func(file string) ([]string, map[string][]string) {
		return columnsOf(t, c.Expect(200, "POST", run+"/predictions.csv", file).Body)
	}
	_, whole := predict("month,region,rain\nJan 2025,north,1\nFeb 2025,south,4\n")
	header, part := predict("order,month,region,=sum,row\n007,Jan 2025,east,=1+1,a\n008,Feb 2025,,-2.5,b\n")
	released, _ := columnsOf(t, c.Expect(200, "GET", run+"/posterior.csv", "").Body)
	if want := slices.Concat(released, []string{"order", "month_as_written", "region", "'=sum", "row_as_written"}); !slices.Equal(header, want) {
		t.Errorf("the columns are %q", header)
	}
	for name, want := range map[string][]string{
		"response_mean": whole["response_mean"], "predictive_upper": whole["predictive_upper"], "outside": {"1", "1"}, "month": {"20089", "20120"}, "rain": {"", ""},
		"order": {"007", "008"}, "month_as_written": {"Jan 2025", "Feb 2025"}, "region": {"east", ""}, "'=sum": {"'=1+1", "-2.5"},
	} {
		if !slices.Equal(part[name], want) {
			t.Errorf("%s has %q, want %q", name, part[name], want)
		}
	}
	expectText(t, c.Expect(400, "POST", run+"/predictions.csv", "region,rain\nnorth,1\n").Body, `no column is named \"month\"`)
}

func TestCountsAndRatesEachHaveTheirOwnIntervals(t *testing.T) {
	rows := "x,n,k\n"
	for i := range 20 {
		rows += fmt.Sprintf("%d,%d,%d\n", i, 100+20*i, (100+20*i)/5+i%3)
	}
	for _, role := range []string{"exposure", "trials"} {
		c, run := finishedOn(t, role+"=n", rows)
		_, predicted := columnsOf(t, c.Expect(200, "POST", run+"/predictions.csv", "x,n\n5,1000\n").Body)
		_, fitted := columnsOf(t, c.Expect(200, "GET", run+"/posterior.csv", "").Body)
		for n, file := range map[float64]map[string][]string{1000: predicted, 100: fitted} {
			first := func(name string) float64 { return testkit.Must(strconv.ParseFloat(file[name][0], 64))(t) }
			counts := []float64{first("predictive_lower"), first("expected_count_lower"), first("expected_count"), first("expected_count_upper"), first("predictive_upper")}
			if first(role) != n || !slices.IsSorted(counts) || !testkit.Near(first("response_mean"), 0.2, 0.03) ||
				!testkit.Near(counts[2], n*first("response_mean"), 1e-3) || !testkit.Near(counts[4], n*first("predictive_rate_upper"), 1e-3) {
				t.Errorf("%s %g: the counts are %v, and the rate is %g", role, n, counts, first("response_mean"))
			}
		}
		if got := fitted["observed_rate"][0]; got != "0.2" {
			t.Errorf("20 of 100 is a rate of %s", got)
		}
	}
}

func TestPredictedRowsAreDrawnOnTheFit(t *testing.T) {
	s := newClient(t)
	classes := "x,z,two,three\n"
	for i := range 18 {
		classes += fmt.Sprintf("%d,%d,%s,%s\n", i, i%4, []string{"no", "yes"}[i/9], []string{"a", "b", "c"}[i/6])
	}
	const january2026, later = 20454, "month,region,rain\n2025-06,north,1\n2026-01,north,2\n"
	for _, c := range []struct {
		query, table, rows, label string
		reach                     float64
	}{
		{"input=month&kernel=linear", monthly(), later, "95% for a new observation", january2026},
		{"kernel=linear&lengthscales=each", monthly(), later, "95% for a new observation", january2026},
		{"input=month&kernel=linear", monthly() + "2025-06,north,1,\n2026-01,north,2,\n", "", "95% for a new observation", january2026},
		{"input=rain&input=region&kernel=se&lengthscale=1", monthly(), later, "95% for a new observation", 0},
		{"response=two&input=x&input=z&kernel=se&lengthscale=1", classes, "x,z\n1,1\n30,2\n", "95% for the mean", 2},
		{"response=three&input=x&kernel=se&lengthscale=1", classes, "x\n1\n16\n", "c", 2},
		{"grid=4&input=x&input=z", classes, "x,z\n1,1\n9,2\n", "95% for the mean", 2},
	} {
		path := s.Start(specOn(added(t, s.Client, c.query, c.table)))
		s.Finish(path)
		view := url.Values{}
		if c.rows != "" {
			view.Set(viz.ForecastControl, s.Expect(200, "POST", path+"/predictions.csv?draw=on", c.rows).Header.Get("X-Gradlab-Forecast"))
		}
		board := viz.NewBoard(testkit.Must(s.dashboard.runs.Find(strings.TrimPrefix(path, "/api/runs/")))(t).Analysis, nil)
		plot, _ := viz.Find(board.Plan, "fit")
		f := plot.Build(board, plot.ViewOf(board.Plan, view))
		at := slices.IndexFunc(f.Marks, func(m viz.Mark) bool { return m.Label == c.label })
		if at < 0 || !strings.Contains(f.Note, "With 2 predicted rows") || f.X.Max < c.reach {
			t.Errorf("%s: the fit reaches %g, with the note %q and its mark at %d", c.query, f.X.Max, f.Note, at)
		} else if ys := slices.Concat(f.Marks[at].Y, f.Marks[at].Z); slices.ContainsFunc(ys, func(y float64) bool { return y < f.Y.Min || y > f.Y.Max }) {
			t.Errorf("%s: an interval leaves the plot", c.query)
		}
		view.Set(viz.ForecastControl, "gone")
		expectText(t, plot.Build(board, plot.ViewOf(board.Plan, view)).Note, "no longer kept")
	}
}
