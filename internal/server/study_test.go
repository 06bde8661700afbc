//go:build studies

package server

import (
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/testkit"
)

func TestASmallFileIsRefusedByWhatItWouldGrowTo(t *testing.T) {
	student := newClass(t).Join(joinCode)
	if a := student.Expect(429, "POST", "/api/data", categories(30_000, 3, 50)); !strings.Contains(a.Body, "as 150 inputs") {
		t.Errorf("the upload got %s", a.Body)
	}

	name := testkit.Decode[struct{ Dataset string }](t, student.Expect(201, "POST", "/api/data?input=c0", categories(1200, 1, 1200))).Dataset
	path := student.Start(fmt.Sprintf(`{"dataset": %q, "model": {"lengthscale": 1e9}, "samplers": [{"name": "pcn"}], "burn_in": 0, "draws": 5}`, name))
	student.Finish(path)
	if a := student.Expect(429, "POST", path+"/predictions.csv", categories(190_000, 1, 1200)); !strings.Contains(a.Body, "the limit is 1.5 GiB; use fewer rows") {
		t.Errorf("the predictions got %s", a.Body)
	}
}
