package intake_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/datasets/days"
	"gradlab/internal/datasets/intake"
	"gradlab/internal/datasets/table"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

func roles(d *datasets.Dataset) string {
	var used []string
	for _, s := range d.Sources {
		if s.Role != datasets.Aside {
			used = append(used, s.Name)
		}
	}
	return fmt.Sprint(len(d.Y), " rows of ", d.ResponseName, " by ", used)
}

func TestWhatSurroundsATableIsNoData(t *testing.T) {
	const trial = "30 rows of effect by [dose weight]"
	for name, want := range map[string]string{
		"total_mixed.xlsx": trial, "total_average.xlsx": trial, "notes_above_table.xlsx": trial, "side_summary.xlsx": trial,
		"details_merged.xlsx": trial, "details_plain.xlsx": trial, "total_de_two_columns.xlsx": "30 rows of effect by [site]",
		"preamble.csv": "60 rows of level by [hour gauge]", "preamble-padded.csv": "60 rows of level by [hour gauge]",
		"notes.csv": "235 rows of count by [habitat elevation]",
	} {
		if got := roles(sketch(t, contentOf(t, name), intake.Recipe{})); got != want {
			t.Errorf("%s has %s, want %s", name, got, want)
		}
	}
}

func TestAMostlyEmptyColumnCostsNoRowsUnlessItIsNamed(t *testing.T) {
	// withLast has 100 rows, whose last column has a cell in so many of them, so far apart.
	withLast := func(name, cell string, count, step int) string {
		text := "x,size," + name + "\n"
		for i := range 100 {
			text += fmt.Sprintf("%d.5,%d.25,", i%17, i%13)
			if i%step == 0 && i/step < count {
				text += cell + fmt.Sprint(i%3)
			}
			text += "\n"
		}
		return text
	}
	const kept = "100 rows of size by [x]"
	for _, c := range []struct {
		content string
		recipe  intake.Recipe
		want    string
	}{
		{withLast("extra", "1.", 5, 7), intake.Recipe{}, kept},
		{withLast("extra", "1.", 2, 1), intake.Recipe{}, kept},
		{withLast("label", "odd", 5, 7), intake.Recipe{}, kept},
		{withLast("weather", "wet", 25, 4), intake.Recipe{}, kept},
		{withLast("Remarks", "fine", 100, 1), intake.Recipe{}, kept},
		{withLast("comments", "", 0, 1), intake.Recipe{}, kept},
		{strings.ReplaceAll(withLast(",value", ",1.", 30, 1), ",\n", ",,\n"), intake.Recipe{}, kept},
		{withLast("extra", "1.", 40, 2), intake.Recipe{Response: "size"}, kept},
		{withLast("extra", "1.", 5, 7), intake.Recipe{Response: "size", Inputs: []string{"x", "extra"}}, "5 rows of size by [x extra]"},
		{withLast("extra", "1.", 5, 7), intake.Recipe{Response: "extra"}, "5 rows of extra by [x size]"},
		{withLast("sales", "1.", 12, 1), intake.Recipe{}, "12 rows of sales by [x size]"},
		{withLast("sales", "1.", 25, 4), intake.Recipe{}, "25 rows of sales by [x size]"},
		{withLast("y", "1.", 12, 8), intake.Recipe{}, "12 rows of y by [x size]"},
	} {
		data := sketch(t, c.content, c.recipe)
		if got := roles(data); got != c.want {
			t.Errorf("%.30q: got %s, want %s", c.content, got, c.want)
		}
		if notes := fmt.Sprint(data.Notes); c.want == kept && !strings.Contains(notes, "set aside") && !strings.Contains(notes, "is not an input") {
			t.Errorf("%.30q has the notes %s", c.content, notes)
		}
	}
}

