package table_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"gradlab/internal/datasets/table"
	"gradlab/internal/testkit"
)

// tableOf reads a file that must be readable.
func tableOf(t *testing.T, content string) *table.Table {
	t.Helper()
	return testkit.Must(table.Read(strings.NewReader(content), table.Options{}))(t)
}

// expectDescribed checks that each file is described just so.
func expectDescribed(t *testing.T, cases map[string]string) {
	t.Helper()
	for content, want := range cases {
		if got := describe(content, table.Options{}); got != want {
			t.Errorf("%.200q: got %s, want %s", content, got, want)
		}
	}
}

// describe lists the data columns as name=values, or gives the first fault.
func describe(content string, o table.Options) string {
	t, err := table.Read(strings.NewReader(content), o)
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, c := range t.Columns {
		if c.Fault != nil {
			return c.Fault.Error()
		}
		if !c.RowNames {
			parts = append(parts, strings.TrimSuffix(fmt.Sprint(c.Name, "=", c.Values, c.Levels), " []"))
		}
	}
	return strings.Join(parts, " ")
}

func TestAnyWayOfSavingGivesTheSameTable(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		choose := func(name string, options ...string) string { return rapid.SampledFrom(options).Draw(t, name) }
		delimiter, end, pad := choose("delimiter", ",", ";", "\t", " ", "   "), choose("end", "\n", "\r\n", "\r"), choose("pad", "", " ")
		quote, decimal, rowNames := choose("quote", "", `"`), ".", choose("row names", "", "R", "pandas")
		spaced := strings.TrimSpace(delimiter) == "" && delimiter != "\t"
		if delimiter == ";" {
			decimal = choose("decimal", ".", ",")
		}
		rows, want := [][]string{{"größe", "b", "y"}}, make([][]float64, 3)
		for range rapid.IntRange(3, 12).Draw(t, "rows") {
			var row []string
			for c := range want {
				v := float64(rapid.IntRange(-999999, 999999).Draw(t, "value")) / 100
				want[c], row = append(want[c], v), append(row, strings.Replace(strconv.FormatFloat(v, 'f', -1, 64), ".", decimal, 1))
			}
			rows = append(rows, row)
		}
		text := choose("title", "", "Measurements of last spring, north field"+end+end)
		for i, row := range rows {
			switch {
			case rowNames != "" && i > 0:
				row = append([]string{fmt.Sprint(i)}, row...)
			case rowNames == "pandas" && !spaced:
				row = append([]string{""}, row...)
			}
			text += pad + quote + strings.Join(row, quote+pad+delimiter+pad+quote) + quote + end + choose("blank", "", "", end)
		}
		encoded, _ := rapid.SampledFrom([]encoding.Encoding{
			unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
			unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		}).Draw(t, "encoding").NewEncoder().String(text)
		if got := describe(encoded, table.Options{}); got != fmt.Sprintf("größe=%v b=%v y=%v", want[0], want[1], want[2]) {
			t.Fatalf("%q was read as %s", text, got)
		}
	})
}

