package verdicts

import (
	"fmt"
	"strings"
	"testing"

	"gradlab/internal/analysis"
	"gradlab/internal/host"
	"gradlab/internal/race"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/fixture"
)

// rightRaces are of exact samplers. Each stops as soon as it is reliable, where Monte Carlo errors are least sure.
var rightRaces = []struct{ dataset, model, samplers string }{
	{"motorcycle", "", "mgrad agrad-z pcnl ellipt"},
	{"regression-1", "", "mgrad agrad-u split-hmc"},
	{"heart", "", "mgrad agrad-u split-hmc nuts"},
	{"pima", "", "mgrad agrad-z split-hmc"},
	{"ripley", "", "mgrad split-hmc nuts"},
	{"ripley", `"variance": 400`, "split-hmc nuts"},
	{"cox-32", "", "mgrad split-hmc"},
	{"motorcycle", `"likelihood": "student", "noise": 50, "df": 2`, "mgrad split-hmc nuts"},
	{"motorcycle", `"noise": 500`, "site-joint agrad-z-joint"},
}

// finished returns a run that has ended.
func finished(b *testing.B, manager *host.Manager, spec string, depth race.Depth) (*host.Run, *analysis.Result) {
	run := testkit.Must(manager.Start(b.Context(), fixture.Draft(b, spec, nil), host.Options{Depth: depth}))(b)
	return run, testkit.Must(run.Wait(b.Context()))(b)
}

func entries(samplers string) string {
	return `[{"name": "` + strings.Join(strings.Fields(samplers), `"}, {"name": "`) + `"}]`
}

func BenchmarkAgreement(b *testing.B) {
	manager := host.NewManager(host.Config{})
	defer manager.Close()
	for b.Loop() {
		allCompared, allAlarms := 0, 0
		for _, k := range rightRaces {
			for _, chains := range []int{1, 4} {
				compared, alarms := 0, 0
				for seed := range *races {
					run, result := finished(b, manager, fmt.Sprintf(
						`{"dataset": %q, "model": {%s}, "samplers": %s, "chains": %d, "seed": %d, "burn_in": 1000, "draws": 200, "max_draws": 20000}`,
						k.dataset, k.model, entries(k.samplers), chains, 1000*chains+seed), race.FullAnalysis)
					agreed, alarmed := false, false
					for _, s := range run.Analysis.Standings() {
						agreed, alarmed = agreed || s.Agrees != nil, alarmed || s.Disagreement != ""
					}
					run.Discard()
					if alarmed {
						alarms++
						fmt.Println(k.dataset, *result.Spec.Seed, result.Verdict)
					}
					if alarmed || agreed {
						compared++
					}
				}
				fmt.Printf("%d false alarms in %d races of %s on %s {%s}, with %d chains\n", alarms, compared, k.samplers, k.dataset, k.model, chains)
				allCompared, allAlarms = allCompared+compared, allAlarms+alarms
			}
		}
		fmt.Printf("%d false alarms in all %d races\n", allAlarms, allCompared)
		if 100*allAlarms >= allCompared {
			b.Error("right samplers should disagree in under 1 race in 100")
		}
	}
}
