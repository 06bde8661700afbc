package intake

import (
	"fmt"
	"strconv"
	"strings"
)

// Quote makes text one word of a POSIX shell.
func Quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// flags writes the recipe for a POSIX shell.
func (r Recipe) flags(fileName string) (flags string) {
	add := func(flag string, values ...string) {
		if text := strings.Join(values, ","); text != "" {
			flags += fmt.Sprintf(" --%s %s", flag, Quote(text))
		}
	}
	list := func(names []string) (escaped []string) {
		for _, name := range names {
			escaped = append(escaped, strings.ReplaceAll(name, ",", `\,`))
		}
		return escaped
	}
	add("data", fileName)
	add("dataset", r.Settings)
	add("response", r.Response)
	add("inputs", list(r.Inputs)...)
	add("text", list(r.Text)...)
	add("likelihood", r.Likelihood)
	add("exposure", r.Exposure)
	add("positive", r.Positive)
	add("sheet", r.Sheet)
	add("header", r.Header)
	add("decimal", r.Decimal)
	add("dates", r.Dates)
	if r.Grid != 0 {
		add("grid", strconv.Itoa(r.Grid))
	}
	if r.RawInputs {
		flags += " --raw-inputs"
	}
	return flags
}