var awkward = map[string]string{
	"1 2\n3 4":                               "V1=[1 3] V2=[2 4]",
	"x,y\n0,0":                               "x=[0] y=[0]",
	"x,y,\n1,2,\n,,\n3,NA,\n":                "x=[1 3] y=[2 NaN]",
	"sep=;\nx;y\n1,5;2":                      "x=[1.5] y=[2]",
	"x;y\n1.234;2,5\n2.000;1":                "x=[1234 2000] y=[2.5 1]",
	"x,y\n\"$1,200.50\",−3\n\"1,000\",5%":    "x=[1200.5 1000] y=[-3 5]",
	"a,a\n1,2":                               "a=[1] a (2)=[2]",
	"g,y\nnone,1\n\"b,\"\"c\",2\n,3":         `g=[1 0 NaN] [b,"c none] y=[1 2 3]`,
	"d,y\n1970-01-02,1\n3 Jan 1970 12:00,2":  "d=[1 2.5] y=[1 2]",
	"d,y\n01/02/1970,1\n13/01/1970,2":        "d=[31 12] y=[1 2]",
	"d,y\n01/02/1970,1\n03/01/1970,2":        `row 2, column "d": "01/02/1970" could have the day or the month first`,
	"x\ty\n1,234\t1\n5,678\t2":               "could mark decimals or thousands",
	"x,y\n1,2\n\n3,4o\n5,6":                  `row 4, column "y": "4o" does not read like`,
	"x,y\n1,2\n3,Inf\n5,6":                   `row 3, column "y": "Inf"`,
	"x,y\n1,2\n3,1e300\n5,6":                 `row 3, column "y": "1e300" is beyond`,
	"x,y\n1,2\n3,4,5\n6,7":                   "row 3 has 3 cells, and the other rows have 2",
	"x,y\n1,2\n3,\"4\n5,6":                   "row 3, column 2: a quote is opened",
	"x,y\n":                                  "a header and no rows",
	"é,ü\n1,2\n\xff,3":                       "row 3 has a byte that is not UTF-8",
	" \n":                                    "empty",
	"\x89PNG\r\n\x1a\n\x00\x01":              "not a table",
	"PK\x03\x04 cut short":                   "not an XLSX workbook",
	strings.Repeat("1,", 2000) + "1":         "limit of 2,000 columns",
	"y\n" + strings.Repeat("1\n", 200_001):   "limit of 200,000 rows",
	"x,y\n" + strings.Repeat("1,2\n", 1<<18): "limit of 200,000 rows",
}

func TestAwkwardFilesAreReadRightOrRefusedWithTheCause(t *testing.T) {
	for content, want := range awkward {
		testkit.ExpectText(t, content, describe(content, table.Options{}), want)
	}
	o := table.Options{Header: "yes", Dates: "mdy", Decimal: "comma", Text: []string{"3"}}
	if got := describe("1\t2\t3\n01/02/1970\t1,234\t7", o); got != "1=[1] 2=[1.234] 3=[0] [7]" {
		t.Errorf("with every option: %s", got)
	}
	testkit.ExpectText(t, "a large file", describe(strings.Repeat("x", table.MaxBytes+1), table.Options{}), "50 MB")
}

func FuzzRead(f *testing.F) {
	for content := range awkward {
		if len(content) < 100 {
			f.Add([]byte(content))
		}
	}
	for content := range layouts {
		f.Add([]byte(content))
	}
	f.Add(workbook(f))
	f.Fuzz(readsSoundly)
}

// FuzzSheet changes the XML inside a workbook, which a change to its packed bytes would only corrupt.
func FuzzSheet(f *testing.F) {
	for _, c := range sheets {
		f.Add(c.xml, "0.0%", "<si><t>a</t></si>")
	}
	f.Fuzz(func(t *testing.T, xml, format, texts string) {
		book := book{sheets: []sheet{{"notes", "", rows("a b", "c d")}, {"data", "", xml}}, formats: []string{format, "yyyy-mm-dd"}, texts: texts}
		readsSoundly(t, []byte(book.pack()))
	})
}

func readsSoundly(t *testing.T, content []byte) {
	read, err := table.Read(bytes.NewReader(content), table.Options{})
	if err != nil {
		if strings.Contains(err.Error(), "\n") {
			t.Fatalf("an error of several lines: %q", err)
		}
		return
	}
	if len(read.Rows) == 0 || len(read.Columns) == 0 || !slices.IsSorted(read.Rows) {
		t.Fatalf("rows %v, %d columns", read.Rows, len(read.Columns))
	}
	for _, c := range read.Columns {
		if len(c.Values) != len(read.Rows) || slices.ContainsFunc(c.Values, func(v float64) bool { return math.IsInf(v, 0) }) {
			t.Fatalf("column %q holds %v", c.Name, c.Values)
		}
	}
}
