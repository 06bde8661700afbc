package cli

import (
	"fmt"
	"maps"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/plan"
)

// overrideLikelihood lets the flags replace a spec's likelihood and its parameters. A built-in one for a user's table goes
// in its recipe, and so only replaces one that the spec names.
func (r *modelFlags) overrideLikelihood(spec *plan.Spec) error {
	m := &spec.Model
	switch name := r.Own.Likelihood; {
	case isScript(name):
		source, err := readScript(name)
		if err != nil {
			return err
		}
		if _, err := datasets.Script(source); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		m.Likelihood, m.Source = model.ScriptName, source
	case name == model.ScriptName && m.Source == "":
		return fmt.Errorf("--likelihood: give a %s as its file, such as probit.py", name)
	case name == model.ScriptName:
		m.Likelihood = name
	case name != "" && (m.Likelihood != "" || !r.readsOwnTable(spec.Dataset)):
		m.Likelihood, m.Source = name, ""
	}
	given := r.Parameters.given()
	maps.Copy(given, r.Parameter)
	for name, value := range given {
		m.SetParameter(name, &value)
	}
	return nil
}
