package race_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"testing"

	"gradlab/internal/datasets"
	"gradlab/internal/num"
	"gradlab/internal/race"
	"gradlab/internal/teach/paper/printed"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// testdata/README.md says where the references came from.
func TestPosteriorsMatchTheReferences(t *testing.T) {
	testkit.Long(t)
	const beyond = `{"name": "curve"}, {"name": "split-hmc", "draws": 2000}, {"name": "nuts", "burn_in": 300, "draws": 600}`
	for _, name := range []string{"heart", "regression-0.01", "cox-32"} {
		t.Run(name, func(t *testing.T) {
			testkit.SkipUnlessChosen(t, name, "heart")
			var data *datasets.Dataset
			if name != "heart" { // whose built-in rows are the authors'
				data = fixture.AuthorsRows(t, name)
			}
			spec := fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": "mgrad"}, {"name": "agrad-z"}, %s], "chains": 2, "draws": 8000}`, name, beyond)
			reference := testkit.Columns(t, "testdata/posterior-"+name+".csv")
			for _, s := range finish(t, launch(t, fixture.Draft(t, spec, data), race.FullAnalysis)).Samplers {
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
	for _, name := range []string{"heart", "pima"} {
		for _, row := range printed.Table(name) {
			t.Run(name+" "+row.Sampler, func(t *testing.T) {
				testkit.SkipUnlessChosen(t, name+" "+row.Sampler, "heart mgrad", "heart agrad-u", "heart agrad-z")
				spec := fmt.Sprintf(`{"dataset": %q, "samplers": [{"name": %q}], "chains": 10}`, name, row.Sampler)
				s := finish(t, launch(t, fixture.Draft(t, spec, fixture.AuthorsRows(t, name)), race.RankingOnly)).Samplers[0]
				delta, ess := num.Float(1), s.ESSMedian/row.ESSMedian
				if row.Delta.Defined() {
					delta = s.Delta / row.Delta
				}
				if !testkit.Near(delta, 1.0, 0.15) || !testkit.Near(ess, 1.0, 0.15) {
					t.Errorf("δ is %.3f and the median ESS %.3f of the paper's, which is more than 15%% off", delta, ess)
				}
			})
		}
	}
}

func TestThetaOnPimaMatchesTheReference(t *testing.T) {
	testkit.SkipUnlessStudying(t)
	var reference struct{ Mean, SD, MCSE []float64 }
	testkit.Must(0, json.Unmarshal(testkit.Must(os.ReadFile("testdata/theta-pima.json"))(t), &reference))(t)
	draft := fixture.Draft(t, `{"dataset": "pima", "samplers": [{"name": "agrad-z-joint"}], "burn_in": 300, "draws": 1500}`, nil)
	for j, got := range finish(t, launch(t, draft, race.RankingOnly)).Samplers[0].Theta {
		if tolerance := 4 * math.Hypot(reference.SD[j]/math.Sqrt(float64(got.ESS)), reference.MCSE[j]); !testkit.Near(got.Mean, reference.Mean[j], tolerance) || got.ESS < 10 {
			t.Errorf("%s is %v at ESS %v, want %v within %v", got.Name, got.Mean, got.ESS, reference.Mean[j], tolerance)
		}
	}
}
