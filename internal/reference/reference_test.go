package reference

import (
	"testing"

	"gradlab/internal/engine"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
	"gradlab/internal/record"
	"gradlab/internal/testkit"
)

func TestAReferenceSamplesThePosteriorThatItStandsFor(t *testing.T) {
	entries := []plan.SamplerSpec{{Name: "site-joint"}, {Name: "pcnl-gibbs"}, {Name: "pcn"}}
	p := testkit.Must(testkit.Must(plan.Check(plan.Spec{Dataset: "motorcycle", Samplers: entries}, nil))(t).Build(model.Decompose))(t)
	for _, posterior := range []engine.Posterior{engine.FixedTheta, engine.LearntTheta, engine.LearntParameters} {
		own := testkit.Must(plan.OnPrior(referenceSpec(p, posterior), p.Data, p.Model.Prior))(t)
		if got := record.PosteriorKey(own, own.Entries[0].Posterior); got != record.PosteriorKey(p, posterior) {
			t.Errorf("the reference for %s samples %s", record.PosteriorKey(p, posterior), got)
		}
	}
}
