package runs

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/datasets"
	"gradlab/internal/teach/paper/printed"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// testdata/README.md says where the references came from.
func TestPosteriorsMatchTheReferences(t *testing.T) {
	testkit.Long(t)
	const beyond = `{"name": "curve"}, {"name": "split-hmc", "draws": 2000}, {"name": "nuts", "burn_in": 300, "draws": 600}`
	for _, name := range testkit.Size([]string{"heart"}, []string{"heart", "regression-0.01", "cox-32"}) {
		t.Run(name, func(t *testing.T) {
			var data *datasets.Dataset
			if name != "heart" { // whose built-in rows are the authors'
				data = fixture.AuthorsRows(t, name)
			}
			m := newManager(t, Config{})
			spec := fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": "mgrad"}, {"name": "agrad-z"}, %s], "chains": 2, "draws": 8000}`, name, beyond)
			reference := testkit.Columns(t, "testdata/posterior-"+name+".csv")
			for _, s := range finish(t, launch(t, m, fixture.Draft(t, spec, data), Options{})).Samplers {
				for i, mean := range reference["mean"] {
					// An sd's error is sd/√(2 ESS) by the ESS of squares, for which the tails' stands in. Where draws
					// alternate about the mean, as on a long path, that is the larger error.
					ofMean := 5 * math.Hypot(float64(s.MCSE[i]), reference["mcse"][i])
					ofSD := ofMean
					if s.Name == "nuts" || s.Name == "split-hmc" {
						ofSD = 5 * math.Hypot(reference["sd"][i]/math.Sqrt(2*float64(s.ESSTailMin)), reference["mcse"][i])
					}
					if !testkit.Near(s.Mean[i], mean, ofMean) || !testkit.Near(s.SD[i], reference["sd"][i], ofSD) {
						t.Errorf("%s: x[%d] is %v ± %v, want %v ± %v within %v and %v", s.Label, i+1, s.Mean[i], s.SD[i], mean, reference["sd"][i], ofMean, ofSD)
					}
				}
			}
		})
	}
}

func TestStepSizesAndESSMatchThePaper(t *testing.T) {
	testkit.Long(t)
	for _, name := range testkit.Size([]string{"heart"}, []string{"heart", "pima"}) {
		t.Run(name, func(t *testing.T) {
			data, m, rows := fixture.AuthorsRows(t, name), newManager(t, Config{}), printed.Table(name)
			rows = slices.DeleteFunc(slices.Clone(rows), func(row printed.Row) bool { return !testkit.Takes(row.Sampler, "mgrad", "agrad-u", "agrad-z") })
			var entries []string
			for _, row := range rows {
				entries = append(entries, fmt.Sprintf(`{"name": %q}`, row.Sampler))
			}
			spec := fmt.Sprintf(`{"dataset": %q, "samplers": [%s], "chains": 10}`, name, strings.Join(entries, ","))
			for i, s := range finish(t, launch(t, m, fixture.Draft(t, spec, data), Options{Depth: RankingOnly})).Samplers {
				delta := analysis.Number(1)
				if rows[i].Delta.Defined() {
					delta = s.Delta / rows[i].Delta
				}
				ess := s.ESSMedian / rows[i].ESSMedian
				t.Logf("%s: δ is %.3f and median ESS %.3f of the paper's", s.Label, delta, ess)
				if !testkit.Near(delta, 1.0, 0.15) || !testkit.Near(ess, 1.0, 0.15) {
					t.Errorf("%s is more than 15%% off", s.Label)
				}
			}
		})
	}
}
