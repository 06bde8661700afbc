package templates

import (
	"slices"
	"testing"

	"gradlab/internal/datasets/intake"
)

func TestAdviceNamesFieldsAndLeavesUsersTextAlone(t *testing.T) {
	for text, want := range map[string]string{
		"set dates to dmy or mdy (--dates); or else":                  "set dates to dmy or mdy; or else",
		"--kernel, --lengthscales each and --likelihood add to it.":   "“Kernel”, “Lengthscales: each” and “Likelihood” add to it.",
		"--variance 1 overrules that.":                                "“Variance: 1” overrules that.",
		`In "a \" (--dates)", "--kernel" and "--" are words (--text)`: `In "a \" (--dates)", "--kernel" and "--" are words`,
	} {
		if got := WithoutFlags(text); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPagesOfferTheWindowsThatAFileIsReadWith(t *testing.T) {
	if !slices.Equal(windows, intake.Windows) {
		t.Errorf("got %q, want %q", windows, intake.Windows)
	}
}
