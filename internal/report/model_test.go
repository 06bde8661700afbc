package report

import (
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/target"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestTheReportHasEveryNumberOfTheModel(t *testing.T) {
	section := func(m *target.Model) string {
		var html strings.Builder
		testkit.Must(0, everyNumber(m).Render(t.Context(), &html))(t)
		return html.String()
	}
	cox := fixture.Plan(t, `{"dataset": "cox-32", "grid": 8, "samplers": [{"name": "pcn"}]}`)
	testkit.ExpectText(t, "cox-32", section(target.Of(cox).Describe()), fmt.Sprint(cox.Data.Offset), "0.015625", "times 1.91", fmt.Sprint(64.0/33), "8 × 8 cells")

	ripley := fixture.Plan(t, `{"dataset": "ripley", "model": {"lengthscales": [0.75, 1e30]}, "samplers": [{"name": "pcn"}]}`)
	described := target.Of(ripley).Describe()
	described.Inputs[0].Name = "<b>"
	testkit.ExpectText(t, "ripley", section(described), fmt.Sprint(ripley.Data.Centre[1]), fmt.Sprint(ripley.Data.Spread[0]), "0.75", "no effect", "1e-08", "&lt;b&gt;", "of 250, whose")
}
