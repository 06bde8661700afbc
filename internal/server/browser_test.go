package server

import (
	"testing"

	"gradlab/internal/form"
	"gradlab/internal/host"
	"gradlab/internal/plan"
	"gradlab/internal/teach/course"
	"gradlab/internal/testkit"
	"gradlab/internal/testkit/tempstore"
)

func TestEveryExperimentAndTheBareFormFitABrowser(t *testing.T) {
	testkit.Long(t)
	runs := host.NewManager(host.BrowserConfig(tempstore.Open(t)))
	defer runs.Close()
	spec := testkit.Must(form.Spec(form.WithDefaults(nil)))(t)
	drafts := map[string][]*plan.Draft{"the form": {testkit.Must(plan.Check(spec, nil))(t)}}
	for _, l := range course.Ours() {
		if l.Experiment != nil {
			drafts[l.Name] = testkit.Must(l.Drafts(1))(t)
		}
	}
	for name, some := range drafts {
		for _, draft := range some {
			if _, err := runs.Prepare(t.Context(), draft); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
