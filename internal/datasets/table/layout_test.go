package table_test

import (
	"strings"
	"testing"

	"gradlab/internal/datasets/table"
	"gradlab/internal/testkit"
)

const (
	body  = "1,2.5\n2,3\n4,7\n5,1\n"
	plain = "x=[1 2 4 5] y=[2.5 3 7 1]"
	sites = "a,1,2.5\nb,2,3\na,4,7\nb,5,1\n"
	sited = "site=[0 1 0 1] [a b] " + plain
)

var layouts = map[string]string{
	"# x,y\n" + body: plain,
	"#x,y\n" + body:  plain,
	"# x y\n" + body: plain,
	"# x y\n" + strings.ReplaceAll(body, ",", " "):                               plain,
	"# x, y\n" + strings.ReplaceAll(body, ",", " "):                              plain,
	"# x\ty\n" + strings.ReplaceAll(body, ",", "\t"):                             plain,
	strings.Repeat("# a line of notes\n", 30) + "# x,y\n" + body + "# the end\n": plain,
	"# by me, in spring\nx,y\n" + body:                                           plain,
	"x,y\n1,2.5\n#9,9\n2,3\n4,7\n5,1\n":                                          plain,
	"# four rows of data\n" + body:                                               "V1=[1 2 4 5] V2=[2.5 3 7 1]",
	"# x\n1\n2\n":                                                                "x=[1 2]",
	"#,y\n" + body:                                                               "#=[1 2 4 5] y=[2.5 3 7 1]",
	"# of rooms,y\n" + body:                                                      "# of rooms=[1 2 4 5] y=[2.5 3 7 1]",
	"tag,y\n#a,1\nb,2\n#a,3\nb,4\nb,5\n":                                         "tag=[0 1 0 1 1] [#a b] y=[1 2 3 4 5]",
	"Exported:,2024-01-31\nBy:,me\nx,y\n" + body:                                 plain,
	"Exported,2024-01-31\nBy,me\n\nx,y\n" + body:                                 plain,
	"Exported,2024-01-31,\nBy,me,\nsite,x,y\n" + sites:                           sited,
	"```csv\nx,y\n" + body + "```\n":                                             plain,
	"| x | y |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |\n| 5 | 6 |\n":                    "x=[1 3 5] y=[2 4 6]",
	"x,y\nmg,m/s\n" + body:                                                       plain,
	"site,x,y\n,(mg),\n" + sites:                                                 sited,
	"site,x,y\n,-,-\n" + sites:                                                   sited,
	"Place,Measures,\nsite,x,y\n" + sites:                                        sited,
	"site,before,,after,\n,x,y,x,y\na,1,2,3,4\nb,5,6,7,8\n":                      "site=[0 1] [a b] before x=[1 5] before y=[2 6] after x=[3 7] after y=[4 8]",
	"site,x,y\na,oops,2\n" + sites:                                               `row 2, column "x": "oops" does not read like the column's other numbers; mend it, empty it, or have the column read as text (--text)`,
	"name,x\nann,<2\nbo,3\ncy,4\ndi,5\n":                                         `row 2, column "x": "<2" does not read like the column's other numbers; mend it, empty it, or have the column read as text (--text)`,
	"x,y\n1,2.5\n2,3\nx,y\n4,7\n5,1\n":                                           plain,
	"x,y\n" + body + "Source: a survey\n":                                        plain,
	"site,x,y\n" + sites + "\nall in grams,,\n":                                  sited,
	"x,y\n" + body + "Total,13.5\n":                                              plain,
	"x,y\n" + body + "12,13.5\n":                                                 plain,
	"x,y\n" + body + ",13.5\n":                                                   plain,
	"site,x,y\n" + sites + "Total,,13\n":                                         sited,
	"site,x,y\n" + sites + "Sum,12,13.5\nMean,3,3.375\n":                         sited,
	"site,x,y\na,1,2.5\nb,2,3\nSubtotal,3,5.5\na,4,7\nb,5,1\nSubtotal,9,8\nGrand total,12,13.5\n": sited,
	"x,y\n" + body + "12,9\n":                         "x=[1 2 4 5 12] y=[2.5 3 7 1 9]",
	"grade,y\ngood,1\npoor,2\ngood,4\naverage,3\n":    "grade=[1 2 1 0] [average good poor] y=[1 2 4 3]",
	"cut,y\ntotal,1\npartial,2\npartial,4\ntotal,3\n": "cut=[1 0 0 1] [partial total] y=[1 2 4 3]",

	"V2,,y\n1,2,3\n4,5,6\n":                                  "V2=[1 4] V2 (2)=[2 5] y=[3 6]",
	"Sales\ng,2020Q1,Jan-21\na,1,2\nb,3,4\n":                 "g=[0 1] [a b] 2020Q1=[1 3] Jan-21=[2 4]",
	"Site:,North field,\nPlots:,12,\n\ndose,weight,effect\n": "the file has a header and no rows",
}

