package intake_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

func contentOf(t *testing.T, name string) string {
	return string(testkit.Must(os.ReadFile("testdata/" + name))(t))
}

func fromFile(t *testing.T, name string) *datasets.Dataset {
	t.Helper()
	return build(t, contentOf(t, name), intake.Recipe{})
}

func TestAWorkbooksLookDoesNotChangeItsData(t *testing.T) {
	plain := fromFile(t, "plain.xlsx")
	if len(plain.Y) != 30 || plain.Y[0] != 101.29 || plain.Raw.Row(0)[0] != 1.5 {
		t.Fatalf("the plain workbook has %v", plain.Y)
	}
	for name, less := range map[string]float64{"currency_y": 0, "currency_chf": 0, "unit_x": 0, "currency_neg": 85, "hidden": 0, "longname": 0} {
		data := fromFile(t, name+".xlsx")
		y := slices.Clone(data.Y)
		floats.AddConst(less, y)
		if !floats.EqualApprox(y, plain.Y, 1e-12) || !slices.Equal(data.Column(0), plain.Column(0)) || data.DatedResponse {
			t.Errorf("%s has %v at %v", name, data.Y, data.Column(0))
		}
	}
}

func TestFilesGiveTheirRowsAndNames(t *testing.T) {
	for name, want := range map[string]string{
		"merged.xlsx":        "30 [site=a site=b site=c x] y",
		"savetxt-header.txt": "8 [dose] effect",
		"savetxt-comma.csv":  "8 [dose] effect",
	} {
		if data := fromFile(t, name); fmt.Sprint(len(data.Y), data.InputNames, " ", data.ResponseName) != want {
			t.Errorf("%s has %d rows of %q and %q", name, len(data.Y), data.InputNames, data.ResponseName)
		}
	}
	data := fromFile(t, "notes-sheet-first.xlsx")
	if len(data.Y) < 10 || !strings.Contains(data.Notes[0], `only "Sheet1" was read`) || !strings.Contains(data.Flags, "Sheet1") {
		t.Errorf("%d rows, with the notes %q and the flags %s", len(data.Y), data.Notes, data.Flags)
	}
}

func TestARefusalNamesTheColumnAndKeepsTheNotes(t *testing.T) {
	for content, want := range map[string]string{
		contentOf(t, "formula_last.xlsx"):           `"total" is empty (row 2, column "total": its formula has no stored value`,
		contentOf(t, "empty-column.csv"):            `"effect" is empty, with nothing in any of its cells`,
		"ticket,y\n101,1\n102,2\nPC 17599,3\n104,4": "(--text); or leave the column out of the inputs (--inputs)",
		"a,b,y\n1,,1\n,2,2\n,3,3":                   `each lacks "a" (2 rows) or "b" (1 row)`,
		"Spring\nx,y\n1,2\n3,4,5\n6,7":              "row 4 has 3 cells",
	} {
		_, err := guess(content, intake.Recipe{})
		if err == nil || !strings.Contains(err.Error(), want) || table.NotesOf(err) == nil {
			t.Errorf("got %v with the notes %q, want %s", err, table.NotesOf(err), want)
		}
	}
}

func TestAFullStopIsNoClass(t *testing.T) {
	data := build(t, lines("x,y 1,sick 2,. 3,well 4,sick"), intake.Recipe{})
	if data.Likelihood != "logistic" || !slices.Equal(data.Unobserved.Rows, []int{3}) {
		t.Errorf("got %s of %q, with %v to predict", data.Likelihood, data.Classes, data.Unobserved.Rows)
	}
}

func TestRemarksBesideTheTableAreNeitherInputNorResponse(t *testing.T) {
	data := build(t, lines("x,effect, 1,2.5, 2,3,checked 3,7, 4,1,"), intake.Recipe{})
	if len(data.Y) != 4 || data.ResponseName != "effect" || !slices.Equal(data.InputNames, []string{"x"}) {
		t.Errorf("%d rows of %q and %q", len(data.Y), data.InputNames, data.ResponseName)
	}
}

func TestNewRowsAreReadAsTheDataWere(t *testing.T) {
	percentBook, boolsBook := contentOf(t, "percent.xlsx"), contentOf(t, "bools.xlsx")
	for _, c := range []struct {
		data   string
		recipe intake.Recipe
		rows   string
		want   []float64
	}{
		{percentBook, intake.Recipe{}, contentOf(t, "percent_new.csv"), []float64{0.05, 0.25}},
		{percentBook, intake.Recipe{}, "rate\n0.1\n7%", []float64{0.1, 0.07}},
		{"rate,y\n5%,1.5\n25%,2", intake.Recipe{}, percentBook, []float64{1, 2, 3, 4, 5, 6, 7}},
		{"rate,y\n5%,1.5\n25%,2", intake.Recipe{}, "rate\n7%\n8", []float64{7, 8}},
		{"rate,y\n0.01,1.5\n0.3,2", intake.Recipe{}, "rate\n1%", []float64{0.01}},
		{"rate,y\n0,1.5\n30,2", intake.Recipe{}, "rate\n5%", []float64{5}},
		{"rate,y\n0,1.5\n40,2", intake.Recipe{}, percentBook, []float64{1, 2}},
		{boolsBook, intake.Recipe{}, contentOf(t, "bools_new.csv"), []float64{1, 0}},
		{"flag,x,y\nfalse,1,1.5\ntrue,2,2", intake.Recipe{}, boolsBook, []float64{0, 1}},
		{contentOf(t, "months.xlsx"), intake.Recipe{}, contentOf(t, "months_new.csv"), []float64{18414, 18779}},
		{"day,y\n1970-01-01,1.5\n1970-03-01,2", intake.Recipe{}, "day\n19700131", []float64{30}},
		{"day,y\n1970-01-01,1.5\n1970-03-01,2", intake.Recipe{}, "day\n197002", []float64{31}},
		{"day,y\n1970-01-01,1.5\n1970-03-01,2", intake.Recipe{}, "day\n1970-01-02 12:00:00\n1970-01-03 06:00", []float64{1.5, 2.25}},
		{"size,y\n19000000,1.5\n21000000,2", intake.Recipe{}, "size\n20000101", []float64{20000101}},
		{"site,y\nNorth,1.5\nSouth,2", intake.Recipe{}, "site\nnorth\nSOUTH", []float64{1, 0}},
		{"dose,y\n0.50,1.5\n1.00,2", intake.Recipe{Options: table.Options{Text: []string{"dose"}}}, "dose\n1\n.5", []float64{0, 1}},
	} {
		data := build(t, c.data, c.recipe)
		rows, _, err := intake.ReadNewRows(turn.Budget{}, []byte(c.rows), data, nil, table.Options{})
		if err != nil {
			t.Errorf("%.30q, then %.30q: %v", c.data, c.rows, err)
		} else if got := rows.Raw.Transposed().Row(0)[:len(c.want)]; !slices.Equal(got, c.want) {
			t.Errorf("%.30q, then %.30q: got %v, want %v", c.data, c.rows, got, c.want)
		}
	}
}
