package table_test

import (
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/datasets/table"
)

// numbered repeats a line, with its number in place of @.
func numbered(count int, line string) (lines string) {
	for i := range count {
		lines += strings.ReplaceAll(line, "@", fmt.Sprint(i+1)) + "\n"
	}
	return lines
}

func TestAPreambleOfAnyLengthIsSkippedWithANote(t *testing.T) {
	for _, remark := range []string{
		`"Remark @ on how it was set up"`, "Remark @ on how it was set up", "Remark @|||", "Remark @, on how it was set up", "Remark @, on the mast, and its wires",
		"Setting @:|on", "Setting @:|@", "Gain @: 0.5", "gain_@ = 0.5", "Remark @\n",
	} {
		for rows, want := range map[string]string{"x,y\n" + body: plain, "site,x,y\n" + sites: sited, "x,y\n(mg),(g)\n" + body: plain} {
			for _, delimiter := range []string{",", ";", "\t"} {
				for _, count := range []int{2, 19, 20, 450} {
					content := strings.ReplaceAll(numbered(count, remark), "|", delimiter) + strings.ReplaceAll(rows, ",", delimiter)
					if got := describe(content, table.Options{}); got != want {
						t.Errorf("%d of %q above %q, with %q: got %.200s", count, remark, rows, delimiter, got)
					} else if notes := tableOf(t, content).Notes; len(notes) == 0 || len(notes) > 3 {
						t.Errorf("%d of %q have the notes %q", count, remark, notes)
					}
				}
			}
		}
	}
}

func TestAPreambleIsToldFromTheTable(t *testing.T) {
	remarks := numbered(30, "Remark @ on how it was set up")
	for content, want := range map[string]string{
		remarks + body: "V1=[1 2 4 5] V2=[2.5 3 7 1]",
		remarks + strings.ReplaceAll("x,y\n"+body, ",", " "):       plain,
		remarks + "x\n1\n2\n3\n":                                   "x=[1 2 3]",
		remarks + "g,y\na,yes\nb,no\na,no\n":                       "g=[0 1 0] [a b] y=[1 0 0] [no yes]",
		numbered(40, "Setting @,@") + "site,x,y\n" + sites:         sited,
		numbered(40, "Setting @,@") + "x,y\n" + body:               plain,
		"Height,12\nDepth,3\n\ng,y\na,1\nb,2\na,3\nb,4\n":          "g=[0 1 0 1] [a b] y=[1 2 3 4]",
		"Trial,North field,2024 season\n\nsite,x,y\n" + sites:      sited,
		"x,y\n\n(mg),(g)\n" + body:                                 plain,
		"x,y\n\nounces,stones\n\n1,2.5\n\n2,3\n\n4,7\n\n5,1\n":     plain,
		"site,x,y\n" + sites + numbered(3, "Note @,,"):             sited,
		"Site:,North\nBy:,me\nx,y\nounces,stones\n" + body:         plain,
		"g,y\na,1\nb,2\na,\n\nin grams,\n":                         "g=[0 1 0] [a b] y=[1 2 NaN]",
		"g,y\na,yes\nb,no\na,no\nb,no\n\nNote 1\nNote 2\nNote 3\n": "g=[0 1 0 1] [a b] y=[1 0 0 0] [no yes]",
		"Site:,North\nYear:,2024\ng,y\na,yes\nb,no\na,no\n":        "g=[0 1 0] [a b] y=[1 0 0] [no yes]",
		"x:,y\n" + body:                                           "x:=[1 2 4 5] y=[2.5 3 7 1]",
		"g,2024-01,2024-02\na,1,2\nb,3,4\n":                       "g=[0 1] [a b] 2024-01=[1 3] 2024-02=[2 4]",
		"g,y\nann,lost\nbo,late\ncy,1\ndi,2\ned,3\nflo,4\n":       `row 2, column "y": "lost" does not read like`,
		"x,y\n1,NA\nlost,late\n" + body:                           `row 3, column "x": "lost" does not read like`,
		"site,x,y\n" + sites + "\nwhat,value\nmean,3\nspread,1\n": "row 7 has 2 cells",
	} {
		if got := describe(content, table.Options{}); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", content[max(0, len(content)-90):], got, want)
		}
	}
}

func TestMergedDetailsAreNoHeader(t *testing.T) {
	for _, details := range [][]string{{"Site: North _", "By: me _", ""}, {"Site North _", "By me _"}, {"Site North _", "Year 2024 _"}} {
		xml := rows(append(details, "site x y", "a 1 2.5", "b 2 3", "a 4 7", "b 5 1")...) + merged("B1:C1", "B2:C2")
		if got := describe(oneSheet(xml).pack(), table.Options{}); got != sited {
			t.Errorf("under %q: got %s", details, got)
		}
	}
}
