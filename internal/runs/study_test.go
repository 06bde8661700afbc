//go:build studies

package runs

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

func TestThetaOnPimaMatchesTheReference(t *testing.T) {
	var reference struct{ Mean, SD, MCSE []float64 }
	testkit.Must(0, json.Unmarshal(testkit.Must(os.ReadFile("testdata/theta-pima.json"))(t), &reference))(t)
	m := newManager(t, Config{})
	draft := fixture.Draft(t, `{"dataset": "pima", "samplers": [{"name": "agrad-z-joint"}], "burn_in": 300, "draws": 1500}`, nil)
	for j, got := range finish(t, launch(t, m, draft, Options{Depth: RankingOnly})).Samplers[0].Theta {
		if tolerance := 4 * math.Hypot(reference.SD[j]/math.Sqrt(float64(got.ESS)), reference.MCSE[j]); !testkit.Near(got.Mean, reference.Mean[j], tolerance) || got.ESS < 10 {
			t.Errorf("%s is %v at ESS %v, want %v within %v", got.Name, got.Mean, got.ESS, reference.Mean[j], tolerance)
		}
	}
}