func TestSpellingsOfOneCategoryAreJoinedAndItSaysSo(t *testing.T) {
	for _, c := range []struct {
		cells  string
		text   []string
		levels string
		note   string
	}{
		{"north|NORTH|north|South|ｎｏｒｔｈ", nil, "[South north]", `"NORTH" is "north" and "ｎｏｒｔｈ" is "north"`},
		{"old  mill|Old mill|Old mill|b", nil, "[Old mill b]", "taken for one category"},
		{"m|F|M|F|M", nil, "[F M]", `"m" is "M"`},
		{"A|Ａ|B|B", nil, "[A B]", "taken for one category"},
		{"AA|Aa|aa|Aa", nil, "[AA Aa aa]", "kept as two categories"},
		{"north|NORTH|north", []string{"g"}, "[NORTH north]", "kept as two categories"},
	} {
		content := "x,g\n"
		for i, cell := range strings.Split(c.cells, "|") {
			content += fmt.Sprintf("%d.5,%s\n", i, cell)
		}
		options := table.Options{Text: c.text}
		asInput, asResponse := sketch(t, content, intake.Recipe{Options: options, Response: "x"}), sketch(t, content, intake.Recipe{Options: options})
		for data, levels := range map[*datasets.Dataset][]string{asInput: asInput.Sources[0].Levels, asResponse: slices.Sorted(slices.Values(asResponse.Classes))} {
			if fmt.Sprint(levels) != c.levels || !strings.Contains(fmt.Sprint(data.Notes), c.note) {
				t.Errorf("%s became %q, with the notes %q", c.cells, levels, data.Notes)
			}
		}
	}
}

func TestTheDataSettleTheDatesOfNewRows(t *testing.T) {
	for _, c := range []struct{ data, rows, want, note string }{
		{"2015-01-01|2015-02-01", "Jan-21\nJan-22", "2021-01-01", "read as months"},
		{"2015-01-01|2015-02-01", "01/21", "2021-01-01", "read as months"},
		{"2015-01-01|2015-02-01", "2021.03", "2021-03-01", "is 1 March 2021"},
		{"2015-01-01|2015-02-01", "Mar 2021\nApr 2021", "2021-03-01", "is 1 March 2021"},
		{"1955 Q1|1962 Q4", "Q1-63", "1963-01-01", "is in 1963"},
	} {
		data := sketch(t, "d,y\n"+strings.ReplaceAll(c.data, "|", ",1.5\n")+",2", intake.Recipe{})
		rows, read, err := intake.ReadNewRows(turn.Budget{}, []byte("d\n"+c.rows), data, nil, table.Options{})
		if err != nil {
			t.Errorf("%q: %v", c.rows, err)
		} else if notes := fmt.Sprint(read.Notes); days.Text(rows.Raw.Row(0)[0]) != c.want || !strings.Contains(notes, c.note) || strings.Contains(notes, "as text") {
			t.Errorf("%q is %s, with the notes %s", c.rows, days.Text(rows.Raw.Row(0)[0]), notes)
		}
	}
	daily := sketch(t, "d,y\n2024-01-13,1.5\n2024-01-14,2", intake.Recipe{})
	if _, _, err := intake.ReadNewRows(turn.Budget{}, []byte("d\nJan-15\nJan-16"), daily, nil, table.Options{}); err == nil || !strings.Contains(fmt.Sprint(table.NotesOf(err)), "without a year") {
		t.Errorf("days without a year gave %v", err)
	}
}

// A stored data set may hold as categories or numbers what a file would now give as dates, or as one category.
func TestNewRowsFollowAStoredDataSetsColumns(t *testing.T) {
	data := &datasets.Dataset{ResponseName: "y", Sources: []datasets.Source{
		{Name: "period", Kind: "text", Levels: []string{"2010 Q1", "2010 Q2"}},
		{Name: "site", Kind: "text", Levels: []string{"NORTH", "north"}},
		{Name: "month", Kind: "numbers"},
	}}
	content := "period,site,month\n2010 Q2,NORTH,2016.01\n"
	for m := 1; m <= 6; m++ {
		content += fmt.Sprintf("2010 Q1,north,2015.0%d\n", m)
	}
	rows, read, err := intake.ReadNewRows(turn.Budget{}, []byte(content), data, nil, table.Options{})
	testkit.Must(0, err)(t)
	if got := fmt.Sprint(rows.Raw.Row(0), rows.Raw.Row(1), read.Notes); got != "[0 1 1 0 2016.01] [1 0 0 1 2015.01] []" {
		t.Errorf("got %s", got)
	}
}

func TestANamedColumnShowsWhichRowIsTheHeader(t *testing.T) {
	data := sketch(t, "Details,Values\nday,sales\n45294,1.5\n45295,2\n45296,4", intake.Recipe{Response: "sales"})
	if got := roles(data); got != "3 rows of sales by [day]" || !strings.Contains(fmt.Sprint(data.Notes), "dates without their format") {
		t.Errorf("got %s, with the notes %q", got, data.Notes)
	}
}
