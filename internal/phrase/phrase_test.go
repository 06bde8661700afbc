package phrase

import (
	"slices"
	"strings"
	"testing"
)

func TestListsAndCountsReadAsEnglish(t *testing.T) {
	for got, want := range map[string]string{
		And(nil): "", And([]string{"a"}): "a", And([]string{"a", "b", "c"}): "a, b and c",
		Counted(1, "row"): "1 row", Counted(1200, "draw"): "1,200 draws",
		Quoted([]string{"a\nb", strings.Repeat("x", 99)}): `"a\nb", "` + strings.Repeat("x", 60) + `"`,
		Quoted(slices.Repeat([]string{"x"}, 2020)):        strings.Repeat(`"x", `, 19) + `"x" and 2,000 more`,
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
