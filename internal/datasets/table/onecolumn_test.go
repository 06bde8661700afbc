package table_test

import (
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/datasets/table"
)

func TestAFileOfOneColumnIsNotCutUp(t *testing.T) {
	for _, c := range []struct{ content, wanted, want string }{
		{"month\nJan 2025\nFeb 2025", "", "[Jan 2025 Feb 2025]"},
		{"Jan 2025\nFeb 2025", "month", "[Jan 2025 Feb 2025]"},
		{"sale month\nJan 2025\nFeb 2025", "sale month", "[Jan 2025 Feb 2025]"},
		{"Next year\n\nmonth\n2025 Q1\n2025 Q2", "month", "[2025 Q1 2025 Q2]"},
		{"day\nJan 2, 2025\n1 Feb 2025", "day", "[Jan 2, 2025 1 Feb 2025]"},
		{"site\nNorth field\nSouth field", "", "[North field South field]"},
		{"site\nSite 1\nSite 2\nOld mill pond", "site", "[Site 1 Site 2 Old mill pond]"},
		{"x\n0,5\n1,25\n3", "", "[0,5 1,25 3]"},
		{"x\n1,5\n3,25", "x", "[1,5 3,25]"},
		{"Title\n5,120\n7,130", "", "[120 130]"},
		{"x\n12 500\n13 500", "x", "[12 500 13 500]"},
		{"\"x\"\n\"7\" 0.5\n\"9\" 2", "x", "[0.5 2]"},
		{"x\n1 0.5\n2 2", "x", "[0.5 2]"},
		{"Sales\n\nmonth sales\nJan 2025\nFeb 2030", "sales", "[2025 2030]"},
		{"month year\nJan 2025\nFeb 2026", "year", "[2025 2026]"},
	} {
		var wanted []string
		if c.wanted != "" {
			wanted = []string{c.wanted}
		}
		read, err := table.Read(strings.NewReader(c.content), table.Options{}, wanted...)
		if err != nil {
			t.Errorf("%q: %v", c.content, err)
		} else if got := fmt.Sprint(read.Columns[len(read.Columns)-1].Cells); got != c.want {
			t.Errorf("%q: got %s, want %s", c.content, got, c.want)
		} else if _, err := read.Find(c.wanted); err != nil && c.wanted != "" && !strings.HasPrefix(c.content, "Jan") {
			t.Errorf("%q: %v", c.content, err)
		}
	}
}

func TestSpacesInCellsDoNotOutweighTheDelimiter(t *testing.T) {
	content := "plot,site,crop,y\n" + strings.Repeat("12 A,north,rye,1.5\n", 40)
	if got := describe(content, table.Options{}); !strings.HasPrefix(got, "plot=") || !strings.Contains(got, "[12 A]") {
		t.Errorf("got %.200s", got)
	}
}
