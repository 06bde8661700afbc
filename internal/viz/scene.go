package viz

import (
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize/english"

	"gradlab/internal/num"
)

// Scene is the latest step of a chain in two dimensions.
type Scene struct {
	Sampler string
	Truth
	// Path is every position so far, and Visited is where the latest step evaluated the likelihood.
	Path, Visited []Point
	Proposed      Point
	// Each of these is nil where it has no part.
	Data, Gradient, Auxiliary *Point
	// A step has a Proposal, at one standard deviation, or a Slice, or follows a Trail.
	Proposal, Slice *Ellipse
	Trail           []Point
	// Cloud has other proposals from the same point, for a sampler whose proposal has no known shape.
	Cloud []Point
	// Chooses says that the next draw is one of the trail's points, and not its end.
	Chooses, Accepted, Diverged bool
	Alpha, LogRatio, MeanAlpha  float64
	Acceptances, NaNRatios      int
	// Divergences has, for each path that diverged, the place where it went astray.
	Divergences []Point
	// Failure is that of the step after the last of Path. Visited is then that step's.
	Failure error
	// CutShort says that the replay ran out of its allowance of work before the step that was asked for.
	CutShort bool
}

// The colours of a proposal's fate.
var (
	Accepted = Colour{"#007a45", "#4be0a0"}
	Rejected = Colour{"#c4162a", "#ff7b88"}
)

// Through is a mark at some points.
func Through(kind Kind, style Style, label string, points ...Point) Mark {
	m := Mark{Kind: kind, Style: style, Label: label}
	for _, p := range points {
		m.X, m.Y = append(m.X, p[0]), append(m.Y, p[1])
	}
	return m
}

// Steps counts those that were made.
func (s Scene) Steps() int { return len(s.Path) - 1 }

// from is where the step that is drawn began.
func (s Scene) from() Point {
	if s.Failure != nil {
		return s.Path[s.Steps()]
	}
	return s.Path[s.Steps()-1]
}

// Figure draws the scene.
func (s Scene) Figure(w Window) Figure {
	const mostDots = 1500
	f := Figure{X: w.axis(0, s.Names[0]), Y: w.axis(1, s.Names[1]), Aspect: w.Shape}
	style, steps, from := SamplerStyle(s.Sampler, 0), s.Steps(), s.from()
	s.drawDensity(&f, w)
	s.drawMarginals(&f, w, style)
	f.add(Through(Points, style.Solid(2, max(0.25, min(0.55, 10/math.Sqrt(float64(steps))))), "draws", s.Path[max(0, steps-mostDots):steps]...))
	s.drawDivergences(&f, w)
	s.drawStep(&f, w, style)
	f.add(Through(Points, Style{Colour: Ink, Width: 5}, "x", from))
	if s.Data != nil {
		f.add(Through(Points, Style{Colour: Accent, Width: 5}, "data", *s.Data), Through(Points, Style{Colour: Accent, Width: 11, Hollow: true}, "", *s.Data))
	}
	ess := s.essInWords()
	f.add(text(f.X.Max, f.Y.Min+0.55*w.unit()[1], ess, "w", style.Colour))
	f.Note = strings.Join(append([]string{f.Note}, s.remarks(w)...), " ")
	f.Alt = fmt.Sprintf("%s from %s. %s %s.", s.Sampler, from.inWords(), f.Note, ess)
	return f
}

// remarks are about the whole chain.
func (s Scene) remarks(w Window) (sentences []string) {
	if offset := s.from().Minus(w.Centre); math.Abs(offset[0]) > w.Half[0] || math.Abs(offset[1]) > w.Half[1] {
		sentences = append(sentences, "x is out of sight, at "+s.from().inWords()+".")
	}
	if count := len(s.Divergences); count > 0 {
		sentences = append(sentences, fmt.Sprintf("%s of %s diverged.", num.Count(count), english.Plural(s.Steps(), "path", "")))
	}
	if s.NaNRatios > 0 {
		sentences = append(sentences, fmt.Sprintf("%s NaN, which is a rejection.", english.Plural(s.NaNRatios, "ratio was", "ratios were")))
	}
	if s.CutShort {
		sentences = append(sentences, "These steps take so much work that the playground goes no further.")
	}
	return sentences
}

// drawDivergences puts a cross at each, which reads in greyscale too.
func (s Scene) drawDivergences(f *Figure, w Window) {
	const mostCrosses = 400
	if len(s.Divergences) == 0 {
		return
	}
	count, arm := len(s.Divergences), w.unit().Times(0.02)
	latest, other := s.Divergences[max(0, count-mostCrosses):], Point{arm[0], -arm[1]}
	var strokes []Point
	for _, p := range latest {
		strokes = append(strokes, p.Minus(arm), p.Plus(arm), gap, p.Minus(other), p.Plus(other), gap)
	}
	f.add(Through(Line, Style{Colour: Rejected, Width: 1.6}, "", strokes...),
		text(f.X.Max, f.Y.Min+0.4*w.unit()[1], "× "+english.Plural(count, "divergence", ""), "w", Rejected))
}
