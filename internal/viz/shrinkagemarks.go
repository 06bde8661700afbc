package viz

import (
	"strings"

	"gradlab/internal/analysis"
	"gradlab/internal/phrase"
)

func (s shrinkageView) measured(of *analysis.Sampler, style Style) Mark {
	dots := Mark{Kind: Points, Style: style.Solid(3, 0.75), Label: of.Label}
	if len(of.Chains) > 1 {
		dots.Style = style.Solid(2.1, 0.5)
	}
	if isFaulty(of) { // its variances are not the posterior's, and may be far off the scale
		return Mark{Kind: Points}
	}
	for _, log := range of.Chains {
		for k, variance := range log.State().Variances() {
			gamma := of.Model.Gamma[of.Probes[k]]
			dots.X, dots.Y = append(dots.X, gamma), append(dots.Y, s.height(gamma, variance))
		}
	}
	return dots
}

// drawnPoints rings the points that a curve was given, where its factor and its cap have put them.
func (s shrinkageView) drawnPoints(of *analysis.Sampler, delta float64, style Style) Mark {
	rings := Mark{Kind: Points, Style: Style{Colour: style.Colour, Width: 5.5, Hollow: true}, Label: "points of " + of.Label}
	for _, point := range of.Options.Points {
		if gamma := point[0]; gamma >= s.grid[0] && gamma <= s.grid[len(s.grid)-1] {
			variance := of.Sampler.Shrinkage.Variance(gamma, delta, of.Options)
			rings.X, rings.Y = append(rings.X, gamma), append(rings.Y, s.height(gamma, variance))
		}
	}
	return rings
}

// whatIsMissing names the samplers that the shrinkage plot shows only in part, or not at all.
func whatIsMissing(samplers []*analysis.Sampler) string {
	var dotsOnly, absent, unmeasured []string
	learns := false
	for _, s := range samplers {
		learns = learns || s.LearnsTheta()
		switch {
		case s.IsOutside() && (isFaulty(s) || s.Chains[0].State().Variances() == nil):
			unmeasured = append(unmeasured, s.Label)
		case s.Sampler.Shrinkage != nil || isFaulty(s):
		case s.LearnsTheta():
			absent = append(absent, s.Label)
		default:
			dotsOnly = append(dotsOnly, s.Label)
		}
	}
	var note strings.Builder
	if dotsOnly != nil {
		note.WriteString(" No such curve for " + phrase.And(dotsOnly) + ": only dots.")
	}
	note.WriteString(naming(" Too few draws to show %s.", unmeasured))
	if learns {
		note.WriteString(" The eigenvalues are those of the model's fixed θ.")
	}
	if absent != nil {
		note.WriteString(" No such curve for " + phrase.And(absent) + ", whose eigenvalues move with θ.")
	}
	return note.String()
}
