package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"gradlab/internal/datasets/table"
	"gradlab/internal/testkit"
)

func workbook(t testing.TB) []byte {
	book := excelize.NewFile()
	for cell, row := range map[string][]any{
		"A1": {"Field notes"}, "A3": {"day", "size", "kind"},
		"A4": {time.Date(1970, 1, 2, 0, 0, 0, 0, time.UTC), 0.123456789012, "a"}, "A6": {time.Date(1971, 1, 1, 12, 0, 0, 0, time.UTC), -3},
	} {
		testkit.Must(0, book.SetSheetRow("Sheet1", cell, &row))(t)
	}
	testkit.Must(0, book.SetCellStyle("Sheet1", "B4", "B6", testkit.Must(book.NewStyle(&excelize.Style{NumFmt: 2}))(t)))(t)
	return testkit.Must(book.WriteToBuffer())(t).Bytes()
}

func TestAWorkbookGivesItsValuesAndNotTheirRounding(t *testing.T) {
	if got := describe(string(workbook(t)), table.Options{}); got != "day=[1 365.5] size=[0.123456789012 -3] kind=[0 NaN] [a]" {
		t.Errorf("got %s", got)
	}
}

func TestOnlyADateFormatMakesADate(t *testing.T) {
	for want, formats := range map[string][]string{
		"x=[25570.25]": {
			"2", "4", "7", "11", "12", "13", "37", "44", "48", "49", "General", "@", "0.00E+00", "# ?/?", "# ??/16", "00-00-00", "000\\-00\\-0000",
			`[$CHF-807] #,##0.00`, `#,##0.00\ [$SEK]`, `"USD" 0.00`, `0.0 "days"`, `0.0\ \d\a\y\s`, "0.0 days", "0 m", `General" mm"`, `[Red]0.0;[Blue]-0.0`,
			`_("$"* #,##0.00_);_("$"* \(#,##0.00\);_("$"* "-"??_);_(@_)`, `[>=100]0" d";0" h"`, `"Yes";"Yes";"No"`, ";;;", "0.0%", "9",
			"h:mm", "mm:ss.00", "[h]:mm:ss", "[mm]", `[$-F400]h:mm:ss\ AM/PM`, "20", "46",
		},
		"x=[1.25]": {
			"14", "15", "17", "22", "31", "55", "81", "yyyy-mm", "YYYY-MM-DD HH:MM:SS.000", "mmm", "mm", "yyyy", "dddd", "d/m/yy;@", "mmm h:mm",
			`[$-F800]dddd\,\ mmmm\ dd\,\ yyyy`, `[$-409]d\-mmm\-yy;@`, `yyyy"年"m"月"d"日"`, `[$-411]ggge"年"`, `"Q0" yyyy`, `[Color10]dd.mm.yyyy`,
		},
	} {
		for _, format := range formats {
			if got := describe(oneSheet(rows("x", "25570.25@1"), format).pack(), table.Options{}); got != want {
				t.Errorf("%s: got %s, want %s", format, got, want)
			}
		}
	}
}

const (
	yes, no   = `<c~t="b"><v>1</v></c>`, `<c~t="b"><v>0</v></c>`
	noValue   = `<c><f>A2*2</f><v/></c>`
	storedAs0 = `<c><f>A2*2</f><v>0</v></c>`
)

func merged(ranges ...string) string {
	return `<mergeCells><mergeCell ref="` + strings.Join(ranges, `"/><mergeCell ref="`) + `"/></mergeCells>`
}

