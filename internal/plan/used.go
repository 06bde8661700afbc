package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gradlab/internal/datasets"
	"gradlab/internal/engine/model"
	"gradlab/internal/engine/sampler"
	"gradlab/internal/phrase"
)

// Used is a checked spec with its data, which may be empty if only the numbers are wanted.
type Used struct {
	Spec Spec
	Data *datasets.Dataset
}

// CutTo returns a checked spec with the burn-in and draws that so many iterations of each entry amount to.
// An entry may be left with no draws, so this spec is for describing, and not for running.
func (s Spec) CutTo(iterations []int) Spec {
	s.Samplers = slices.Clone(s.Samplers)
	for i, done := range iterations {
		burnIn := min(done, s.burnInOf(s.Samplers[i]))
		s.Samplers[i].BurnIn, s.Samplers[i].Draws = &burnIn, new(done-burnIn)
	}
	return s
}

func (s Spec) burnInOf(entry SamplerSpec) int {
	if entry.IsOutside() {
		return *or(entry.BurnIn, 0)
	}
	return *or(entry.BurnIn, *or(s.BurnIn, 0))
}

// settingsAsSeenBy lists the whole run's settings, with the values that one entry had.
func (u Used) settingsAsSeenBy(entry int) []Setting {
	s, own := u.Spec, u.Spec.Samplers[entry]
	start := cmp.Or(s.Start, StartDefault)
	return append(u.modelSettings(own),
		inFigures(ChainsSetting, cmp.Or(own.Chains, s.Chains)), inFigures("burn-in", new(s.burnInOf(own))), inFigures("draws", &s.Lengths()[entry]),
		inWords("goes on", s.goal()), inWords("seed", fmt.Sprint(*or(s.Seed, 1))), inWords("start", start).usualIf(start == StartDefault),
	)
}

func (u Used) modelSettings(entry SamplerSpec) []Setting {
	m, data := u.Spec.Model, u.Data
	learns := entry.learnsTheta()
	lengthscale := inWords("lengthscale", u.lengthscalesOf(m.Terms()[datasets.MainTerm])).learntIf(learns)
	if learns && m.Lengthscales != nil {
		lengthscale.Value = learntByInput
	}
	exposure, trials := exposureOf(data)
	all := []Setting{
		inputsOf(data), inWords("likelihood", LikelihoodName(datasets.Model{Likelihood: cmp.Or(m.Likelihood, data.Likelihood), Source: m.Source})),
		inWords("exposure", exposure), inWords("trials", trials), inFigures("offset", &data.Offset).usualIf(data.Offset == 0),
		inFigures("grid", new(*or(u.Spec.Grid, data.Grid))).usualIf(u.Spec.Grid == nil),
		inWords(KernelSetting, m.Kernel), lengthscale, inFigures("variance", m.Variance).learntIf(learns),
	}
	all = append(all, inWords("further terms", u.furtherTerms()), inFigures("period", m.Period), inWords("periodic input", shortName(m.Along)))
	builtIn := m.Parameters
	if m.Source != "" {
		builtIn = nil
	}
	for _, p := range model.AllParameters() {
		all = append(all, inFigures(p.Name, valueIn(builtIn, p.Name)).learntIf(entry.learnsParameters()))
	}
	all = append(all, scriptParameters(m).learntIf(entry.learnsParameters()))
	prior := Setting{Name: "θ's prior", Usual: true} // with no value where it does not apply
	if m.ThetaPrior != nil && u.Spec.learners() > 0 {
		prior.Value = fmt.Sprintf("%.6g ± %.6g", m.ThetaPrior.Mean, m.ThetaPrior.SD)
	}
	mean := *or(m.PriorMean, 0)
	return append(all, inFigures("prior mean", &mean).usualIf(mean == 0), prior)
}

func (u Used) furtherTerms() string {
	kernels, _ := model.KernelsOf(u.Spec.Model.Kernel) // a checked one has no error
	var terms []string
	for place, term := range u.Spec.Model.termsOfSum(len(kernels)) {
		if place != datasets.MainTerm {
			terms = append(terms, fmt.Sprintf("%s, with variance %s and lengthscale %s", kernels[place].Name, inFigures("", term.Variance).Value, u.lengthscalesOf(term)))
		}
	}
	return strings.Join(terms, "; ")
}

func valueIn(values map[string]float64, name string) *float64 {
	if value, given := values[name]; given {
		return &value
	}
	return nil
}

func (u Used) lengthscalesOf(t TermSpec) string {
	switch {
	case t.Lengthscales != nil:
		return strings.Join(lengthscalesByInput(u.Data, 6, t.Lengthscales.Values), ", ")
	case t.Lengthscale != nil:
		return lengthscaleInWords(6, *t.Lengthscale)
	}
	return ""
}

// goal says how far a run goes that decides its own length.
func (s Spec) goal() string {
	if !s.GoesOn() {
		return ""
	}
	goal := "until reliable"
	if s.UntilESS != nil {
		goal += ", with an ESS of " + phrase.Number(6, *s.UntilESS)
	}
	if s.MaxDraws != nil {
		goal += ", up to " + phrase.Counted(*s.MaxDraws, "draw")
	}
	if s.MaxSeconds != nil {
		goal += ", for up to " + phrase.Number(6, *s.MaxSeconds) + " s"
	}
	return goal
}

func ownSettings(entry SamplerSpec) []Setting {
	all := []Setting{
		inWords("sampler", entry.Name).usualIf(entry.Label == entry.Name || entry.Source != ""), inWords(SourceSetting, digestOf(entry.Source)),
		inFigures(TargetSetting, entry.Target), inFigures(DeltaSetting, entry.Delta),
		inWords(PointsSetting, strings.ReplaceAll(entry.Points.String(), ",", ", ")),
	}
	definition, _ := sampler.Find(entry.Name) // a script has no settings
	options := sampler.Options{Values: entry.Settings}
	for _, s := range definition.Settings {
		switch {
		case s.Name == sampler.LikelihoodParameters.Name: // the parameters themselves say whether they are learnt
		case s.Choices != nil:
			all = append(all, inWords(s.Title, options.Choice(s)).usualIf(options.Choice(s) == s.Choices[0].Value))
		default:
			all = append(all, inFigures(s.Title, new(options.Number(s))).usualIf(options.Number(s) == s.Default))
		}
	}
	for k := range all {
		all[k].Sampler = entry.Label
	}
	return all
}

func (s SamplerSpec) learnsTheta() bool {
	definition, _ := sampler.Find(s.Name) // a script keeps θ fixed
	return definition.MovesTheta
}

func (s SamplerSpec) learnsParameters() bool {
	return s.learnsTheta() && sampler.Options{Values: s.Settings}.LearnsParameters()
}
