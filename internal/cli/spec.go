package cli

import (
	"fmt"
	"io"
	"os"
	"slices"

	"gradlab/internal/plan"
)

func override[T comparable](field *T, flag T) {
	var unset T
	if flag != unset {
		*field = flag
	}
}

func readSpec(path string) ([]byte, error) {
	if path == "-" {
		return io.ReadAll(os.Stdin)
	}
	return os.ReadFile(path)
}

// modelSpec merges the flags for the data and the model over the spec file.
func (r *modelFlags) modelSpec() (spec plan.Spec, err error) {
	if r.Spec != "" {
		text, err := readSpec(r.Spec)
		if err != nil {
			return spec, err
		}
		if spec, err = plan.ParseSpec(text); err != nil {
			return spec, fmt.Errorf("%s: %w", r.Spec, err)
		}
	}
	override(&spec.Dataset, r.Dataset)
	if r.Kernel != "" && spec.Model.Kernel != "" && r.Kernel != spec.Model.Kernel { // the file's further terms are those of another sum
		spec.Model.Further, spec.Model.Period, spec.Model.Along = nil, nil, ""
	}
	override(&spec.Model.Kernel, r.Kernel)
	override(&spec.Model.Period, r.Period)
	override(&spec.Model.Along, r.Along)
	if err := r.overrideLikelihood(&spec); err != nil {
		return spec, err
	}
	if err := r.overrideLengthscales(&spec.Model); err != nil {
		return spec, err
	}
	override(&spec.Model.Variance, r.Variance)
	override(&spec.Model.PriorMean, r.PriorMean)
	return spec, nil
}

// spec merges the other flags too.
func (r *runCommand) spec() (spec plan.Spec, err error) {
	if spec, err = r.modelSpec(); err != nil {
		return spec, err
	}
	if r.Spec == "" && r.Samplers == nil {
		r.Samplers = plan.DefaultSamplers(r.readsOwnTable(r.Dataset))
	}
	if slices.Equal(r.Samplers, []string{"none"}) && r.Outside != nil {
		spec.Samplers = nil
	} else if r.Samplers != nil {
		if spec.Samplers, err = entriesOf(r.Samplers); err != nil {
			return spec, err
		}
	}
	override(&spec.Chains, r.Chains)
	override(&spec.BurnIn, r.BurnIn)
	override(&spec.Draws, r.Draws)
	override(&spec.Seed, r.Seed)
	override(&spec.EqualSeconds, r.EqualSeconds)
	override(&spec.Start, r.Start)
	override(&spec.UntilESS, r.UntilESS)
	override(&spec.MaxSeconds, r.MaxSeconds)
	override(&spec.MaxDraws, r.MaxDraws)
	for i := range spec.Samplers {
		if s := &spec.Samplers[i]; !s.IsOutside() {
			override(&s.BurnIn, r.BurnIn)
			override(&s.Draws, r.Draws)
		}
	}
	if r.Points != nil {
		points, err := plan.ParsePoints(*r.Points)
		if err != nil {
			return spec, err
		}
		if spec, err = spec.WithPoints(points); err != nil {
			return spec, err
		}
	}
	return spec.WithStepSize(r.Target, r.Delta)
}

// overrideLengthscales lets either flag replace either field of a spec.
func (r *modelFlags) overrideLengthscales(m *plan.ModelSpec) error {
	if r.Lengthscale != nil || r.Lengthscales != nil {
		m.Lengthscale, m.Lengthscales = r.Lengthscale, nil
	}
	if r.Lengthscales == nil {
		return nil
	}
	m.Lengthscales = &plan.Lengthscales{}
	return m.Lengthscales.UnmarshalText([]byte(*r.Lengthscales))
}