// In these, style 1 is a percentage, 2 a date, and 3 a number with a per cent sign after it.
var sheets = []struct{ xml, properties, want string }{
	{rows("x", "1@2", "59@2", "61@2", "-1@2"), "", "x=[-25567 -25509 -25508 -25570]"},
	{rows("x", "24107@2", "0@2"), `<workbookPr date1904="true"/>`, "x=[0 -24107]"},
	{rows("x", "60@2", "61@2", "62@2"), "", `row 2, column "x": "1900-02-29" does not read like`},
	{rows("x", "19700131@2", "19700201"), "", "x=[30 31]"},
	{rows("x", `<c~t="d"><v>1970-01-02T06:00:00</v></c>`, "1970-01-04"), "", "x=[1.25 3]"},
	{rows("x", "25570@2", "25571@2", "25572"), "", `row 4, column "x": "25572" does not read like the column's other dates`},
	{rows("x", "0.05@1", "7%", "9@3"), "", "x=[0.05 0.07 0.09]"},
	{rows("x", "5@3", "7%"), "", "x=[5 7]"},
	{rows("x y", "1.234 2,5", "1E-3 1.234,5"), "", "x=[1.234 0.001] y=[2.5 1234.5]"},
	{rows("x", yes, no, "TRUE"), "", "x=[1 0 1]"},
	{rows("x y", `1 <c><f>A2</f><v>4</v></c>`, `2 <c~t="str"><f>""</f><v></v></c>`, "3 "+storedAs0), "", "x=[1 2 3] y=[4 NaN 0]"},
	{rows("x y", "1 2", "2 "+noValue), "", `row 3, column "y": its formula has no stored value`},
	{rows("x y", "1 "+storedAs0, "2 "+storedAs0), `<calcPr fullCalcOnLoad="1"/>`, `row 2, column "y": its formula has no stored value`},
	{rows("x y", "1 "+storedAs0, "2 "+storedAs0), "", "x=[1 2] y=[0 0]"},
	{rows("x y", `1 <c~t="e"><v>#N/A</v></c>`, "2 3"), "", "x=[1 2] y=[NaN 3]"},
	{rows("x y", `1 <c~t="e"><v>#DIV/0!</v></c>`, "2 3"), "", `row 2, column "y": "#DIV/0!" is a spreadsheet's error`},
	{rows(`<c~t="inlineStr"><is><r><t>si</t></r><r><t>ze_x0031_</t></r><rPh><t>guide</t></rPh></is></c>`, "1"), "", "size1=[1]"},
	{rows("g x", "a 1", "_ 2", "b 3", "stale 4") + merged("A2:A3", "A4:A1048576"), "", "g=[0 0 1 1] [a b] x=[1 2 3 4]"},
	{rows("Title _ _", "g x y", "a 1 _", "b 2 3") + merged("A1:C1", "B3:C3"), "", "g=[0 1] [a b] x=[1 2] y=[1 3]"},
	{rows("g size _", "_ x y", "a 1 2", "b 3 4") + merged("A1:A2", "B1:C1"), "", "g=[0 1] [a b] x=[1 3] y=[2 4]"},
	{rows("", "_ Title", "_ x y", "_ 1 2", "_ 3 4"), "", "x=[1 3] y=[2 4]"},
	{rows("_ 1 2", "_ 3 4"), "", "V2=[1 3] V3=[2 4]"},
	{rows("x y", `1 <c~r="XFD2"><v>2</v></c>`, "3 4"), "", "x=[1 3] y=[NaN 4] V16384=[2 NaN]"},
	{rows("x", `<c~t="s"><v>7</v></c>`), "", "is damaged"},
	{"<sheetData><row><c><v>1</v></c></row><row><c><v>2", "", "is damaged"},
}

func TestACellsStoredValueAndTypeDecide(t *testing.T) {
	for _, c := range sheets {
		book := oneSheet(c.xml, "0%", "14", `0"%"`)
		book.properties = c.properties
		testkit.ExpectText(t, c.xml, describe(book.pack(), table.Options{}), c.want)
	}
	if got := describe(oneSheet(rows("x", "1.234")).pack(), table.Options{Decimal: "comma"}); got != "x=[1.234]" {
		t.Errorf("under a decimal comma, a stored number became %s", got)
	}
}