var cells = map[string]string{
	"g;x\na\x00\x00;1\na;2\n":                             "g=[0 0] [a] x=[1 2]",
	"g;x\na;1\nb;2\x00\x005\n":                            "row 3 has a NUL byte inside a cell, so the file is damaged, or is not text",
	"x;g\n1;a\n2;.\n3;b":                                  "x=[1 2 3] g=[0 NaN 1] [a b]",
	"x;g\n1;yes\n2;-\n3;no":                               "x=[1 2 3] g=[1 NaN 0] [no yes]",
	"x;g\n1;+\n2;-":                                       "x=[1 2] g=[0 1] [+ -]",
	"x;g\n1;a b\n2;a\u00a0b":                              "x=[1 2] g=[0 0] [a b]",
	"x;y\n(1.5);2-\n3;１２\n–4;¥5":                          "x=[-1.5 3 -4] y=[-2 12 5]",
	"x;y\n(1);1\n(2);2":                                   "x=[0 1] [(1) (2)] y=[1 2]",
	"x;y\n$1;1\n€2;2":                                     `row 3, column "x": "€2" is in another currency than "$1" above it; convert the column to one`,
	"x;g\n1;a\n2;#REF!\n3;b":                              `row 3, column "g": "#REF!" is a spreadsheet's error; mend the cell, or empty it`,
	"d;y\n19700131;1\n19700201;2\nNA;3":                   "d=[30 31 NaN] y=[1 2 3]",
	"d;y\n19700131.0;1\n19700201.0;2":                     "d=[30 31] y=[1 2]",
	"d;y\n19700101120000;1\n19700102060000;2":             "d=[0.5 1.25] y=[1 2]",
	"d\n197001\n197002\n197003\n197004\n197005\n197101":   "d=[0 31 59 90 120 365]",
	"d;y\n197001;1\n200512;2":                             "d=[197001 200512] y=[1 2]",
	"d;y\n20240131;1\n58112907;2":                         "d=[2.0240131e+07 5.8112907e+07] y=[1 2]",
	"d\n19700101\n19700102\n19700103\n19700104\n19700231": `row 6, column "d": "19700231" is no date, in a column of numbers that are; mend it, or if they are not dates, set dates to none (--dates)`,
	"d;y\nFeb 1970;1\n1970年1月3日;2\n04JAN1970;3\n1970-01-01 13:00:00+01;4": "d=[31 2 3 0.5] y=[1 2 3 4]",
}

func TestTheTableIsFoundAmongWhatSurroundsIt(t *testing.T) {
	expectDescribed(t, layouts)
}

func TestCellsAreReadAsTheirWritersMeant(t *testing.T) {
	expectDescribed(t, cells)
	if got := describe("d\n20240131\n20240201", table.Options{Dates: "none"}); got != "d=[2.0240131e+07 2.0240201e+07]" {
		t.Errorf("without dates: %s", got)
	}
}

func TestNoRowIsSkippedInSilence(t *testing.T) {
	for content := range layouts {
		read, err := table.Read(strings.NewReader(content), table.Options{})
		if err != nil {
			continue
		}
		lines := len(strings.FieldsFunc(content, func(r rune) bool { return r == '\n' }))
		if lines > len(read.Rows)+1 && read.Notes == nil {
			t.Errorf("%q: %d rows, and no note", content, len(read.Rows))
		}
	}
}

func TestAColumnUnderACommentStillAnswersToItsOtherName(t *testing.T) {
	for content, name := range map[string]string{"# x y\n1 2\n3 4": "V1", "# x,y\n1,2\n3,4": "# x"} {
		read := tableOf(t, content)
		if c := testkit.Must(read.Find(name))(t); c.Name != "x" {
			t.Errorf("%q is %q", name, c.Name)
		}
	}
}
