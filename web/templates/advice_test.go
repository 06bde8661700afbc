package templates

import "testing"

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
