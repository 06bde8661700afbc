package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/datasets/table"
	"gradlab/internal/testkit"
	"gradlab/internal/turn"
)

// declare writes a Table's part.
func declare(name, cells, attributes string, columns ...string) string {
	xml := fmt.Sprintf(`<table displayName="%s" ref="%s" %s><tableColumns>`, name, cells, attributes)
	for _, column := range columns {
		xml += `<tableColumn name="` + column + `"/>`
	}
	return xml + `</tableColumns><extLst><x14:table altText="a"/></extLst></table>`
}

// withTables packs a workbook whose last sheet has these Tables.
func withTables(sheets []sheet, tables ...string) string {
	return book{sheets: sheets, tables: tables}.pack()
}

// outline gives what was read and its columns' cells, and then the notes and the choices.
func outline(content string, o table.Options, sought table.Sought) string {
	read, err := table.Seek(turn.Budget{}, []byte(content), o, sought)
	if err != nil {
		return err.Error()
	}
	said := read.Sheet + " →"
	for _, c := range read.Columns {
		said += fmt.Sprint(" ", c.Name, c.Cells[:min(len(c.Cells), 6)])
	}
	return fmt.Sprintf("%s. %s %q", said, strings.Join(read.Notes, " "), read.Sheets)
}

func TestADeclaredTableDecides(t *testing.T) {
	one := func(lines ...string) []sheet { return []sheet{{"S", "", rows(lines...)}} }
	twoTables := withTables(one("k v _ x y", "a 1 _ 1 5", "_ _ _ 2 6", "_ _ _ 3 8", "_ _ _ 4 9"), declare("Doses", "D1:E5", ""), declare("Key", "A1:B2", ""))
	extended := withTables(one("x y z", "1 5 2", "2 6 4", "9 9 _"), declare("T", "A1:B4", `totalsRowCount="1"`))
	headless := withTables(one("", "1 5", "2 6"), declare("T", "A2:B3", `headerRowCount="0"`, "dose", "effect"))
	farDown := slices.Concat(slices.Repeat([]string{"remark"}, 1200), []string{"x y", "1 5", "2 6", "3 8", "7 7"})
	summary := sheet{"Summary", "", rows("what value", "mean 3", "spread 1")}
	for i, c := range []struct {
		content string
		options table.Options
		wanted  []string
		want    []string
	}{
		{content: twoTables, want: []string{"S: Doses → x[1 2 3 4] y[5 6 8 9].", `a table in "S: Key" too`, `["S" "S: Key" "S: Doses"]`}},
		{content: twoTables, wanted: []string{"v"}, want: []string{"S: Key → k[a] v[1]."}},
		{content: twoTables, options: table.Options{Sheet: "key"}, want: []string{"S: Key → k[a] v[1]."}},
		{content: twoTables, options: table.Options{Sheet: "S: Key"}, want: []string{"S: Key → k[a] v[1]."}},
		{content: twoTables, options: table.Options{Sheet: "S"}, want: []string{"S: Doses →"}},
		{content: extended, want: []string{"S → x[1 2] y[5 6].", "Row 4 is the total row", "3 cells from C1 on", "C1 adjoins it", `"S: all cells"]`}},
		{content: extended, wanted: []string{"z"}, want: []string{"S: all cells → x[1 2] y[5 6] z[2 4].", "Row 4 is the total row"}},
		{content: extended, options: table.Options{Header: "no"}, want: []string{"V1[x 1 2] V2[y 5 6]."}},
		{content: headless, want: []string{"dose[1 2] effect[5 6].", "no header row"}},
		{content: headless, options: table.Options{Header: "yes"}, want: []string{"1[2] 5[6]."}},
		{content: withTables(one("2020 2021", "1 5", "2 6"), declare("T", "A1:B3", "")), want: []string{"2020[1 2] 2021[5 6]."}},
		{content: withTables(one("x y", "mg g", "1 5", "2 6", "Total 11"), declare("T", "A1:B5", "")), want: []string{"x[1 2] y[5 6]."}},
		{content: withTables(one("x y", "1 5", "2 6", "3 7", "4 8", "5 9", "6 1", "7 2"), declare("T", "A1:B3", "")), want: []string{"x[1 2] y[5 6].", "A4 adjoins it"}},
		{
			content: withTables(one("x y _ k v", "1 5 _ a 1", "2 6", "3 8", "4 9"), declare("Key", "D1:E2", "")),
			want:    []string{"S: other cells → x[1 2 3 4] y[5 6 8 9].", `a table in "S" too`},
		},
		{
			content: withTables(append([]sheet{summary}, one("x y", "1 5", "2 6", "8 8")...), declare("T", "A1:B4", `totalsRowCount="1"`)),
			want:    []string{"S → x[1 2] y[5 6].", `a table in "Summary" too`},
		},
		{
			content: withTables(append([]sheet{summary}, one(farDown...)...), declare("T", "A1201:B1205", `totalsRowCount="1"`, "x", "y")),
			want:    []string{"S → x[1 2 3] y[5 6 8]."},
		},
		{content: withTables(one("x y", "1 5"), declare("T", "nowhere", "")), want: []string{"x[1] y[5].", "1 Table on the sheet could not be read"}},
		{content: withTables(one("x y", "0 0"), declare("T", "A1:B2", `totalsRowCount="1"`)), want: []string{"a header and no rows"}},
	} {
		testkit.ExpectText(t, i, outline(c.content, c.options, table.Sought{Columns: c.wanted}), c.want...)
	}
}