func TestTheSheetWithTheTableIsChosenAndNamed(t *testing.T) {
	long := rows(append([]string{"x y"}, slices.Repeat([]string{"1 2", "3 5"}, 15)...)...)
	data, other := sheet{"data", "", long}, sheet{"other", "", strings.Replace(long, ">y<", ">z<", 1)}
	old := sheet{"old", "veryHidden", long}
	for _, c := range []struct {
		sheets        []sheet
		given, wanted string
		want          string
	}{
		{sheets: []sheet{{"empty", "", ""}, {"notes", "", rows("About", "this", "file")}, data}, want: `only "data" was read`},
		{sheets: []sheet{{"key", "", rows("name meaning", "x dose", "y effect")}, data}, want: `only "data" was read`},
		{sheets: []sheet{{"summary", "", rows("what value", "rows 30", "version 2")}, data}, want: `only "data" was read`},
		{sheets: []sheet{old, data}, want: `only "data" was read.]`},
		{sheets: []sheet{data, other}, want: `only "data" was read. There may be a table in "other" too`},
		{sheets: []sheet{data, other}, wanted: "z", want: `only "other" was read`},
		{sheets: []sheet{data, old}, given: "OLD", want: `The sheet "old" was read`},
		{sheets: []sheet{data, old}, given: "new", want: `no sheet is named "new"; the sheets are "data", "old"`},
		{sheets: []sheet{{"notes", "", rows("About")}, old}, want: `to read the hidden sheet "old", choose it (--sheet)`},
	} {
		read, err := table.Read(strings.NewReader(book{sheets: c.sheets}.pack()), table.Options{Sheet: c.given}, strings.Fields(c.wanted)...)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(read.Notes)
		}
		testkit.ExpectText(t, c.sheets, got, c.want)
	}
}

func TestAWorkbookSaysWhatItsUserCannotSee(t *testing.T) {
	for want, xml := range map[string]string{
		"filters out 1 row":     strings.Replace(rows("x", "1", "2"), `r="2"`, `r="2" hidden="1"`, 1),
		"hides 1 column":        `<cols><col min="2" max="9" hidden="1"/></cols>` + rows("x y", "1 2"),
		"swapped day and month": rows("x", "45293@1", "45324@1", "13/01/2024", "14/01/2024"),
	} {
		testkit.ExpectText(t, xml, fmt.Sprint(tableOf(t, oneSheet(xml, "14").pack()).Notes), want)
	}
}

func TestAWorkbookIsHeldToTheLimitsOnceUnpacked(t *testing.T) {
	for want, xml := range map[string]string{
		"50 MB":         strings.Repeat(" ", table.MaxBytes+1),
		"200,000 rows":  strings.Repeat("<row><c><v>1</v></c></row>", 300_000),
		"2,000 columns": rows(strings.Repeat("1 ", 2002)),
		"x=[1]":         rows("x", "1") + strings.Repeat(`<row></row>`, 210_000),
	} {
		testkit.ExpectText(t, xml, describe(oneSheet(xml).pack(), table.Options{}), want)
	}
}

// BenchmarkRead shows how time and memory grow with the rows, and how soon a file past a limit is refused.
func BenchmarkRead(b *testing.B) {
	lines := func(count int) []string {
		all := []string{"site day size count y"}
		for i := range count {
			all = append(all, fmt.Sprintf("s%d 2024-01-%02d %d.25 %d %d.5", i%7, 1+i%28, i%1000, i%9, i))
		}
		return all
	}
	text := func(count int) string { return strings.ReplaceAll(strings.Join(lines(count), "\n"), " ", ",") }
	sheet := func(count int) string { return oneSheet(rows(lines(count)...)).pack() }
	for _, format := range []struct {
		name  string
		write func(int) string
	}{{"csv", text}, {"xlsx", sheet}} {
		for _, count := range []int{19_000, 190_000, 201_000} {
			b.Run(fmt.Sprintf("%s/%d", format.name, count), func(b *testing.B) {
				content := format.write(count)
				b.ReportAllocs()
				for b.Loop() {
					if _, err := table.Read(strings.NewReader(content), table.Options{}); (err != nil) != (count > table.MaxRows) {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