func TestNewRowsAreSoughtWhereThereIsNoResponse(t *testing.T) {
	history := sheet{"history", "", rows(append([]string{"x y"}, slices.Repeat([]string{"1 2", "3 5"}, 15)...)...)}
	test, next := sheet{"test", "", rows("x y", "7 1")}, sheet{"next", "", rows("x y", "8 _")}
	for want, sheets := range map[string][]sheet{"next": {history, test, next}, "test": {history, test}, "history": {{"notes", "", rows("About")}, history}} {
		got := outline(book{sheets: sheets}.pack(), table.Options{}, table.Sought{Columns: []string{"x"}, Response: "y", DataSheet: "history"})
		if !strings.HasPrefix(got, want+" →") {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestASummaryIsKnownByItsNumbers(t *testing.T) {
	const data = "g,x,y\na,1.34,5.481\nb,7.64,3.221\na,4.95,1.741\nb,6.52,4.098\na,0.94,1.766\nb,8.36,3.757\na,0.35,2.282\n"
	for last, rows := range map[string]int{
		",4.3,3.19228571": 7, ",7,22.346": 7, "Yhteensä,,22.346": 7, "Mean,4.30,3.19\nSD,3.38,1.38\nMedian,4.95,3.221\nMax,8.36,5.481": 7,
		"b,4.3,3.757": 8, "b,7,3.2": 8, "max,1,2": 8, "b,8.36,5.481": 8,
	} {
		if read := tableOf(t, data+last); len(read.Rows) != rows {
			t.Errorf("ending in %q, it has %d rows, want %d", last, len(read.Rows), rows)
		}
	}
	design := "heat,time\n150.25,10.5\n150.25,30.5\n250.25,10.5\n250.25,30.5\n200.25,20.5"
	if read := tableOf(t, design); len(read.Rows) != 5 {
		t.Errorf("a design lost its centre: %q", read.Notes)
	}
}

// FuzzTable changes a Table's part, and the cells around it.
func FuzzTable(f *testing.F) {
	f.Add(rows("t", "x y _ k", "1 2 _ 3", "4 5"), declare("T", "A2:B4", `totalsRowCount="1"`, "x", "y"), declare("U", "D2:D3", `headerRowCount="0"`, "k"))
	f.Fuzz(func(t *testing.T, xml, first, second string) {
		readsSoundly(t, []byte(withTables([]sheet{{"S", "", xml}}, first, second)))
	})
}
